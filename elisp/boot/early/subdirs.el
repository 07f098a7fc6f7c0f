;;; subdirs.el --- Load our Lisp before any init file  -*- lexical-binding: t -*-

;;; Commentary:

;; Emacs loads a file of this name from each folder in EMACSLOADPATH before
;; anything of the user's, which is why the program puts this folder first
;; there.  So the window works however the rest of the start goes.

;;; Code:

(defvar ebuttons-start-is-early)

(let* ((inhibit-quit t)
       (entry (getenv-internal "EMACSLOADPATH"))
       (here (directory-file-name (file-name-directory load-file-name)))
       (rest (substring entry (min (length entry) (1+ (or (string-match ":" entry) (length entry))))))
       (restore (lambda (environment)
                  (mapcan (lambda (one)
                            (cond ((not (string-prefix-p "EMACSLOADPATH=" one)) (list one))
                                  ((not (equal rest "")) (list (concat "EMACSLOADPATH=" rest)))))
                          environment)))
       (ebuttons-start-is-early t))
  (setq process-environment (funcall restore process-environment)
        initial-environment (funcall restore initial-environment)
        load-path (remove here load-path))
  ;; An error here would keep the init file from loading.  The second call, later, shows it.
  (ignore-errors
    (load (expand-file-name "../start.el" here) nil t t)))

;;; subdirs.el ends here
