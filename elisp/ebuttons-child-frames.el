;;; ebuttons-child-frames.el --- Tell child frames from the frame that fills a window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A child frame shares its parent's terminal, and so its window.  Emacs 31
;; draws it over the parent.  To an older Emacs it is one more frame of the
;; terminal's whole size, which is seen only while it is selected.

;;; Code:

(defconst ebuttons-child-frames-drawn (featurep 'tty-child-frames)
  "Non-nil if this Emacs draws child frames on a terminal.")

(defun ebuttons-child-frames-parent (frame)
  "Return the parent of FRAME, if it has one."
  ;; Before Emacs 31, `frame-parent' returns nil in a build without a window system.
  (let ((parent (frame-parameter frame 'parent-frame)))
    (and (frame-live-p parent) parent)))

(defun ebuttons-child-frames-root (frame)
  "Return the outermost frame round FRAME, or FRAME if it is no child."
  (let ((parent (ebuttons-child-frames-parent frame)))
    (if parent (ebuttons-child-frames-root parent) (or frame (selected-frame)))))

(defun ebuttons-child-frames-origin (frame)
  "Return the terminal's column and row of FRAME's corner, as a cons."
  (let ((parent (and ebuttons-child-frames-drawn (frame-parent frame))))
    (if parent
        (let ((outer (ebuttons-child-frames-origin parent)) (inner (frame-position frame)))
          (cons (+ (car outer) (car inner)) (+ (cdr outer) (cdr inner))))
      '(0 . 0))))

(defun ebuttons-child-frames-covering (root left top right bottom)
  "Return the topmost child frame of ROOT that is drawn over some cells, or nil.
They start at LEFT and TOP, and end before RIGHT and BOTTOM."
  ;; `tty-frame-at' in Emacs 31 counts the cells right of and below a frame as its own.
  (catch 'found
    (dolist (frame (and ebuttons-child-frames-drawn (remq root (frame-list-z-order root))))
      (pcase-let ((`(,x . ,y) (ebuttons-child-frames-origin frame))
                  (border (if (frame-parameter frame 'undecorated) 0 1)))
        (when (and (< (- x border) right) (< left (+ x (frame-width frame) border))
                   (< (- y border) bottom) (< top (+ y (frame-total-lines frame) border)))
          (throw 'found frame))))))

(provide 'ebuttons-child-frames)

;;; ebuttons-child-frames.el ends here
