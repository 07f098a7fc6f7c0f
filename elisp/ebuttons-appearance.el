;;; ebuttons-appearance.el --- Tell the window about colours, title, cursor and widths  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What graphical Emacs would tell the window system itself.

;;; Code:

(require 'ebuttons-link)
(require 'ebuttons-state)

(ebuttons-link-define-slot ebuttons-appearance--cursor-colors
  "The cursor's face colour, frame parameter and colour in force, as last seen.")

(ebuttons-link-define-slot ebuttons-appearance--background
  "Whether the window's own background is `dark' or `light', once it has said.")

(ebuttons-link-define-slot ebuttons-appearance--sent-widths
  "A copy of the `char-width-table' that the window was last sent.")

(defun ebuttons-appearance--color (name frame)
  "Return the colour NAME on FRAME as a number, or nil if it is the terminal's own."
  (let ((rgb (and (stringp name) (not (string-prefix-p "unspecified" name))
                  (color-values name frame))))
    (and rgb (logior (ash (ash (nth 0 rgb) -8) 16) (logand (nth 1 rgb) #xff00) (ash (nth 2 rgb) -8)))))

(defun ebuttons-appearance--cursor (frame)
  "Return the properties that give the shape and the size of FRAME's cursor."
  (let ((type (buffer-local-value 'cursor-type (window-buffer (frame-selected-window frame)))))
    (when (eq type t)
      (setq type (or (frame-parameter frame 'cursor-type) 'box)))
    (list :cursor (pcase (if (consp type) (car type) type)
                    ('nil "none") ('bar "bar") ('hbar "underline") ((or 'box 't) "box") (_ "hollow"))
          :cursorSize (and (natnump (cdr-safe type)) (min (cdr type) 1000)))))

(defun ebuttons-appearance--blinking ()
  "Return how the cursor blinks, or nil if it does not."
  (and blink-cursor-mode (numberp blink-cursor-delay) (numberp blink-cursor-interval)
       (list :delay (round (* 1000 (min blink-cursor-delay 3600)))
             :interval (round (* 1000 (min blink-cursor-interval 3600)))
             :blinks (and (natnump blink-cursor-blinks) (< 0 blink-cursor-blinks 1000000) blink-cursor-blinks))))

(defun ebuttons-appearance--cursor-color (link frame)
  "Return the name of the cursor's colour on FRAME, which LINK serves.
On a terminal, the face and `set-cursor-color' do not keep each other up
to date, so whichever of them changed last counts."
  (pcase-let ((face (face-background 'cursor frame t))
              (parameter (frame-parameter frame 'cursor-color))
              (`(,old-face ,old-parameter ,color) (ebuttons-appearance--cursor-colors link)))
    (cond ((not (equal parameter old-parameter)) (setq color (or parameter face)))
          ((not (equal face old-face)) (setq color face)))
    (setf (ebuttons-appearance--cursor-colors link) (list face parameter color))
    color))

(defun ebuttons-appearance--title (frame)
  "Return the title that FRAME would have in a window system."
  (substring-no-properties
   (or (frame-parameter frame 'title)
       (and (frame-parameter frame 'explicit-name) (frame-parameter frame 'name))
       (format-mode-line frame-title-format 0 (frame-selected-window frame)
                         (window-buffer (if (window-minibuffer-p (frame-selected-window frame))
                                            (get-mru-window frame t)
                                          (frame-selected-window frame)))))))

(defun ebuttons-appearance--match-background-mode (link frame)
  "Make the faces of FRAME suit the background of its theme, or of LINK."
  (let* ((rgb (ebuttons-appearance--color (face-background 'default frame) frame))
         (dark (if rgb
                   (color-dark-p (mapcar (lambda (shift) (/ (logand (ash rgb shift) 255) 255.0))
                                         '(-16 -8 0)))
                 (eq (ebuttons-appearance--background link) 'dark)))
         (mode (if dark 'dark 'light)))
    (unless (or frame-background-mode (eq mode (frame-parameter frame 'background-mode))
                (not (or rgb (ebuttons-appearance--background link))))
      (set-terminal-parameter frame 'background-mode mode)
      (frame-set-background-mode frame)
      (set-terminal-parameter frame 'background-mode nil))))

(defun ebuttons-appearance-widths ()
  "Return first, last and width for each run of characters not one cell wide."
  (let (runs)
    (map-char-table (lambda (range width)
                      (unless (eq width 1)
                        (setq runs (nconc (list width (if (consp range) (cdr range) range)
                                                (if (consp range) (car range) range))
                                          runs))))
                    (ebuttons-appearance--flat-width-table))
    (vconcat (nreverse runs))))

(defun ebuttons-appearance--flat-width-table ()
  "Return the widths in force as one table.  A CJK language has one more in front."
  (if (not (char-table-parent char-width-table))
      char-width-table
    (let ((flat (make-char-table nil)) (table char-width-table) tables)
      (while table
        (push (copy-sequence table) tables)
        (set-char-table-parent (car tables) nil)
        (setq table (char-table-parent table)))
      (dolist (layer tables flat)
        (map-char-table (lambda (range width) (set-char-table-range flat range width)) layer)))))

(defun ebuttons-appearance--send-widths (link)
  "Send LINK the widths of characters, if they have changed."
  (unless (equal char-width-table (ebuttons-appearance--sent-widths link))
    (setf (ebuttons-appearance--sent-widths link) (copy-sequence char-width-table))
    (ebuttons-link-send link "widths" :ranges (ebuttons-appearance-widths))))

(defun ebuttons-appearance-report (link)
  "Send LINK what has changed in the look of its frame."
  (let ((frame (ebuttons-link-frame link)))
    (when (ebuttons-link-terminal link)
      (ebuttons-appearance--match-background-mode link frame)
      (ebuttons-appearance--send-widths link)
      (apply #'ebuttons-state-send-if-changed
             link "frame" :title (ebuttons-appearance--title frame) :blinking (ebuttons-appearance--blinking)
             :cursorColor (ebuttons-appearance--color (ebuttons-appearance--cursor-color link frame) frame)
             (ebuttons-appearance--cursor (ebuttons-link-selected-frame link))))
    (ebuttons-state-send-if-changed
     link "theme"
     :foreground (ebuttons-appearance--color (face-foreground 'default frame) frame)
     :background (ebuttons-appearance--color (face-background 'default frame) frame)
     :accent (and custom-enabled-themes
                  (ebuttons-appearance--color (face-foreground 'link frame t) frame)))))

(defun ebuttons-appearance--receive-background (link message)
  "Note from MESSAGE whether the window of LINK has a dark background of its own."
  (setf (ebuttons-appearance--background link) (if (plist-get message :dark) 'dark 'light)))

(defun ebuttons-appearance--greet (link)
  "Have LINK, which has just connected, sent the widths again."
  (setf (ebuttons-appearance--sent-widths link) nil))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-appearance--greet)
(add-hook 'ebuttons-state-functions #'ebuttons-appearance-report)
(ebuttons-link-on "redraw" (lambda (link _) (redraw-frame (ebuttons-link-frame link))))
(ebuttons-link-on "background" #'ebuttons-appearance--receive-background)

(provide 'ebuttons-appearance)

;;; ebuttons-appearance.el ends here
