;;; ebuttons-lazy.el --- Load the rest of our Lisp at its first use  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Our Lisp need not be in the variable `load-path'.  It lies in a cache,
;; from which it may have gone by the time that it is wanted.

;;; Code:

(require 'ebuttons-link)

(defvar load-no-native)

(defconst ebuttons-lazy--folders
  (let ((folder (file-name-directory (or load-file-name default-directory))))
    (list folder (replace-regexp-in-string
                  (concat "-[0-9a-f]\\{8\\}-" (regexp-quote emacs-version) "/\\'") "/" folder)))
  "The folder that this file was loaded from, and that of its source.
boot/build.el names the first after the second.")

(defun ebuttons-lazy--mend ()
  "Have a window put back the files that have gone from its cache."
  (when ebuttons-link-all
    (ebuttons-link-ask (car ebuttons-link-all) "mend-cache")))

(defun ebuttons-lazy-require (feature)
  "Load FEATURE from our folder, unless it is loaded already."
  (unless (featurep feature)
    (let ((load-path (append ebuttons-lazy--folders load-path))
          ;; Otherwise Emacs warns that no source lies beside the compiled files.
          (load-no-native t)
          ;; Otherwise loading a file has every buffer of Lisp highlighted again.
          (after-load-functions (remq 'elisp--font-lock-flush-elisp-buffers after-load-functions)))
      ;; If the file has gone, `require' might find an installed copy of another release.
      (unless (locate-file (symbol-name feature) ebuttons-lazy--folders '(".elc" ".el"))
        (ebuttons-lazy--mend))
      (condition-case nil
          (require feature)
        (file-missing (ebuttons-lazy--mend) (require feature))))))

(defun ebuttons-lazy-load (feature function &optional docstring)
  "Have FUNCTION load FEATURE from our folder.  With DOCSTRING, it is a command."
  (cond
   ((featurep feature))
   ;; The compiler would warn that the stand-in's arguments differ from the real ones.
   ((and noninteractive (bound-and-true-p byte-compile-current-file))
    (autoload function (symbol-name feature)))
   (t
    (let ((require `(ebuttons-lazy-require ',feature))
          (ask `(advice-eval-interactive-spec (cadr (interactive-form ',function)))))
      ;; Built as a list, since in Emacs 28 an interactive form cannot close over variables.
      (defalias function
        (eval `(lambda (&rest arguments)
                 ,@(and docstring `(,docstring (interactive (progn ,require ,ask))))
                 ,require
                 (apply ',function arguments))
              t))))))

(provide 'ebuttons-lazy)

;;; ebuttons-lazy.el ends here
