;;; ebuttons-mouse.el --- Make real mouse events in an ebuttons window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window sends cells and buttons.  These become the events that
;; graphical Emacs would have made.

;;; Code:

(require 'ebuttons-events)
(require 'ebuttons-input)
(require 'ebuttons-link)
(require 'ebuttons-popup-hooks)

(declare-function mouse-wheel-mode "mwheel")

(defconst ebuttons-mouse--wheel '((4 . wheel-up) (5 . wheel-down) (6 . wheel-left) (7 . wheel-right))
  "The wheel's buttons, and their events from Emacs 29 on.")

(ebuttons-link-define-slot ebuttons-mouse--held
  "The buttons that are down, each as (BUTTON COLUMN ROW POSITION FRAME).")

(ebuttons-link-define-slot ebuttons-mouse--cell
  "The terminal's column and row that the pointer was last seen at.")

(ebuttons-link-define-slot ebuttons-mouse--motion
  "The message of the latest movement with no button down, until it is handled.")

(ebuttons-link-define-slot ebuttons-mouse--last-window
  "The window that the pointer was last seen in.")

(defvar ebuttons-mouse--time nil
  "The X server's time of the event that is being made, if that is known.")

(defun ebuttons-mouse--locate (column row)
  "Return (FRAME X . Y) for the cell at COLUMN and ROW of the selected terminal.
A drag stays in the frame where it began, as it does under X."
  (let* ((top (or (tty-top-frame) (selected-frame)))
         (grabbed (nth 4 (car (ebuttons-mouse--held (ebuttons-link-of)))))
         (frame (or (and (frame-live-p grabbed) grabbed)
                    (ebuttons-child-frames-covering top column row (1+ column) (1+ row))
                    top))
         (origin (ebuttons-child-frames-origin frame)))
    `(,frame ,(- column (car origin)) . ,(- row (cdr origin)))))

(defun ebuttons-mouse--border (frame x y)
  "Return the name of the part of the border of FRAME that is at X and Y."
  (let ((side (cond ((< x 0) "left") ((>= x (frame-width frame)) "right")))
        (end (cond ((< y 0) "top") ((>= y (frame-total-lines frame)) "bottom"))))
    (intern (if (and side end) (format "%s-%s-corner" end side) (format "%s-edge" (or side end))))))

(defun ebuttons-mouse--position (column row &optional moving)
  "Return the mouse position at COLUMN and ROW of the selected terminal.
MOVING means that it is for a movement, to which the bars mean nothing."
  (pcase-let* ((`(,frame ,x . ,y) (ebuttons-mouse--locate column row))
               (time (or ebuttons-mouse--time (logand (truncate (* 1000 (float-time))) #xffffffff)))
               (menu-rows (if (> (or (frame-parameter frame 'menu-bar-lines) 0) 0) 1 0))
               (bar-rows (+ menu-rows (or (frame-parameter frame 'tab-bar-lines) 0)))
               (inside (and (< -1 x (frame-width frame)) (< -1 y (frame-total-lines frame)))))
    (setf (ebuttons-mouse--cell (ebuttons-link-of)) (list column row))
    ;; For xt-mouse's `mouse-position-function', in case the user's init file turns that on too.
    (set-terminal-parameter nil 'xterm-mouse-frame frame)
    (set-terminal-parameter nil 'xterm-mouse-x x)
    (set-terminal-parameter nil 'xterm-mouse-y y)
    (cond
     ((and (not inside) (eq frame (ebuttons-child-frames-covering (ebuttons-child-frames-root frame)
                                                                  column row (1+ column) (1+ row))))
      (list frame (ebuttons-mouse--border frame x y) (cons x y) time))
     ((or (not inside) (and moving (< y bar-rows))) (list frame nil (cons x y) time))
     ((< y bar-rows) (list nil (if (< y menu-rows) 'menu-bar 'tab-bar) (cons x y) time))
     (t (let ((position (posn-at-x-y x y frame t)))
          (setcar (nthcdr 3 position) time)
          position)))))

(defun ebuttons-mouse--symbol (modifiers clicks action name)
  "Return the event type for MODIFIERS, CLICKS, ACTION and a button's NAME."
  (let ((symbol (intern (concat modifiers (pcase clicks (1 "") (2 "double-") (_ "triple-"))
                                action name))))
    (put (intern name) 'event-kind 'mouse-click)
    (put symbol 'event-kind 'mouse-click)
    (ebuttons-popup-hooks-watch-click symbol)
    symbol))

(defun ebuttons-mouse--wheel-name (button)
  "Return the name of the wheel event for BUTTON, if this Emacs binds one."
  (let ((name (alist-get button ebuttons-mouse--wheel)))
    ;; An Emacs built without a window system has not loaded this.
    (when (and name (not (featurep 'mwheel)))
      (mouse-wheel-mode 1))
    (and name (>= emacs-major-version 29) (key-binding (vector name)) (symbol-name name))))

(defun ebuttons-mouse-button (down column row button clicks modifiers)
  "Return the event for BUTTON going DOWN or up at COLUMN and ROW, or nil.
CLICKS counts repeated clicks, and MODIFIERS is a prefix such as \"C-M-\"."
  (let* ((wheel (ebuttons-mouse--wheel-name button))
         (name (or wheel (format "mouse-%d" button)))
         (position (ebuttons-mouse--position column row))
         (count (and (> clicks 1) (list clicks)))
         (held (ebuttons-mouse--held (ebuttons-link-of)))
         (start (cdr (assq button held))))
    (setf (ebuttons-mouse--held (ebuttons-link-of))
          (append (and down `((,button ,column ,row ,(copy-sequence position)
                                       ,(car (ebuttons-mouse--locate column row)))))
                  (assq-delete-all button held)))
    (cond
     (wheel (and down `(,(ebuttons-mouse--symbol modifiers clicks "" name) ,position ,clicks)))
     (down `(,(ebuttons-mouse--symbol modifiers clicks "down-" name) ,position ,@count))
     ((not start) nil)
     ((or (assq button ebuttons-mouse--wheel) (and (= column (nth 0 start)) (= row (nth 1 start))))
      `(,(ebuttons-mouse--symbol modifiers clicks "" name) ,position ,@count))
     (t `(,(ebuttons-mouse--symbol modifiers clicks "drag-" name) ,(nth 2 start) ,position ,@count)))))

(defun ebuttons-mouse-let-go (link)
  "Forget the buttons that are down in LINK, whose release a menu will take."
  (setf (ebuttons-mouse--held link) nil))

(defun ebuttons-mouse--highlight (column row)
  "Show the `mouse-face' and the `help-echo' at COLUMN and ROW."
  ;; Emacs 31 added the frame as a first argument.
  (pcase-let ((update 'display--update-for-mouse-movement)
              (`(,frame ,x . ,y) (ebuttons-mouse--locate column row)))
    (apply update (last (list frame x y) (car (func-arity update))))))

(defun ebuttons-mouse-movement (column row)
  "Note that the pointer is at COLUMN and ROW.  Return an event if one is wanted."
  (let ((position (ebuttons-mouse--position column row t)))
    (ebuttons-mouse--highlight column row)
    (and track-mouse (list 'mouse-movement position))))

(defun ebuttons-mouse--button (link message)
  "Deliver the event for the button in MESSAGE from LINK."
  (let ((ebuttons-mouse--time (plist-get message :time)))
    (setf (ebuttons-mouse--motion link) nil)
    (ebuttons-input-deliver
     (apply #'ebuttons-mouse-button
            (mapcar (lambda (key) (plist-get message key))
                    '(:down :column :row :button :clicks :modifiers))))))

(defun ebuttons-mouse--drag (_link message)
  "Deliver the movement in MESSAGE, which was made with a button down."
  (ebuttons-input-deliver (ebuttons-mouse-movement (plist-get message :column) (plist-get message :row))))

(defun ebuttons-mouse--receive-motion (link message)
  "Keep MESSAGE from LINK, a movement with no button down, until its turn."
  (setf (ebuttons-mouse--motion link) message)
  (ebuttons-events-tend-soon link 0))

(defun ebuttons-mouse--entering (link column row)
  "Return the event for entering the window of LINK at COLUMN and ROW, or nil.
There is one only under `mouse-autoselect-window'."
  (let ((window (posn-window (ebuttons-mouse--position column row t)))
        (last (ebuttons-mouse--last-window link)))
    (setf (ebuttons-mouse--last-window link) window)
    (and mouse-autoselect-window (windowp window) (not (window-minibuffer-p))
         (or (eq (window-frame window) (selected-frame))
             (and focus-follows-mouse (not (frame-parameter (window-frame window) 'no-accept-focus))))
         (not (memq window (list last (selected-window))))
         `(select-window (,window)))))

(defun ebuttons-mouse--hover (link)
  "Act on the latest movement in LINK, now that Emacs waits for input."
  (let* ((message (ebuttons-mouse--motion link))
         (column (plist-get message :column))
         (row (plist-get message :row)))
    (setf (ebuttons-mouse--motion link) nil)
    ;; With a button down it is stale: later events have overtaken it.
    (when (and message (eq link (ebuttons-link-of)) (not (ebuttons-mouse--held link)))
      (setq unread-command-events
            (nconc unread-command-events
                   (delq nil (list (ebuttons-mouse--entering link column row)
                                   (ebuttons-mouse-movement column row))))))))

(defun ebuttons-mouse-position (position)
  "Return POSITION, a value of `mouse-position', with the place of our pointer."
  (let ((cell (and (ebuttons-link-of) (ebuttons-mouse--cell (ebuttons-link-of)))))
    (if cell (apply #'ebuttons-mouse--locate cell) position)))

(add-hook 'ebuttons-events-waiting-functions #'ebuttons-mouse--hover)
(ebuttons-events-on "button" 'input #'ebuttons-mouse--button)
(ebuttons-events-on "drag" 'input #'ebuttons-mouse--drag)
(ebuttons-link-on "motion" #'ebuttons-mouse--receive-motion)

(provide 'ebuttons-mouse)

;;; ebuttons-mouse.el ends here
