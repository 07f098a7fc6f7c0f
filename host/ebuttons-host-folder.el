;;; ebuttons-host-folder.el --- The folder by which a holder is found  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; It has the door, a FIFO to which sessions write their requests; the
;; socket for our Lisp; and notes of the node that we run on and of our
;; kind of Emacs.  It lies in a temporary folder, so it is made again if a
;; cleaner removes it.

;;; Code:

(defvar ebuttons-host-folder nil
  "The name of the folder, which no other user can enter.")

(defvar ebuttons-host-folder--notes nil
  "Alist of the files that session.sh wrote, and their texts.")

(defvar ebuttons-host-folder--listeners nil
  "The function that takes a knock's words, and the filter for the socket.")

(defvar ebuttons-host-folder--processes nil
  "The door and the socket.")

(defvar ebuttons-host-folder--touched-at 0
  "When we last showed the cleaners of /tmp that our files are in use.")

(defun ebuttons-host-folder-file (name)
  "Return the full name of our file NAME."
  (expand-file-name name ebuttons-host-folder))

(defun ebuttons-host-folder-fifo (name &optional filter)
  "Return a process for our FIFO called NAME.  Only with FILTER is it read.
A serial process that is given no speed is just a file that is open."
  (make-serial-process :port (ebuttons-host-folder-file name) :speed nil :coding 'binary :noquery t
                       :buffer (current-buffer) :filter filter :stop (not filter)))

(defun ebuttons-host-folder--make-private (folder)
  "Make FOLDER unless it is there.  Signal an error if it is not ours alone."
  (unless (file-exists-p folder)
    (with-file-modes #o700 (make-directory folder)))
  (let ((attributes (file-attributes folder)))
    (unless (and (eq (file-attribute-type attributes) t) (eql (file-attribute-user-id attributes) (user-uid)))
      (error "%s is another user's" folder))))

(defun ebuttons-host-folder--make ()
  "Make all that belongs in the folder.  The door comes last, and open."
  (pcase-let ((`(,knocked . ,greeted) ebuttons-host-folder--listeners)
              (default-directory "/"))
    (mapc #'ebuttons-host-folder--make-private
          (list (directory-file-name (file-name-directory ebuttons-host-folder)) ebuttons-host-folder))
    (mapc #'delete-process (prog1 ebuttons-host-folder--processes (setq ebuttons-host-folder--processes nil)))
    (dolist (name '("link" "new-door"))
      (delete-file (ebuttons-host-folder-file name)))
    (push (make-network-process :name "link" :server t :family 'local :coding 'binary :noquery t
                                :service (ebuttons-host-folder-file "link") :filter greeted)
          ebuttons-host-folder--processes)
    (call-process "mkfifo" nil nil nil (ebuttons-host-folder-file "new-door"))
    ;; A line this short is written to a FIFO whole.
    (push (ebuttons-host-folder-fifo "new-door" (lambda (_ text)
                                                  (dolist (knock (split-string text "\n" t))
                                                    (apply knocked (split-string knock)))))
          ebuttons-host-folder--processes)
    (pcase-dolist (`(,name . ,text) ebuttons-host-folder--notes)
      (unless (file-exists-p (ebuttons-host-folder-file name))
        (write-region text nil (ebuttons-host-folder-file name) nil 0)))
    (rename-file (ebuttons-host-folder-file "new-door") (ebuttons-host-folder-file "door") t)))

(defun ebuttons-host-folder--remove ()
  "Remove the folder.  It is moved first, since a knock would make the door again."
  (let ((aside (ebuttons-host-folder-file (format "../ended-%d" (emacs-pid)))))
    (ignore-error file-error
      (rename-file ebuttons-host-folder aside)
      (delete-directory aside t))))

(defun ebuttons-host-folder-open (folder knocked greeted)
  "Make FOLDER ours until we end.
KNOCKED gets the words of each knock.  GREETED is the socket's filter."
  (setq ebuttons-host-folder folder
        ebuttons-host-folder--listeners (cons knocked greeted)
        ebuttons-host-folder--notes (mapcar (lambda (name)
                                              (with-temp-buffer
                                                (insert-file-contents (ebuttons-host-folder-file name))
                                                (cons name (buffer-string))))
                                            '("node" "kind")))
  (add-hook 'kill-emacs-hook #'ebuttons-host-folder--remove)
  (ebuttons-host-folder--make))

(defun ebuttons-host-folder-keep ()
  "Put back what has been removed, and show now and then that the rest is in use."
  (with-demoted-errors "Cannot keep the folder: %S"
    (unless (and (eq (aref (or (file-attribute-modes (file-attributes (ebuttons-host-folder-file "door"))) "-") 0) ?p)
                 (file-exists-p (ebuttons-host-folder-file "link")))
      (ebuttons-host-folder--make))
    (when (> (float-time) (+ ebuttons-host-folder--touched-at 3600))
      (setq ebuttons-host-folder--touched-at (float-time))
      (dolist (name '("." "door" "link" "node" "kind"))
        (set-file-times (ebuttons-host-folder-file name))))))

(provide 'ebuttons-host-folder)

;;; ebuttons-host-folder.el ends here
