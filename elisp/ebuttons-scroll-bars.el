;;; ebuttons-scroll-bars.el --- Scroll bars for a window's frame  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window draws the scroll bars, and is told where each belongs and
;; what it shows.

;;; Code:

(require 'ebuttons-events)
(require 'ebuttons-state)

(defconst ebuttons-scroll-bars--whole 10000
  "The length of a buffer, in the units that the window is told.")

(ebuttons-link-define-slot ebuttons-scroll-bars--glimpse
  "The start and the size of the selected window at the last report.")

(defun ebuttons-scroll-bars--side (frame)
  "Return the name of the side for FRAME's scroll bars, or nil if it has none.
It is \"usual\" if Lisp has not spoken of them."
  (let ((parameter (assq 'vertical-scroll-bars (frame-parameters frame))))
    (pcase (cdr parameter)
      ('nil (and (not parameter) (if (boundp 'scroll-bar-mode) scroll-bar-mode t) "usual"))
      ((and (or 'left 'right) side) (symbol-name side))
      (_ "usual"))))

(defun ebuttons-scroll-bars--covered (window)
  "Return the sides of WINDOW on which a child frame would be under its bar."
  (pcase-let ((`(,left ,top ,right ,bottom) (window-edges window))
              (frame (window-frame window)))
    (vconcat (and (> left 0) (ebuttons-child-frames-covering frame (1- left) top left bottom) ["left"])
             (and (ebuttons-child-frames-covering frame (1- right) top right bottom) ["right"]))))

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
                 :end ,(/ (* (max start end) ebuttons-scroll-bars--whole) size)
                 :covered ,(ebuttons-scroll-bars--covered window)))))))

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
      (ebuttons-state-send-if-changed
       link "scroll-bars" :side (or side "usual")
       :isChosen (not (equal side (format "%s" default-frame-scroll-bars)))
       ;; Before Emacs 31, a child frame that is selected is shown in its parent's place.
       :bars (vconcat (and side (eq frame (tty-top-frame frame))
                           (mapcan #'ebuttons-scroll-bars--describe (window-list frame 'never))))))))

(defun ebuttons-scroll-bars--keep-up (link)
  "Report to LINK without delay if its window has scrolled.  Return nil."
  (unless (equal (ebuttons-scroll-bars--glimpse link)
                 (ebuttons-scroll-bars--glance (ebuttons-link-frame link)))
    (ebuttons-scroll-bars--report link))
  nil)

(defun ebuttons-scroll-bars-move (column row how amount)
  "Scroll the window at COLUMN and ROW of the selected terminal.
If HOW is \"to\", AMOUNT is where it is to start, and otherwise a count of pages."
  (let ((window (window-at column row (ebuttons-child-frames-root nil))))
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

(defun ebuttons-scroll-bars-provide-commands ()
  "Define the usual commands, which an Emacs without a window system lacks."
  (unless (fboundp 'scroll-bar-mode)
    (setq default-frame-scroll-bars 'right)
    (dolist (command '(scroll-bar-mode toggle-scroll-bar set-scroll-bar-mode))
      (autoload command "scroll-bar" nil (not (eq command 'set-scroll-bar-mode))))))

(add-hook 'ebuttons-events-ready-functions #'ebuttons-scroll-bars--keep-up)
(add-hook 'ebuttons-state-functions #'ebuttons-scroll-bars--report)

(provide 'ebuttons-scroll-bars)

;;; ebuttons-scroll-bars.el ends here
