;;; subdirs.el --- Load our Lisp before any init file  -*- lexical-binding: t -*-

;;; Commentary:

;; Emacs loads a file of this name from each folder in EMACSLOADPATH before
;; anything of the user's, which is why the program puts this folder first
;; there.  So the window works however the rest of the start goes.

;;; Code:

(defvar ebuttons-start-is-early)

(defconst ebuttons-start--gc-threshold 33554467
  "Holds off the collector while Emacs starts.
The number is odd so that it can be told from a value that an init file sets.")

(let ((usual gc-cons-threshold))
  (setq gc-cons-threshold ebuttons-start--gc-threshold)
  ;; An init file may save our value and put it back later, so the hook stays.
  (let ((restore (lambda (&rest _)
                   (when (eq gc-cons-threshold ebuttons-start--gc-threshold)
                     (setq gc-cons-threshold usual)))))
    (run-with-idle-timer 0.1 nil restore)
    (add-hook 'ebuttons-state-functions restore)))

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
  ;; An error here would keep the init file from loading.  start.el is loaded again
  ;; after the init file, and any error is shown then.
  (ignore-errors
    (load (expand-file-name "../start.el" here) nil t t)))

;;; subdirs.el ends here
