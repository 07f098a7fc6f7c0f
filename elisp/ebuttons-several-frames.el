;;; ebuttons-several-frames.el --- Give each frame a window of its own  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A new frame is on a new terminal, which a new window shows.  Emacs
;; keeps terminals apart, as if each had another user at it.  Here they
;; are made to act like the frames of one graphical display.
;;
;; This file is loaded for the second frame.

;;; Code:

(require 'ebuttons-lazy)
(require 'ebuttons-lock)
(require 'ebuttons-terminal)

(ebuttons-lazy-require 'ebuttons-foreground)

(defconst ebuttons-several-frames--shared '(input-decode-map local-function-key-map keyboard-translate-table)
  "The variables of a terminal that the init file has set for the first alone.")

(defvar ebuttons-several-frames--selected nil
  "The frame that was selected, or had a selected child, when Emacs was last idle.")

(defvar ebuttons-several-frames--entered nil
  "The frame whose window has got the keyboard, until that is acted on.")

(defvar ebuttons-several-frames--idle-timer nil
  "The timer that looks after the selected frame and the lock.")

(defun ebuttons-several-frames--join (parent token)
  "Link the selected terminal to a window beside PARENT's, which expects TOKEN."
  (let ((link (ebuttons-link-open (ebuttons-link-socket parent) token (frame-terminal))))
    (ebuttons-font-inherit link parent)
    (ebuttons-terminal-join link (ebuttons-cues-enabled parent))
    link))

(defun ebuttons-several-frames-make (create parameters)
  "Have CREATE make a frame with PARAMETERS, on the terminal of a new window."
  (let* ((parent (ebuttons-link-of))
         (parameters (append parameters (alist-get 'x window-system-default-frame-alist)))
         (answer (apply #'ebuttons-link-ask parent "open-window"
                        (ebuttons-geometry-grid parameters (ebuttons-link-frame parent))))
         (shared (mapcar #'symbol-value ebuttons-several-frames--shared))
         (frame (funcall create `((tty . ,(or (plist-get answer :device)
                                              (error "Cannot open a window: %s" (plist-get answer :error))))
                                  (tty-type . ,(tty-type))
                                  (environment . ,(frame-parameter (ebuttons-link-frame parent) 'environment))
                                  ,@(assq-delete-all 'terminal (copy-alist parameters))))))
    (setq ebuttons-several-frames--selected (ebuttons-link-frame parent))
    (with-selected-frame frame
      (let ((link (ebuttons-several-frames--join parent (plist-get answer :token))))
        (dolist (variable ebuttons-several-frames--shared)
          (set variable (pop shared)))
        (ebuttons-terminal-finish link)))
    (ebuttons-several-frames--follow-links)
    (when this-command
      (ebuttons-lock-note-command))
    (ebuttons-geometry-wish frame parameters)
    frame))

(defun ebuttons-several-frames-rejoin (frames)
  "Link FRAMES, which have outlived their windows, to new ones.
They are an alist of frames and tokens: see `ebuttons-remote-start-over'."
  (let ((parent (ebuttons-link-of)))
    (pcase-dolist (`(,frame . ,token) frames)
      (when (frame-live-p frame)
        (with-selected-frame frame
          (ebuttons-terminal-finish (ebuttons-several-frames--join parent token))
          (redraw-frame))))
    (setq ebuttons-several-frames--selected (selected-frame))
    (ebuttons-several-frames--follow-links)
    (ebuttons-link-send parent "raise")))

;;;; Going from frame to frame

(defun ebuttons-several-frames--ring (frame)
  "Return the frames in the windows that FRAME's is among, from the next to FRAME."
  (let* ((frames (mapcan (lambda (link)
                           (filtered-frame-list (lambda (other) (eq (ebuttons-link-of other) link))))
                         (reverse (ebuttons-lock-siblings (ebuttons-link-of frame)))))
         (rest (memq frame frames)))
    (append (cdr rest) (butlast frames (length rest)) (list frame))))

(defun ebuttons-several-frames--neighbour (frame count &optional visible)
  "Return the frame that is COUNT places on from FRAME, of the VISIBLE or of all."
  (let ((ring (delq nil (mapcar (lambda (other)
                                  (and (or (eq other frame)
                                           (and (not (frame-parameter other 'no-other-frame))
                                                (or (not visible) (frame-visible-p other))))
                                       other))
                                (ebuttons-several-frames--ring frame)))))
    (nth (mod (1- count) (length ring)) ring)))

(defun ebuttons-several-frames--among-others-p (frame)
  "Return non-nil if FRAME is in one of several windows."
  (let ((link (and (or (null frame) (frame-live-p frame)) (ebuttons-link-of frame))))
    (and link (cdr (ebuttons-lock-siblings link)))))

(defun ebuttons-several-frames--other (original count)
  "Select the frame that is COUNT places on.  Elsewhere, call ORIGINAL."
  (if (ebuttons-several-frames--among-others-p nil)
      (select-frame-set-input-focus (ebuttons-several-frames--neighbour (selected-frame) count t))
    (funcall original count)))

(defun ebuttons-several-frames--next (original &optional frame minibuffer)
  "Return the frame after FRAME.  Elsewhere, ask ORIGINAL with MINIBUFFER."
  (if (and (ebuttons-several-frames--among-others-p frame) (not (windowp minibuffer)))
      (ebuttons-several-frames--neighbour (or frame (selected-frame)) 1)
    (funcall original frame minibuffer)))

(defun ebuttons-several-frames--previous (original &optional frame minibuffer)
  "Return the frame before FRAME.  Elsewhere, ask ORIGINAL with MINIBUFFER."
  (if (and (ebuttons-several-frames--among-others-p frame) (not (windowp minibuffer)))
      (ebuttons-several-frames--neighbour (or frame (selected-frame)) -1)
    (funcall original frame minibuffer)))

(defun ebuttons-several-frames--delete-others (original &optional frame iconify)
  "Delete or ICONIFY the siblings of FRAME in all our windows, or call ORIGINAL."
  (if (ebuttons-several-frames--among-others-p frame)
      (dolist (other (butlast (ebuttons-several-frames--ring (or frame (selected-frame)))))
        (when (and (frame-live-p other)
                   (eq (ebuttons-child-frames-parent other) (ebuttons-child-frames-parent frame)))
          (funcall (if iconify #'iconify-frame #'delete-frame) other)))
    (funcall original frame iconify)))

(defun ebuttons-several-frames--reuse (original buffer alist)
  "Have ORIGINAL find a window with BUFFER by ALIST, in our other windows too.
To Emacs, \"all visible frames\" are those of one terminal."
  (let ((frames (alist-get 'reusable-frames alist (and pop-up-frames 0))))
    (or (funcall original buffer alist)
        (and (memq frames '(visible 0)) (ebuttons-several-frames--among-others-p nil)
             (catch 'found
               (dolist (frame (butlast (ebuttons-several-frames--ring (selected-frame))))
                 (when (and (ebuttons-link-filled-by frame) (get-buffer-window buffer frame))
                   (throw 'found (funcall original buffer `((reusable-frames . ,frame) ,@alist))))))))))

(defun ebuttons-several-frames--note-focus ()
  "Note if the selected frame, whose focus has changed, has got the keyboard."
  (when (and (ebuttons-link-of) (eq (frame-focus-state) t))
    (setq ebuttons-several-frames--entered (selected-frame))))

(defun ebuttons-several-frames--follow-focus (link)
  "Select the frame of LINK if its window has just got the keyboard."
  (let ((frame (ebuttons-link-frame link)))
    (when (eq frame ebuttons-several-frames--entered)
      (setq ebuttons-several-frames--entered nil)
      (when (and (eq (frame-focus-state frame) t) (not (eq link (ebuttons-link-of))) (not this-command))
        (ebuttons-lock-switch-to frame)))))

(defun ebuttons-several-frames--follow-selection ()
  "Give the keyboard to the window of a frame that Lisp has selected."
  (let ((frame (ebuttons-child-frames-root nil)) (before ebuttons-several-frames--selected))
    (unless (eq frame before)
      (setq ebuttons-several-frames--selected frame)
      (when (ebuttons-link-of)
        (when (and (frame-live-p before) (ebuttons-link-of before))
          (setq last-kbd-macro (with-selected-frame before last-kbd-macro)))
        (unless (or (eq frame ebuttons-lock-switched)
                    (and (frame-live-p last-event-frame) (eq frame (ebuttons-child-frames-root last-event-frame))))
          (ebuttons-link-send (ebuttons-link-of) "raise")))
      (setq ebuttons-lock-switched nil))))

(defun ebuttons-several-frames--idle ()
  "Catch up with what the last command has done."
  (ebuttons-several-frames--follow-selection)
  (ebuttons-lock-follow))

(defun ebuttons-several-frames--follow-links ()
  "Keep our hooks and advice for just as long as there are several windows."
  (let ((on (cdr (delq nil (mapcar #'ebuttons-link-terminal ebuttons-link-all)))))
    (when ebuttons-several-frames--idle-timer
      (cancel-timer ebuttons-several-frames--idle-timer))
    (setq ebuttons-several-frames--idle-timer (and on (run-with-idle-timer 0 t #'ebuttons-several-frames--idle)))
    (funcall (if on #'add-hook #'remove-hook) 'ebuttons-events-waiting-functions #'ebuttons-several-frames--follow-focus)
    (if on
        (add-function :after after-focus-change-function #'ebuttons-several-frames--note-focus)
      (remove-function after-focus-change-function #'ebuttons-several-frames--note-focus))
    (ebuttons-lock-watch on)
    (ebuttons-advice-set 'several-frames on)))

(defun ebuttons-several-frames--recover ()
  "Go on after the loss of a terminal, which Emacs may have been reading.
If so, read_key_sequence in keyboard.c drops the next event."
  (when (and (ebuttons-link-of) (not this-command))
    (push (list 'switch-frame (selected-frame)) unread-command-events))
  (ebuttons-several-frames--idle))

(defun ebuttons-several-frames--closed (link)
  "Follow the closing of LINK."
  (ebuttons-several-frames--follow-links)
  (when (ebuttons-link-terminal link)
    (run-at-time 0 nil #'ebuttons-several-frames--recover)))

(add-hook 'ebuttons-link-close-functions #'ebuttons-several-frames--closed)

(provide 'ebuttons-several-frames)

;;; ebuttons-several-frames.el ends here
