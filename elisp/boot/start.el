;;; start.el --- Load the Lisp that ebuttons carries  -*- lexical-binding: t -*-

;;; Commentary:

;; The program has Emacs load this file.  The rest is compiled once for
;; each version of Emacs, by that Emacs, into a folder beside the source.

;;; Code:

(when (< emacs-major-version 28)
  (error "This Emacs is too old for ebuttons, which needs 28; `ebuttons doctor' says more"))

(defvar load-no-native)

(let* ((source (expand-file-name ".." (file-name-directory load-file-name)))
       (compiled (concat source "-" emacs-version))
       (gc-cons-threshold most-positive-fixnum))
  (when (featurep 'ebuttons-link)
    (load (expand-file-name "boot/replace.el" source) nil t t))
  (unless (featurep 'ebuttons-terminal)
    ;; A cleaner of caches may have taken some of the files.
    (when (and (file-directory-p compiled)
               (< (length (directory-files compiled nil "\\.elc\\'" t))
                  (length (directory-files source nil "\\.el\\'" t))))
      (ignore-errors (delete-directory compiled t)))
    (when (and (not (file-directory-p compiled)) (file-writable-p compiled))
      (ignore-errors
        (call-process (expand-file-name invocation-name invocation-directory) nil nil nil
                      "-Q" "--batch" "-L" source "-l" (expand-file-name "boot/compile.el" source)
                      source compiled)))
    (let ((load-path (append (list compiled source) load-path))
          ;; Otherwise Emacs warns that no source lies beside the compiled files.
          (load-no-native t))
      (require 'ebuttons-terminal))))

(declare-function ebuttons-terminal-start "ebuttons-terminal")

(add-hook 'server-after-make-frame-hook #'ebuttons-terminal-start)
(ebuttons-terminal-start)

;;; start.el ends here
