;;; ebuttons-remote.el --- Serve a window on another machine  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Only an Emacs behind `ebuttons --ssh' loads this.  Its functions are
;; called over the link, by the window or by the holder that keeps this
;; Emacs's terminal (host/ebuttons-host.el).

;;; Code:

(require 'ebuttons-link)

(defconst ebuttons-remote--most-files 2000
  "How many of a folder's files a menu shows.")

(defconst ebuttons-remote--most-names 20000
  "A folder is not read beyond this many names.")

(defconst ebuttons-remote--visible "\\`[^.]"
  "Matches the names that menus show.")

(defun ebuttons-remote-redraw ()
  "Draw everything again, for a window that has missed some output."
  (redraw-display))

(defun ebuttons-remote--visit (words)
  "Visit the files among WORDS, each at any +LINE:COLUMN before it."
  (let (place)
    (dolist (word words)
      (if (string-match-p "\\`\\+[0-9]+\\(:[0-9]+\\)?\\'" word)
          (setq place (mapcar #'string-to-number (split-string word ":")))
        (let ((buffer (find-file-noselect (expand-file-name word "~"))))
          (select-window (or (get-buffer-window buffer) (ebuttons-link-window (ebuttons-link-of))))
          (switch-to-buffer buffer))
        (when place
          (goto-char (point-min))
          (forward-line (1- (car place)))
          (move-to-column (max 0 (1- (or (cadr place) 1))))
          (setq place nil))))))

(defun ebuttons-remote-start-over (start session visits)
  "Serve a new window, which has taken the place of one that is gone.
START is the file that loads its Lisp, and SESSION the variables which that
reads.  VISITS are the files on its command line, in base 64."
  (let ((frame (selected-frame))
        (socket (getenv-internal "EBUTTONS_SOCKET" session)))
    (dolist (link ebuttons-link-all)
      (when (equal (ebuttons-link-socket link) socket)
        (setq frame (ebuttons-link-frame link))))
    ;; From a timer, because this request's link is about to be closed, and because a
    ;; request's change of the selected window would be undone.
    (run-at-time
     0 nil
     (lambda ()
       (select-frame frame)
       (ebuttons-link-close (ebuttons-link-of))
       (let ((process-environment (append session (copy-sequence process-environment))))
         (load start nil t t))
       (redraw-frame)
       (ebuttons-remote--visit
        (mapcar (lambda (word)
                  (decode-coding-string (base64-decode-string word)
                                        (or file-name-coding-system default-file-name-coding-system)))
                visits))))))

(defun ebuttons-remote--describe (name folder)
  "Return what a menu needs to know of the file NAME in FOLDER."
  (let* ((path (concat folder name))
         (is-folder (file-directory-p path)))
    (list :name name :path path :isFolder is-folder
          :canOpen (if is-folder
                       (and (ignore-error file-error (directory-files path nil ebuttons-remote--visible t 1)) t)
                     (and (file-regular-p path) (file-readable-p path))))))

(defun ebuttons-remote-list-folder (name)
  "Return the files of the folder NAME in alphabetical order, for a menu."
  (condition-case failure
      (let* ((file-name-handler-alist nil)
             (folder (file-name-as-directory (expand-file-name name "~")))
             (names (sort (directory-files folder nil ebuttons-remote--visible t
                                           ebuttons-remote--most-names)
                          (lambda (a b) (string< (downcase a) (downcase b)))))
             (more (- (length names) ebuttons-remote--most-files)))
        (list :files (vconcat (mapcar (lambda (name) (ebuttons-remote--describe name folder))
                                      (butlast names more)))
              :remark (and (> more 0)
                           (format (if (length= names ebuttons-remote--most-names) "%d or more" "%d more")
                                   more))))
    (file-error (list :files [] :remark (nth 2 failure)))))

(defun ebuttons-remote-place-for (name)
  "Return where a dropped file called NAME is to go: in a new, private folder."
  (concat (make-temp-file "ebuttons-drop-" t) "/" name))

(defun ebuttons-remote-append (file base64)
  "Add the bytes that BASE64 stands for to FILE."
  (let ((file-name-handler-alist nil)
        (coding-system-for-write 'binary)
        (create-lockfiles nil)
        (write-region-inhibit-fsync t))
    (write-region (base64-decode-string base64) nil file t 'silent)))

(provide 'ebuttons-remote)

;;; ebuttons-remote.el ends here
