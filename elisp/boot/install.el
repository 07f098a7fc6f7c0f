;;; install.el --- Install the Lisp that ebuttons carries as a package  -*- lexical-binding: t -*-

;;; Commentary:

;; `ebuttons elisp' runs this in batch.  package.el then activates the
;; package at each start, with no change to the init file.

;;; Code:

(require 'package)

(let ((source (expand-file-name ".." (file-name-directory load-file-name))))
  (package-initialize t)
  (dolist (old (cdr (assq 'ebuttons package-alist)))
    (when (file-in-directory-p (package-desc-dir old) package-user-dir)
      (delete-directory (package-desc-dir old) t)))
  (package-initialize t)
  (let ((description (with-temp-buffer
                       (insert-file-contents (expand-file-name "ebuttons.el" source))
                       (package-buffer-info)))
        (default-directory (file-name-as-directory source)))
    (setf (package-desc-kind description) 'dir)
    (message "installed %s" (package-unpack description))))

;;; install.el ends here
