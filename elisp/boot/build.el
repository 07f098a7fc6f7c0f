;;; build.el --- Name the folder for this Emacs's compiled Lisp  -*- lexical-binding: t -*-

;;; Commentary:

;; Two builds of one version, such as Debian's emacs-nox and emacs-gtk,
;; have different primitives, and cannot load each other's native code.

;;; Code:

(defun ebuttons-build-folder (source)
  "Return the folder in which this build keeps the folder SOURCE, compiled."
  (let ((build (format "%s %s %s %d %s" system-configuration system-configuration-options
                       system-configuration-features (float-time (or emacs-build-time 0))
                       (bound-and-true-p comp-native-version-dir))))
    (format "%s-%s-%s" source (substring (md5 build nil nil 'utf-8-emacs-unix) 0 8) emacs-version)))

;;; build.el ends here
