;;; subdirs.el --- Free C-x * before the init file loads  -*- lexical-binding: t -*-

;;; Commentary:

;; Bindings from 1992 such as "\C-x*at" fail while C-x * runs Calc.  Emacs
;; loads a file of this name from each folder in EMACSLOADPATH before the
;; init file, which is why the program puts this folder first there.

;;; Code:

(define-key ctl-x-map "*" (make-sparse-keymap))

(let ((rest (mapconcat #'identity (cdr (split-string (or (getenv "EMACSLOADPATH") "") ":")) ":")))
  (setenv "EMACSLOADPATH" (and (not (equal rest "")) rest)))

;;; subdirs.el ends here
