;;; ebuttons-scroll-bars.el --- Scroll bars and dividers for a window's frame  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window draws the scroll bars, and is told where each belongs and
;; what it shows.  A divider is a character that Emacs draws itself.

;;; Code:

(require 'ebuttons-events)
(require 'ebuttons-state)

(defface ebuttons-divider
  '((((background dark)) :foreground "grey35") (t :foreground "grey70"))
  "The line between windows that are side by side.
A foreground of `vertical-border' takes the place of this one's."
  :group 'ebuttons)

(defconst ebuttons-scroll-bars--whole 10000
  "The length of a buffer, in the units that the window is told.")

(defconst ebuttons-scroll-bars--divider-slot 5
  "The slot of a display table that is called `vertical-border'.")

(ebuttons-link-define-slot ebuttons-scroll-bars--glimpse
  "The start and the size of the selected window at the last report.")

(ebuttons-link-define-slot ebuttons-scroll-bars--color
  "The foreground of `vertical-border' that the dividers have been given.")

(defvar ebuttons-scroll-bars--tables nil
  "A weak table of the display tables that have been given our divider, or nil.")

(defun ebuttons-scroll-bars--side (frame)
  "Return the name of the side for FRAME's scroll bars, or nil if it has none.
It is \"usual\" if Lisp has not spoken of them."
  (let ((parameter (assq 'vertical-scroll-bars (frame-parameters frame))))
    (pcase (cdr parameter)
      ('nil (and (not parameter) (if (boundp 'scroll-bar-mode) scroll-bar-mode t) "usual"))
      ((and (or 'left 'right) side) (symbol-name side))
      (_ "usual"))))

(defun ebuttons-scroll-bars--describe (window)
  "Return a list of the scroll bar of WINDOW, unless all of its buffer is shown."
  (with-current-buffer (window-buffer window)
    (let* ((size (- (point-max) (point-min)))
           (start (max 0 (- (window-start window) (point-min))))
           (end (min size (- (or (window-end window) (point-max)) (point-min))))
           (edges (window-edges window))
           (top (nth 1 (window-body-edges window))))
      (when (and (> size 0) (or (> start 0) (< end size)))
        `((:left ,(nth 0 edges) :right ,(nth 2 edges) :top ,top :rows ,(window-body-height window)
                 :start ,(/ (* (min start size) ebuttons-scroll-bars--whole) size)
                 :end ,(/ (* (max start end) ebuttons-scroll-bars--whole) size)))))))

(defun ebuttons-scroll-bars--glance (frame)
  "Return a cheap stand-in for the scroll bars of FRAME."
  (let ((window (frame-selected-window frame)))
    (list (window-start window) (window-total-width window) (window-total-height window))))

(defun ebuttons-scroll-bars--report (link)
  "Send LINK its scroll bars, if they have changed."
  (when (ebuttons-link-terminal link)
    (let* ((frame (ebuttons-link-frame link))
           (side (ebuttons-scroll-bars--side frame)))
      (setf (ebuttons-scroll-bars--glimpse link) (ebuttons-scroll-bars--glance frame))
      (ebuttons-scroll-bars-divide frame)
      (ebuttons-state-send-if-changed
       link "scroll-bars" :side (or side "usual")
       :isChosen (not (equal side (format "%s" default-frame-scroll-bars)))
       :bars (vconcat (and side (mapcan #'ebuttons-scroll-bars--describe (window-list frame 'never))))))))

(defun ebuttons-scroll-bars--keep-up (link)
  "Report to LINK without delay if its window has scrolled.  Return nil."
  (unless (equal (ebuttons-scroll-bars--glimpse link)
                 (ebuttons-scroll-bars--glance (ebuttons-link-frame link)))
    (ebuttons-scroll-bars--report link))
  nil)

(defun ebuttons-scroll-bars-move (column row how amount)
  "Scroll the window at COLUMN and ROW of the selected frame.
If HOW is \"to\", AMOUNT is where it is to start, and otherwise a count of pages."
  (let ((window (window-at column row)))
    (when window
      (with-selected-window window
        (if (not (equal how "to"))
            (condition-case nil (scroll-up (and (< amount 0) '-))
              ((beginning-of-buffer end-of-buffer) nil))
          (set-window-start
           nil (save-excursion
                 (goto-char (+ (point-min) (/ (* amount (- (point-max) (point-min))) ebuttons-scroll-bars--whole)))
                 (vertical-motion 0)
                 (point))))))))

;;;; Dividers

(defun ebuttons-scroll-bars-divide (frame)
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
          (unless (and (equal color (ebuttons-scroll-bars--color (ebuttons-link-of frame)))
                       (or (not color) (equal color (face-foreground 'ebuttons-divider frame))))
            (setf (ebuttons-scroll-bars--color (ebuttons-link-of frame)) color)
            (if color
                (set-face-foreground 'ebuttons-divider color frame)
              (face-spec-recalc 'ebuttons-divider frame)))
          (unless (char-table-extra-slot table ebuttons-scroll-bars--divider-slot)
            (set-char-table-extra-slot table ebuttons-scroll-bars--divider-slot
                                       (make-glyph-code ?│ 'ebuttons-divider))
            (puthash table t (or ebuttons-scroll-bars--tables
                                 (setq ebuttons-scroll-bars--tables (make-hash-table :test #'eq :weakness 'key))))
            (force-window-update window)))))))

(defun ebuttons-scroll-bars-watch (watch)
  "Look after dividers if WATCH is non-nil, and otherwise take ours away."
  (funcall (if watch #'add-hook #'remove-hook) 'window-size-change-functions #'ebuttons-scroll-bars-divide)
  (when (and watch (not (fboundp 'scroll-bar-mode)))
    ;; An Emacs that was built without a window system.
    (setq default-frame-scroll-bars 'right)
    (dolist (command '(scroll-bar-mode toggle-scroll-bar set-scroll-bar-mode))
      (autoload command "scroll-bar" nil (not (eq command 'set-scroll-bar-mode)))))
  (when (and (not watch) ebuttons-scroll-bars--tables)
    (maphash (lambda (table _)
               (when (eq (char-table-extra-slot table ebuttons-scroll-bars--divider-slot)
                         (make-glyph-code ?│ 'ebuttons-divider))
                 (set-char-table-extra-slot table ebuttons-scroll-bars--divider-slot nil)))
             ebuttons-scroll-bars--tables)))

(add-hook 'ebuttons-events-ready-functions #'ebuttons-scroll-bars--keep-up)
(add-hook 'ebuttons-state-functions #'ebuttons-scroll-bars--report)

(provide 'ebuttons-scroll-bars)

;;; ebuttons-scroll-bars.el ends here
