;;; ebuttons-geometry.el --- Keep a frame and its window agreed on size and place  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window has the last word, as a window manager has for a graphical
;; frame.  Lisp's wishes are sent to it, and the frame takes the size
;; that it reports.
;;
;; Natively compiled code may call primitives past their advice.  What
;; it does to a frame's size and parameters is noticed afterwards.

;;; Code:

(require 'ebuttons-font)
(require 'ebuttons-link)
(require 'ebuttons-state)

(defconst ebuttons-geometry--patience 2
  "Seconds to wait for the window to say what became of a wish.")

(defconst ebuttons-geometry--parameters '((left . :left) (top . :top) (fullscreen . :state))
  "The frame parameters that follow the window, and their keys in its reports.")

(ebuttons-link-define-slot ebuttons-geometry--told
  "The window's latest report.")

(ebuttons-link-define-slot ebuttons-geometry--agreed
  "Alist of `ebuttons-geometry--parameters' as we last set them.")

(defun ebuttons-geometry--bar-rows (frame)
  "Return the number of rows that FRAME has beyond its height."
  ;; Unlike these two, `frame-height' already counts a change of size that is pending.
  (- (frame-total-lines frame) (frame-text-lines frame)))

(defun ebuttons-geometry--differs-p (link frame)
  "Return non-nil if FRAME has another size than the window of LINK has reported."
  (let ((told (ebuttons-geometry--told link)))
    (and told (not (and (= (frame-width frame) (plist-get told :columns))
                        (= (+ (frame-height frame) (ebuttons-geometry--bar-rows frame)) (plist-get told :rows)))))))

(defvar ebuttons-geometry--obeying nil
  "Non-nil while a frame is being made to match its window.")

(defun ebuttons-geometry--obey (link &optional before)
  "Make the frame of LINK as its window has last reported.
Parameters that are as in the report BEFORE are left, since they may hold
a wish that has yet to be noticed."
  (let ((frame (ebuttons-link-frame link))
        (told (ebuttons-geometry--told link))
        (ebuttons-geometry--obeying t))
    (pcase-dolist (`(,parameter . ,key) (and told ebuttons-geometry--parameters))
      (let ((value (plist-get told key)))
        (unless (equal value (plist-get before key))
          (setq value (if (stringp value) (and (not (equal value "normal")) (intern value)) value))
          (set-frame-parameter frame parameter value)
          (setf (alist-get parameter (ebuttons-geometry--agreed link)) value))))
    (when (ebuttons-geometry--differs-p link frame)
      (set-frame-size frame (plist-get told :columns)
                      (- (plist-get told :rows) (ebuttons-geometry--bar-rows frame))))))

(defun ebuttons-geometry--receive (link message)
  "Make the frame of LINK match the window's report in MESSAGE."
  (let ((before (ebuttons-geometry--told link)))
    (setf (ebuttons-geometry--told link) message)
    (ebuttons-geometry--obey link before)))

