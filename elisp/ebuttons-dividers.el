;;; ebuttons-dividers.el --- Draw lines between windows that are side by side  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; On a terminal the divider is a character, which a display table names.

;;; Code:

(require 'ebuttons-state)

(defface ebuttons-divider
  '((((background dark)) :foreground "grey35") (t :foreground "grey70"))
  "The line between windows that are side by side.
A foreground of `vertical-border' takes the place of this one's."
  :group 'ebuttons)

(defconst ebuttons-dividers--slot 5
  "The slot of a display table that is called `vertical-border'.")

(ebuttons-link-define-slot ebuttons-dividers--color
  "The foreground of `vertical-border' that the dividers have been given.")

(defvar ebuttons-dividers--tables nil
  "A weak table of the display tables that have been given our divider, or nil.")

(defun ebuttons-dividers-draw (frame)
  "Have the dividers of FRAME drawn as lines, if it is in a window of ours.
A display table that names a character for them is left as it is."
  (when (ebuttons-link-of frame)
    (dolist (window (window-list frame 'never))
      (unless (window-at-side-p window 'right)
        (let ((color (face-foreground 'vertical-border frame))
              (table (or (window-display-table window)
                         (buffer-local-value 'buffer-display-table (window-buffer window))
                         standard-display-table
                         (setq standard-display-table (make-display-table)))))
          (unless (and (equal color (ebuttons-dividers--color (ebuttons-link-of frame)))
                       (or (not color) (equal color (face-foreground 'ebuttons-divider frame))))
            (setf (ebuttons-dividers--color (ebuttons-link-of frame)) color)
            (if color
                (set-face-foreground 'ebuttons-divider color frame)
              (face-spec-recalc 'ebuttons-divider frame)))
          (unless (char-table-extra-slot table ebuttons-dividers--slot)
            (set-char-table-extra-slot table ebuttons-dividers--slot
                                       (make-glyph-code ?│ 'ebuttons-divider))
            (puthash table t (or ebuttons-dividers--tables
                                 (setq ebuttons-dividers--tables (make-hash-table :test #'eq :weakness 'key))))
            (force-window-update window)))))))

(defun ebuttons-dividers-watch (watch)
  "Look after dividers if WATCH is non-nil, and otherwise take ours away."
  (funcall (if watch #'add-hook #'remove-hook) 'window-size-change-functions #'ebuttons-dividers-draw)
  (when (and (not watch) ebuttons-dividers--tables)
    (maphash (lambda (table _)
               (when (eq (char-table-extra-slot table ebuttons-dividers--slot)
                         (make-glyph-code ?│ 'ebuttons-divider))
                 (set-char-table-extra-slot table ebuttons-dividers--slot nil)))
             ebuttons-dividers--tables)))

(defun ebuttons-dividers--follow (link)
  "Have the dividers of the frame of LINK drawn as lines."
  (ebuttons-dividers-draw (ebuttons-link-frame link)))

(add-hook 'ebuttons-state-functions #'ebuttons-dividers--follow)

(provide 'ebuttons-dividers)

;;; ebuttons-dividers.el ends here
