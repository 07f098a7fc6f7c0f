;;; ebuttons-recent.el --- Remember files from one start to the next  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Turning `recentf-mode' on would change the user's Emacs, and it saves
;; only at exit, where the last of several Emacsen wins.  This list is
;; read and written afresh for each file, so all of them add to it.

;;; Code:

(defconst ebuttons-recent--most 50
  "How many files are remembered.")

(defun ebuttons-recent--place ()
  "Return the name of the file that has the list."
  (let ((home (getenv "XDG_STATE_HOME")))
    (expand-file-name "ebuttons/recent-files"
                      (if (and home (string-prefix-p "/" home)) home "~/.local/state"))))

(defun ebuttons-recent--read ()
  "Return the list, the latest first.  A damaged one counts as empty."
  (ignore-errors
    (with-temp-buffer
      (let ((coding-system-for-read 'utf-8-emacs-unix))
        (insert-file-contents (ebuttons-recent--place)))
      (mapcan (lambda (file) (and (stringp file) (list file))) (read (current-buffer))))))

(defun ebuttons-recent-files ()
  "Return the remembered files, but for those that are known to be gone."
  (mapcan (lambda (file) (and (or (file-remote-p file) (file-exists-p file)) (list file)))
          (ebuttons-recent--read)))

(defun ebuttons-recent-note (file)
  "Put FILE first on the list.  If that cannot be written, go without."
  (let* ((place (ebuttons-recent--place))
         (draft (format "%s.%d" place (emacs-pid)))
         (files (cons (substring-no-properties file) (delete file (ebuttons-recent--read))))
         (coding-system-for-write 'utf-8-emacs-unix)
         (write-region-inhibit-fsync t)
         (create-lockfiles nil)
         (print-length nil))
    ;; Under sudo, the list would be made unreadable to the folder's owner.
    (when (eql (file-attribute-user-id (file-attributes (expand-file-name "~/."))) (user-uid))
      (condition-case nil
          (with-file-modes #o700
            (make-directory (file-name-directory place) t)
            (write-region (prin1-to-string (butlast files (- (length files) ebuttons-recent--most)))
                          nil draft nil 0)
            (rename-file draft place t))
        (file-error (ignore-errors (delete-file draft)))))))

(provide 'ebuttons-recent)

;;; ebuttons-recent.el ends here
