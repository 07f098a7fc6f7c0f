;;; trampolines.el --- Let native code see the advice on primitives  -*- lexical-binding: t -*-

;;; Commentary:

;; compile.el compiles this natively where it can, and ebuttons-advice.el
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

(defun ebuttons-trampoline-modify-frame-parameters (frame alist)
  "Call `modify-frame-parameters' as now defined, with FRAME and ALIST."
  (funcall (symbol-function 'modify-frame-parameters) frame alist))

(defun ebuttons-trampoline-set-frame-size (frame width height &optional pixelwise)
  "Call `set-frame-size' as now defined.
It is given FRAME, WIDTH, HEIGHT and PIXELWISE."
  (funcall (symbol-function 'set-frame-size) frame width height pixelwise))

(defun ebuttons-trampoline-set-frame-width (frame width &optional pretend pixelwise)
  "Call `set-frame-width' as now defined.
It is given FRAME, WIDTH, PRETEND and PIXELWISE."
  (funcall (symbol-function 'set-frame-width) frame width pretend pixelwise))

(defun ebuttons-trampoline-set-frame-height (frame height &optional pretend pixelwise)
  "Call `set-frame-height' as now defined.
It is given FRAME, HEIGHT, PRETEND and PIXELWISE."
  (funcall (symbol-function 'set-frame-height) frame height pretend pixelwise))

(defun ebuttons-trampoline-set-frame-position (frame x y)
  "Call `set-frame-position' as now defined, with FRAME, X and Y."
  (funcall (symbol-function 'set-frame-position) frame x y))

(defun ebuttons-trampoline-iconify-frame (&optional frame)
  "Call `iconify-frame' as now defined, with FRAME."
  (funcall (symbol-function 'iconify-frame) frame))

(defun ebuttons-trampoline-raise-frame (&optional frame)
  "Call `raise-frame' as now defined, with FRAME."
  (funcall (symbol-function 'raise-frame) frame))

(defun ebuttons-trampoline-next-frame (&optional frame minibuffer)
  "Call `next-frame' as now defined, with FRAME and MINIBUFFER."
  (funcall (symbol-function 'next-frame) frame minibuffer))

(defun ebuttons-trampoline-previous-frame (&optional frame minibuffer)
  "Call `previous-frame' as now defined, with FRAME and MINIBUFFER."
  (funcall (symbol-function 'previous-frame) frame minibuffer))

(defun ebuttons-trampoline-read-from-minibuffer (prompt &optional text map read history default inherit)
  "Call `read-from-minibuffer' as now defined.
It is given PROMPT, TEXT, MAP, READ, HISTORY, DEFAULT and INHERIT."
  (funcall (symbol-function 'read-from-minibuffer) prompt text map read history default inherit))

(defun ebuttons-trampoline-read-string (prompt &optional text history default inherit)
  "Call `read-string' as now defined.
It is given PROMPT, TEXT, HISTORY, DEFAULT and INHERIT."
  (funcall (symbol-function 'read-string) prompt text history default inherit))

;;; trampolines.el ends here
