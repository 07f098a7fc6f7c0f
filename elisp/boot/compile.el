;;; compile.el --- Compile the Lisp that ebuttons carries  -*- lexical-binding: t -*-

;;; Commentary:

;; Run in batch with the source folder as the one argument.  The compiled
;; folder appears whole or not at all, even if two of these race.  It is
;; named here, because the program of a running Emacs may have been upgraded.

;;; Code:

(require 'bytecomp)

(load (expand-file-name "build.el" (file-name-directory load-file-name)) nil t t)
(declare-function ebuttons-build-folder "build")

(defvar comp-native-version-dir)
(defvar comp-running-batch-compilation)
(defvar native-comp-speed)

(defun ebuttons-compile--trampolines (source target)
  "Compile the trampolines from the folder SOURCE into TARGET, if Emacs can."
  (require 'comp)
  (let ((comp-running-batch-compilation t) (native-comp-speed 1))
    ;; Emacs may have been built with a compiler that is not installed.
    (with-demoted-errors "No trampolines: %S"
      (native-compile (expand-file-name "boot/trampolines.el" source)
                      (expand-file-name (concat comp-native-version-dir ".eln") target)))))

(let* ((source (pop command-line-args-left))
       (target (ebuttons-build-folder source))
       (draft (make-temp-file (concat target ".") t))
       (byte-compile-dest-file-function
        (lambda (file) (expand-file-name (concat (file-name-nondirectory file) "c") draft))))
  (unwind-protect
      (unless (or (file-directory-p target)
                  (memq nil (mapcar #'byte-compile-file (directory-files source t "\\.el\\'"))))
        (when (and (featurep 'native-compile) (file-directory-p (expand-file-name "boot" source)))
          (ebuttons-compile--trampolines source draft))
        (set-file-modes draft #o755)
        ;; In batch, an error would end Emacs 28 before the draft is deleted.
        (ignore-error file-already-exists (rename-file draft target)))
    (when (file-directory-p draft)
      (delete-directory draft t))))

;;; compile.el ends here
