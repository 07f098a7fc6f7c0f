;;; start.el --- Load the Lisp that ebuttons carries  -*- lexical-binding: t -*-

;;; Commentary:

;; The program has Emacs load this file: before the init file, through
;; early/subdirs.el, and again after it.  A daemon loads it on request.
;; The rest is compiled once for each build of Emacs, by that Emacs, into
;; a folder beside the source.

;;; Code:

(when (< emacs-major-version 28)
  (error "This Emacs is too old for ebuttons, which needs 28; `ebuttons doctor' says more"))

(load (expand-file-name "build.el" (file-name-directory load-file-name)) nil t t)
(declare-function ebuttons-build-folder "build")

(defvar load-no-native)

(defvar ebuttons-start-is-early nil
  "Non-nil while this file is loaded ahead of the init file.")

(defvar ebuttons-start--source nil
  "The folder from which this file last loaded the rest.")

(let* ((source (expand-file-name ".." (file-name-directory load-file-name)))
       (compiled (ebuttons-build-folder source))
       (gc-cons-threshold most-positive-fixnum))
  (when (and (featurep 'ebuttons-link) (not (equal source ebuttons-start--source)))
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
                      source)))
    (let ((load-path (append (list compiled source) load-path))
          ;; Otherwise Emacs warns that no source lies beside the compiled files.
          (load-no-native t))
      (require 'ebuttons-terminal)))
  (setq ebuttons-start--source source))

(declare-function ebuttons-terminal-connect "ebuttons-terminal")
(declare-function ebuttons-terminal-start "ebuttons-terminal")

(add-hook 'after-make-frame-functions #'ebuttons-terminal-connect -100)
(add-hook 'server-after-make-frame-hook #'ebuttons-terminal-start)
(if ebuttons-start-is-early
    (ebuttons-terminal-connect (selected-frame))
  (ebuttons-terminal-start))

;;; start.el ends here
