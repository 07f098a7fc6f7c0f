;;; install.el --- Install the Lisp that ebuttons carries as a package  -*- lexical-binding: t -*-

;;; Commentary:

;; `ebuttons elisp' runs this in batch.  package.el then activates the
;; package at each start, with no change to the init file.

;;; Code:

(require 'package)

;; The user is to see an error's cause, and nothing else.
(setq backtrace-on-error-noninteractive nil)

(let ((source (expand-file-name ".." (file-name-directory load-file-name))))
  ;; Not `package-initialize', which any other damaged package would stop.
  (make-directory package-user-dir t)
  (dolist (old (directory-files package-user-dir t "\\`ebuttons-[0-9]"))
    (when (file-exists-p (expand-file-name "ebuttons-pkg.el" old))
      (delete-directory old t)))
  (let ((description (with-temp-buffer
                       (insert-file-contents (expand-file-name "ebuttons.el" source))
                       (package-buffer-info)))
        (default-directory (file-name-as-directory source)))
    (setf (package-desc-kind description) 'dir)
    (message "installed %s" (package-unpack description))))

;;; install.el ends here
