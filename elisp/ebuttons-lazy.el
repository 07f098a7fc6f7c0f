;;; ebuttons-lazy.el --- Load the rest of our Lisp at its first use  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The folder that our Lisp came from need not be in the variable
;; `load-path', so these autoloads name their files in full.

;;; Code:

(defconst ebuttons-lazy--file load-file-name
  "This file, in the form in which it was loaded.")

(defun ebuttons-lazy-load (feature function &optional docstring)
  "Have FUNCTION load FEATURE from our folder.  With DOCSTRING, it is a command."
  (unless (featurep feature)
    ;; A daemon may still have an older release's definition.
    (fmakunbound function)
    ;; With the suffix given, Emacs does not look for native code or for the source.
    (autoload function
      (expand-file-name (concat (symbol-name feature) (file-name-extension ebuttons-lazy--file t))
                        (file-name-directory ebuttons-lazy--file))
      docstring (and docstring t))))

(provide 'ebuttons-lazy)

;;; ebuttons-lazy.el ends here
