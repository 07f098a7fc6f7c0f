;;; ebuttons-advice.el --- Advise functions without loading the compiler  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Natively compiled code calls a primitive directly, and so misses its
;; advice, unless a "trampoline" redirects the call.  `advice-add' would
;; compile one at every start.  Ours are compiled once, with the rest of
;; our Lisp: see boot/trampolines.el.  Where Emacs has no working native
;; compiler there are none, and native callers do miss the advice.

;;; Code:

(require 'ebuttons-advice-table)

(defvar comp-native-version-dir)
(defvar comp-enable-subr-trampolines)
(defvar native-comp-enable-subr-trampolines)
(declare-function comp--install-trampoline "comp.c")
(declare-function native-elisp-load "comp.c")

(defconst ebuttons-advice--folder (file-name-directory (or load-file-name default-directory))
  "Where our compiled Lisp is.")

(defun ebuttons-advice--redirect (name)
  "Have native code call the primitive NAME by its name, if we have a trampoline."
  (let ((trampoline (intern (format "ebuttons-trampoline-%s" name))))
    (unless (fboundp trampoline)
      (ignore-error native-lisp-load-failed
        (native-elisp-load (expand-file-name (concat comp-native-version-dir ".eln") ebuttons-advice--folder))))
    (when (and (subrp (symbol-function trampoline)) (equal (func-arity trampoline) (func-arity name)))
      (comp--install-trampoline name (symbol-function trampoline)))))

(defun ebuttons-advice--renew (name advice)
  "Put ADVICE round the autoloaded NAME each time that it is defined.
Emacs does so only once, and a quit in the middle of the load undoes that."
  (add-function :around (get name 'defalias-fset-function)
                (lambda (original &rest arguments)
                  (apply (or original #'fset) arguments)
                  (advice-add name :around advice))
                '((name . ebuttons) (depth . -100))))

(defun ebuttons-advice-set (group add)
  "If ADD, put the advice of GROUP in place, and otherwise remove it.
The groups are those of `ebuttons-advice-table'."
  (pcase-dolist (`(,name . ,advice) (alist-get group ebuttons-advice-table))
    (cond
     ((not add)
      (remove-function (get name 'defalias-fset-function) 'ebuttons)
      (advice-remove name advice))
     ((not (and (featurep 'native-compile) (subr-primitive-p (symbol-function name))))
      (advice-add name :around advice)
      (when (autoloadp (symbol-function name))
        (ebuttons-advice--renew name advice)))
     (t (ebuttons-advice--redirect name)
        ;; `advice-add' would load the compiler, and fail if that does not work.
        (with-suppressed-warnings ((obsolete comp-enable-subr-trampolines))
          (let ((comp-enable-subr-trampolines nil) (native-comp-enable-subr-trampolines nil))
            (fset name (advice--make :around advice (symbol-function name) nil))))))))

(provide 'ebuttons-advice)

;;; ebuttons-advice.el ends here
