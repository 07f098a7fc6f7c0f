;;; trampolines.el --- Let native code see the advice on primitives  -*- lexical-binding: t -*-

;;; Commentary:

;; compile.el compiles this natively where it can, and ebuttons-toolkit.el
;; puts each function in the place of a primitive with the same arguments.

;;; Code:

(defun ebuttons-trampoline-x-popup-menu (position menu)
  "Call `x-popup-menu' as now defined, with POSITION and MENU."
  (funcall (symbol-function 'x-popup-menu) position menu))

(defun ebuttons-trampoline-x-popup-dialog (position contents &optional header)
  "Call `x-popup-dialog' as now defined, with POSITION, CONTENTS and HEADER."
  (funcall (symbol-function 'x-popup-dialog) position contents header))

(defun ebuttons-trampoline-yes-or-no-p (prompt)
  "Call `yes-or-no-p' as now defined, with PROMPT."
  (funcall (symbol-function 'yes-or-no-p) prompt))

(defun ebuttons-trampoline-message-box (format &rest arguments)
  "Call `message-box' as now defined, with FORMAT and ARGUMENTS."
  (apply (symbol-function 'message-box) format arguments))

(defun ebuttons-trampoline-message-or-box (format &rest arguments)
  "Call `message-or-box' as now defined, with FORMAT and ARGUMENTS."
  (apply (symbol-function 'message-or-box) format arguments))

;;; trampolines.el ends here