(defun ebuttons-geometry--cells (value frame axis)
  "Return VALUE, a `width' or `height' parameter of FRAME, in cells, or nil.
AXIS is 0 for a width and 1 for a height."
  (let* ((told (ebuttons-geometry--told (ebuttons-link-of frame)))
         (cell (or (nth axis (append (plist-get told :cell) nil)) (nth axis '(8 16))))
         (room (nth axis (append (plist-get told :room) nil))))
    (pcase value
      ((pred natnump) value)
      (`(text-pixels . ,(and (pred natnump) pixels)) (/ pixels cell))
      ((and (pred floatp) (guard room)) (floor (* (min 1 (max 0 value)) room) cell)))))

(defun ebuttons-geometry-grid (parameters frame)
  "Return the properties for the size that PARAMETERS ask of one like FRAME."
  (let ((width (ebuttons-geometry--cells (alist-get 'width parameters) frame 0))
        (height (ebuttons-geometry--cells (alist-get 'height parameters) frame 1)))
    (list :columns (and width (min width 2000))
          :rows (and height (min (+ height (ebuttons-geometry--bar-rows frame)) 1000)))))

(defun ebuttons-geometry--edge (value)
  "Return VALUE, a `left' or `top' parameter, as a part of the space and pixels."
  (let ((edge (pcase value
                ((pred integerp) (cons (if (< value 0) 1000 0) value))
                (`(+ ,(and (pred integerp) pixels)) (cons 0 pixels))
                (`(- ,(and (pred integerp) pixels)) (cons 1000 (- pixels)))
                ('- '(1000 . 0))
                ((pred floatp) (cons (round (* 1000 (min 1 (max 0 value)))) 0)))))
    (and edge (list :permille (car edge) :pixels (max -32000 (min 32000 (cdr edge)))))))

(defun ebuttons-geometry--state (parameters)
  "Return the name of the `fullscreen' state among PARAMETERS, or nil."
  (pcase (assq 'fullscreen parameters)
    ('nil nil)
    (`(,_ . ,(or 'fullboth 'fullscreen)) "fullboth")
    (`(,_ . ,(and (or 'maximized 'fullwidth 'fullheight) state)) (symbol-name state))
    (_ "normal")))

(defun ebuttons-geometry-wish (frame parameters &optional is-initial while-at)
  "Have the window of FRAME follow PARAMETERS, and wait until it has.
IS-INITIAL means that they yield to the command line.  WHILE-AT is a vector
of columns and rows; a size counts only if the window still has those."
  (let* ((link (ebuttons-link-of frame))
         (wish `(,@(ebuttons-geometry-grid parameters frame)
                 :left ,(ebuttons-geometry--edge (alist-get 'left parameters))
                 :top ,(ebuttons-geometry--edge (alist-get 'top parameters))
                 :state ,(ebuttons-geometry--state parameters))))
    (ebuttons-font-set link (list :font (alist-get 'font parameters)) is-initial)
    (when (delq nil (mapcar (lambda (key) (plist-get wish key)) '(:columns :rows :left :top :state)))
      (let ((ebuttons-link-patience ebuttons-geometry--patience))
        (ignore-errors (apply #'ebuttons-link-ask link "place" :isInitial is-initial :whileAt while-at wish))))
    (ebuttons-geometry--obey link)
    (when (eq (alist-get 'visibility parameters) 'icon)
      (ebuttons-link-send link "iconify"))))

(defun ebuttons-geometry-start (frame)
  "Have the window of FRAME, the first of its session, follow the init file."
  (ebuttons-geometry-wish
   frame (append (and (not (frame-parameter frame 'client)) initial-frame-alist)
                 (alist-get 'x window-system-default-frame-alist) default-frame-alist)
   t))

(defun ebuttons-geometry--notice (link)
  "Pass on to LINK any change that native code has made to its frame, unadvised."
  (when (and (ebuttons-geometry--told link) (not (ebuttons-link-starting link)))
    (let ((frame (ebuttons-link-frame link)) changed)
      (when (ebuttons-geometry--differs-p link frame)
        ;; The window reports a new size before it gives it to the terminal.
        (ebuttons-link-drain link))
      (when (ebuttons-geometry--differs-p link frame)
        (setq changed `((width . ,(frame-width frame)) (height . ,(frame-height frame)))))
      (pcase-dolist (`(,parameter . ,value) (ebuttons-geometry--agreed link))
        (unless (equal value (frame-parameter frame parameter))
          (push (cons parameter (frame-parameter frame parameter)) changed)))
      (when changed
        ;; The sizes may differ only because the frame's windows could not shrink further.
        ;; So the wish is void if the user has resized the window meanwhile.
        (let ((told (ebuttons-geometry--told link)))
          (ebuttons-geometry-wish frame changed nil (vector (plist-get told :columns) (plist-get told :rows)))))
      ;; Emacs has drawn the frame at a size that the window did not have.
      (when (assq 'width changed)
        (redraw-frame frame)))))

;;;; Advice

(defun ebuttons-geometry--modify (original frame parameters)
  "Call ORIGINAL with FRAME and PARAMETERS, and have the window follow."
  (prog1 (funcall original frame parameters)
    (when (and (not ebuttons-geometry--obeying) (ebuttons-link-filled-by frame)
               (delq nil (mapcar (lambda (name) (assq name parameters))
                                 '(width height left top fullscreen font visibility))))
      (ebuttons-geometry-wish (or frame (selected-frame)) parameters))))

(defun ebuttons-geometry--set-parameter (original frame parameter value)
  "Have ORIGINAL give FRAME's PARAMETER the VALUE, and have the window follow."
  (ebuttons-geometry--modify (lambda (_ _) (let ((ebuttons-geometry--obeying t))
                                             (funcall original frame parameter value)))
                             frame (list (cons parameter value))))

(defun ebuttons-geometry--resize (frame width height pixelwise)
  "Ask for WIDTH and HEIGHT for FRAME.  Return nil if Emacs is to see to it.
Either may be nil.  With PIXELWISE they are in pixels."
  (cond
   ;; Before Emacs 31, adjust_frame_size in frame.c gives the size to the whole terminal.
   ((ebuttons-link-undrawn-child-p frame))
   ((and (not ebuttons-geometry--obeying) (ebuttons-link-filled-by frame)
         (natnump (or width 0)) (natnump (or height 0)))
    (let* ((frame (or frame (selected-frame)))
           ;; Emacs counts a terminal's cells as pixels, and Lisp may give its figures back.
           (unit (lambda (length) (if (and pixelwise length (>= length 200)) (cons 'text-pixels length) length))))
      (ebuttons-geometry-wish frame `((width . ,(funcall unit width)) (height . ,(funcall unit height)))))
    t)))

(defun ebuttons-geometry--set-size (original frame width height &optional pixelwise)
  "Size the window of FRAME, or call ORIGINAL with WIDTH, HEIGHT and PIXELWISE."
  (unless (ebuttons-geometry--resize frame width height pixelwise)
    (funcall original frame width height pixelwise)))

(defun ebuttons-geometry--set-width (original frame width &optional pretend pixelwise)
  "Size the window of FRAME, or call ORIGINAL with WIDTH, PRETEND and PIXELWISE."
  (unless (ebuttons-geometry--resize frame width nil pixelwise)
    (funcall original frame width pretend pixelwise)))

(defun ebuttons-geometry--set-height (original frame height &optional pretend pixelwise)
  "Size the window of FRAME, or call ORIGINAL with HEIGHT, PRETEND and PIXELWISE."
  (unless (ebuttons-geometry--resize frame nil height pixelwise)
    (funcall original frame height pretend pixelwise)))

(defun ebuttons-geometry--set-position (original frame x y)
  "Call ORIGINAL, and move the window of FRAME to X and Y."
  (prog1 (funcall original frame x y)
    (when (ebuttons-link-filled-by frame)
      (ebuttons-geometry-wish (or frame (selected-frame)) `((left . ,x) (top . ,y))))))

(defun ebuttons-geometry--iconify (original &optional frame)
  "Iconify the window of FRAME or, if it fills none, call ORIGINAL."
  (if (ebuttons-link-filled-by frame)
      (ignore (ebuttons-link-send (ebuttons-link-of frame) "iconify"))
    (funcall original frame)))

(defun ebuttons-geometry--notice-settings (original)
  "Call ORIGINAL, and let nothing come of the geometry given there.
That is left to `ebuttons-geometry-start', which minds the command line."
  (let ((ebuttons-geometry--obeying t))
    (funcall original))
  (when (ebuttons-link-of)
    (ebuttons-geometry--obey (ebuttons-link-of))))

(defvar desktop-restore-frames)
(defvar desktop-saved-frameset)

(defun ebuttons-geometry--restoring-p (original)
  "Return what ORIGINAL would, were a window of ours a graphical display."
  (or (funcall original) (and (ebuttons-link-of) desktop-restore-frames desktop-saved-frameset t)))

(defun ebuttons-geometry--restore (original parameters state filters onscreen &rest more)
  "Have ORIGINAL restore a frame by PARAMETERS, STATE, FILTERS, ONSCREEN and MORE.
The window keeps itself on the screen, which Emacs takes to be the terminal."
  (if (not (ebuttons-link-of))
      (apply original parameters state filters onscreen more)
    (let ((frame (apply original parameters state filters nil more))
          (before (assq-delete-all 'font (copy-alist parameters))))
      (when (ebuttons-link-filled-by frame)
        (ebuttons-geometry-wish frame before))
      frame)))

(defun ebuttons-geometry--greet (link)
  "Forget what LINK, which has just connected, reported before."
  (setf (ebuttons-geometry--told link) nil))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-geometry--greet)
(add-hook 'ebuttons-state-functions #'ebuttons-geometry--notice)
(ebuttons-link-on "geometry" #'ebuttons-geometry--receive t)

(provide 'ebuttons-geometry)

;;; ebuttons-geometry.el ends here
