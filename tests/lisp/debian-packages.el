;;; debian-packages.el --- Let any Emacs find Debian's packages  -*- lexical-binding: t -*-

;;; Commentary:

;; Debian compiles its packages for its own Emacs, and only that one looks
;; for them.  Another build gets their sources.

;;; Code:

(require 'package)

(unless (member "/usr/share/emacs/site-lisp/elpa" package-directory-list)
  (add-to-list 'package-directory-list "/usr/share/emacs/site-lisp/elpa-src"))

;;; debian-packages.el ends here
