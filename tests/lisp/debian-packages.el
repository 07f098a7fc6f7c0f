;;; debian-packages.el --- Let any Emacs find Debian's packages  -*- lexical-binding: t -*-

;;; Commentary:

;; Debian compiles its packages for its own Emacs, and only that one looks
;; for them.  Another build gets their sources.

;;; Code:

(require 'package)

(unless (member "/usr/share/emacs/site-lisp/elpa" package-directory-list)
  (add-to-list 'package-directory-list "/usr/share/emacs/site-lisp/elpa-src"))
(package-initialize)

;; Evil 1.14 reads this variable, which `define-globalized-minor-mode' no longer makes in Emacs 31.
(defvar evil-mode-buffers nil)

;;; debian-packages.el ends here
