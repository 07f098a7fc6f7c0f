;;; lint.el --- Compile and lint the Lisp, with warnings as errors  -*- lexical-binding: t -*-

;;; Code:

(require 'bytecomp)
(require 'checkdoc)
(require 'package)

(add-to-list 'load-path (expand-file-name "host"))
(load (expand-file-name "tests/lisp/debian-packages.el") nil t)
(require 'package-lint)

(declare-function package-lint-buffer "package-lint")
(defvar package-lint-main-file)

(let* ((scratch (make-temp-file "lint" t))
       (byte-compile-error-on-warn t)
       (byte-compile-dest-file-function (lambda (_) (expand-file-name "out.elc" scratch)))
       (package-lint-main-file (expand-file-name "elisp/ebuttons.el"))
       (faults 0)
       (checkdoc-create-error-function
        (lambda (text start &rest _)
          (setq faults (1+ faults))
          (message "%s:%d: %s" (buffer-name) (line-number-at-pos start) text)
          nil)))
  (dolist (file (mapcan (lambda (folder) (directory-files-recursively folder "\\.el\\'"))
                        '("elisp" "host" "rig" "bench" "tests/lisp")))
    (unless (byte-compile-file file)
      (setq faults (1+ faults))))
  (dolist (file (directory-files "elisp" t "\\.el\\'"))
    (with-current-buffer (find-file-noselect file)
      (checkdoc-current-buffer t)
      (pcase-dolist (`(,line ,_ ,_ ,text) (package-lint-buffer))
        ;; The project has no home page, and Debian 12's linter is older than Emacs 28.
        ;; The function of Emacs 29 is only advised, which does no harm where it is missing.
        (unless (string-match-p (regexp-opt '("Homepage or URL" "all released Emacs versions"
                                              "global-text-scale-adjust"))
                                text)
          (setq faults (1+ faults))
          (message "%s:%d: %s" (buffer-name) line text)))))
  (delete-directory scratch t)
  (kill-emacs (min faults 1)))

;;; lint.el ends here
