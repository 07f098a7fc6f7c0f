;;; ebuttons-dividers.el --- Draw what stands at the edges of windows  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; On a terminal, the divider between windows and the marks of wrapped and
;; truncated lines are characters, which a display table names.
;;
;; All frames share those tables.  So the marks keep their characters, and
;; get a face that has attributes in our frames only.  By those the window
;; knows them, and draws arrows: see src/terminal/line-marks.ts.

;;; Code:

(require 'ebuttons-state)

(defface ebuttons-divider
  '((((background dark)) :foreground "grey35") (t :foreground "grey70"))
  "The line between windows that are side by side.
A foreground of `vertical-border' takes the place of this one's."
  :group 'ebuttons)

(defface ebuttons-dividers--mark '((t))
  "Tells the window which characters mark wrapped and truncated lines.
To change their colours, set the face `fringe'."
  :group 'ebuttons)

(defconst ebuttons-dividers--glyphs
  '((truncation ?$ ebuttons-dividers--mark)
    (wrap ?\\ ebuttons-dividers--mark)
    (vertical-border ?│ ebuttons-divider)
    (box-vertical ?│) (box-horizontal ?─)
    (box-down-right ?┌) (box-down-left ?┐) (box-up-right ?└) (box-up-left ?┘))
  "Each slot of a display table that we fill, and our character and face.")

(ebuttons-link-define-slot ebuttons-dividers--color
  "The foreground of `vertical-border' that the dividers have been given.")

(defvar ebuttons-dividers--lent (make-hash-table :test #'eq :weakness 'key)
  "For each display table, an alist of the slots that we filled and their glyphs.")

(defun ebuttons-dividers--fill (window slot)
  "Put our glyph in SLOT of the display table of WINDOW, if that is empty.
Without a WINDOW, it is the standard display table."
  (let ((table (or (and window (window-display-table window))
                   (and window (buffer-local-value 'buffer-display-table (window-buffer window)))
                   standard-display-table
                   (setq standard-display-table (make-display-table)))))
    (unless (display-table-slot table slot)
      (let ((glyph (apply #'make-glyph-code (alist-get slot ebuttons-dividers--glyphs))))
        (set-display-table-slot table slot glyph)
        (setf (alist-get slot (gethash table ebuttons-dividers--lent)) glyph))
      (force-window-update window))))

(defun ebuttons-dividers--follow-color (frame)
  "Give the dividers of FRAME the foreground of `vertical-border', if it has one."
  (let ((color (face-foreground 'vertical-border frame)))
    (unless (and (equal color (ebuttons-dividers--color (ebuttons-link-of frame)))
                 (or (not color) (equal color (face-foreground 'ebuttons-divider frame))))
      (setf (ebuttons-dividers--color (ebuttons-link-of frame)) color)
      (if color
          (set-face-foreground 'ebuttons-divider color frame)
        (face-spec-recalc 'ebuttons-divider frame)))))

(defun ebuttons-dividers-draw (frame)
  "Give FRAME our dividers and arrows, if it is in a window of ours.
A display table that names a character for one of them keeps it."
  (when (ebuttons-link-of frame)
    ;; A change between a light and a dark background resets every face.
    (unless (eq (face-attribute 'ebuttons-dividers--mark :strike-through frame) t)
      (set-face-attribute 'ebuttons-dividers--mark frame
                          :inherit 'fringe :slant 'italic :underline t :strike-through t))
    ;; Emacs 31 takes the border of a child frame from the standard table alone.
    (when (and ebuttons-child-frames-drawn (frame-parent frame))
      (dolist (slot '(box-vertical box-horizontal box-down-right box-down-left box-up-right box-up-left))
        (ebuttons-dividers--fill nil slot)))
    (dolist (window (window-list frame t))
      (ebuttons-dividers--fill window 'truncation)
      (ebuttons-dividers--fill window 'wrap)
      (unless (window-at-side-p window 'right)
        (ebuttons-dividers--follow-color frame)
        (ebuttons-dividers--fill window 'vertical-border)))))

(defun ebuttons-dividers-watch (watch)
  "Look after dividers and arrows if WATCH is non-nil, or else take ours away."
  (funcall (if watch #'add-hook #'remove-hook) 'window-size-change-functions #'ebuttons-dividers-draw)
  (unless watch
    (maphash (lambda (table glyphs)
               (pcase-dolist (`(,slot . ,glyph) glyphs)
                 (when (equal (display-table-slot table slot) glyph)
                   (set-display-table-slot table slot nil))))
             ebuttons-dividers--lent)
    (clrhash ebuttons-dividers--lent)))

(defun ebuttons-dividers--follow (link)
  "Give the frame of LINK our dividers and arrows."
  (ebuttons-dividers-draw (ebuttons-link-frame link)))

(add-hook 'ebuttons-state-functions #'ebuttons-dividers--follow)

(provide 'ebuttons-dividers)

;;; ebuttons-dividers.el ends here
