;;; hold.el --- Start the holder  -*- lexical-binding: t -*-

;;; Commentary:

;; session.sh runs this in batch, with the holder's folder as the one
;; argument.  An Emacs that is too old must be able to read it.

;;; Code:

(when (< emacs-major-version 28)
  (message "Emacs %s there is too old. Install 28 or later, or set emacs under [remote] in ebuttons.toml."
           emacs-version)
  (kill-emacs 1))

(load (expand-file-name "../elisp/boot/build.el" (file-name-directory load-file-name)) nil t t)
(declare-function ebuttons-build-folder "build")
(declare-function ebuttons-host-run "ebuttons-host")
(defvar load-no-native)

(let* ((source (directory-file-name (file-name-directory load-file-name)))
       (compiled (ebuttons-build-folder source))
       (load-path (append (list compiled source) load-path))
       (load-no-native t))
  (unless (file-directory-p compiled)
    (let ((command-line-args-left (list source)))
      (ignore-errors (load (expand-file-name "../elisp/boot/compile.el" source) nil t t))))
  (require 'ebuttons-host))

(ebuttons-host-run (pop command-line-args-left))

;;; hold.el ends here
