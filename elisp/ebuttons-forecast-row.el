;;; ebuttons-forecast-row.el --- How the text round point is laid out  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The part of the forecast that is about the row of the screen on which
;; point is: which of its text moves along with typing, and how far the
;; cursor can go before overlays or wrapping make the outcome uncertain.

;;; Code:

(eval-when-compile (require 'cl-lib))

(cl-defstruct (ebuttons-forecast-row (:constructor ebuttons-forecast-row--make) (:copier nil))
  "What is known of the row of point."
  (properties nil :documentation "Its properties in the forecast.")
  (special nil :documentation "The characters that would not simply appear in it.")
  (unsure nil :documentation "Non-nil if only trying shows where a letter will appear."))

(defconst ebuttons-forecast-row--reach 200
  "How many characters are looked at, besides a window's width of them.")

(defconst ebuttons-forecast-row--longest 4000
  "Beyond this many characters into a wrapped line, finding the row is too slow.")

(defconst ebuttons-forecast-row--right-to-left "\u0590-\u08ff\u200f\u202a-\u202e\ufb1d-\ufefc"
  "Characters that change the order of those near them.")

(defconst ebuttons-forecast-row--plain
  (concat "^\0-\37\177-\u009f\u0300-\u036f\u200b-\u200e\ufeff" ebuttons-forecast-row--right-to-left)
  "The characters that simply take their cells from left to right.")

(defun ebuttons-forecast-row--doubt ()
  "Give up on the row."
  (throw 'ebuttons-forecast-row nil))

;;;; The window

(defun ebuttons-forecast-row--truncated-p ()
  "Return non-nil if the selected window does not wrap its lines."
  (or truncate-lines (> (window-hscroll) 0) (truncated-partial-width-window-p)))

(defun ebuttons-forecast-row--covered ()
  "Return the rows of the selected frame that child frames and their borders cover."
  (let (rows)
    (dolist (frame (frame-list) (vconcat rows))
      (when (and (frame-parent frame) (frame-visible-p frame) (frame-ancestor-p (selected-frame) frame))
        (let ((top 0) (inner frame)
              (border (if (frame-parameter frame 'undecorated) 0 1)))
          (while (frame-parent inner)
            (setq top (+ top (cdr (frame-position inner))) inner (frame-parent inner)))
          (setq rows (nconc (number-sequence (- top border) (+ top (frame-native-height frame) border -1))
                            rows)))))))

(defun ebuttons-forecast-row--counter-width ()
  "Return the width of what overlays put before the prompt of a minibuffer.
That is a count of completions, as in Vertico, which is no part of a guess."
  (if (and (minibufferp) (< (point-max) (/ (window-body-width) 2)))
      (apply #'+ (mapcar (lambda (found) (if (= (car found) (point-min)) (string-width (nth 1 found)) 0))
                         (ebuttons-forecast-row--strings (point-min) (point-min))))
    0))

(defun ebuttons-forecast-row-columns ()
  "Return the forecast's properties that say where a guess may be drawn."
  (let ((edges (window-inside-edges))
        (margin (if (ebuttons-forecast-row--truncated-p) hscroll-margin 0)))
    (list :left (+ (nth 0 edges) (line-number-display-width t) (ebuttons-forecast-row--counter-width)
                   (if (> (window-hscroll) 0) (1+ margin) 0))
          :right (1- (nth 2 edges))
          :margin margin
          :coveredRows (ebuttons-forecast-row--covered))))

;;;; What is shown in place of the text, or among it

(defun ebuttons-forecast-row--strings (from to)
  "Return the strings that overlays show from FROM to TO, both included.
Each is a list (POSITION STRING OVERLAY), and they are in order of position."
  (let (found)
    (dolist (overlay (overlays-in (max (point-min) (1- from)) (min (point-max) (1+ to))))
      (when (memq (overlay-get overlay 'window) (list nil (selected-window)))
        (dolist (side '(before-string after-string))
          (let ((string (overlay-get overlay side))
                (position (if (eq side 'before-string) (overlay-start overlay) (overlay-end overlay))))
            (when (and (stringp string) (> (length string) 0) (<= from position to))
              (push (list position string overlay) found))))))
    (sort found #'car-less-than-car)))

(defun ebuttons-forecast-row--replacement (display)
  "Return the string that the property DISPLAY puts in place of text, or nil."
  (pcase display
    ((or 'nil `(,(or 'raise 'height) . ,_)) nil)
    ((pred stringp) (if (text-property-not-all 0 (length display) 'display nil display)
                        (ebuttons-forecast-row--doubt)
                      display))
    (`(,(or 'left-fringe 'right-fringe `(margin ,(or 'left-margin 'right-margin))) . ,_) "")
    (`(space :width ,(and (pred natnump) width)) (make-string (min width 1000) ?\s))
    ;; Such as `:align-to', after which text stays where it is.
    (_ (ebuttons-forecast-row--doubt))))

(defun ebuttons-forecast-row--shown (object from to)
  "Return what is shown for OBJECT from FROM to TO.
OBJECT is a string, or the selected window for the text of its buffer."
  (let ((string (and (stringp object) object)) parts was-hidden)
    (while (< from to)
      (let ((hidden (invisible-p (get-char-property from 'invisible object)))
            (display (get-char-property from 'display object))
            (next (min (next-single-char-property-change from 'invisible string to)
                       (next-single-char-property-change from 'display string to))))
        (push (cond (hidden (if (or (eq hidden t) was-hidden) "" "..."))
                    ((ebuttons-forecast-row--replacement display))
                    (string (substring string from next))
                    (t (buffer-substring from next)))
              parts)
        (setq from next was-hidden hidden)))
    (apply #'concat (nreverse parts))))

(defun ebuttons-forecast-row--rest (strings limit)
  "Return what is shown from the cursor to the end of the line, or to LIMIT.
STRINGS are those of the overlays there."
  (let ((from (point)) parts)
    (pcase-dolist (`(,position ,string) strings)
      ;; The cursor stands after a string at point, unless the string asks for it.
      (when (or (> position (point))
                (and (= position (point)) (get-text-property 0 'cursor string)))
        (push (ebuttons-forecast-row--shown (selected-window) from position) parts)
        (push (ebuttons-forecast-row--shown string 0 (or (string-search "\n" string) (length string))) parts)
        (when (string-search "\n" string)
          (push "\n" parts))
        (setq from position)))
    (push (ebuttons-forecast-row--shown (selected-window) from limit) parts)
    (let ((rest (apply #'concat (nreverse parts))))
      (substring rest 0 (string-search "\n" rest)))))

(defun ebuttons-forecast-row--display-table ()
  "Return the display table of the selected window, if it has one."
  (or (window-display-table) buffer-display-table standard-display-table))

(defun ebuttons-forecast-row--redrawn ()
  "Return the characters that the display table has other glyphs for."
  (let ((table (ebuttons-forecast-row--display-table)) chars)
    (when table
      ;; A table that changes plain letters, even by its default, is a mask.
      (when (aref table ?e)
        (ebuttons-forecast-row--doubt))
      (map-char-table (lambda (key _)
                        (pcase-let ((`(,first . ,last) (if (consp key) key (cons key key))))
                          (when (> (- last first) 256)
                            (ebuttons-forecast-row--doubt))
                          (setq chars (nconc (number-sequence first last) chars))))
                      table))
    chars))

(defun ebuttons-forecast-row--end-mark ()
  "Return the width of the display table's mark for the end of a line."
  (let* ((table (ebuttons-forecast-row--display-table))
         (glyphs (and table (char-after (line-end-position)) (aref table ?\n))))
    (max 0 (1- (length glyphs)))))

;;;; How far the cursor can go

(defun ebuttons-forecast-row--plain-until (limit)
  "Return how far towards LIMIT the text next to point is shown just as it is."
  (let ((forward (> limit (point))))
    (save-excursion
      (funcall (if forward #'skip-chars-forward #'skip-chars-backward) ebuttons-forecast-row--plain limit)
      (setq limit (point)))
    (dolist (property '(display invisible composition read-only cursor-intangible field) limit)
      (unless (= limit (point))
        (setq limit (cond
                     ((get-char-property (if forward (point) (1- (point))) property) (point))
                     (forward (next-single-char-property-change (point) property nil limit))
                     (t (previous-single-char-property-change (point) property nil limit))))))))

(defun ebuttons-forecast-row--disguised-p (position)
  "Return non-nil if the character at POSITION is not shown as itself."
  (and (<= (point-min) position) (< position (point-max))
       (or (get-char-property position 'display) (get-char-property position 'composition)
           (invisible-p position))))

(defun ebuttons-forecast-row--wide-p (text)
  "Return non-nil if TEXT has wide characters, which make word wrap uncertain.
If one lies across the edge, display_line in xdisp.c (Emacs 28) breaks the
row there, and not at the last space."
  (> (string-width text) (length text)))

(defun ebuttons-forecast-row--head-end ()
  "If point's row continues another, return the end of what might move up to that.
That is its first word under word wrap, and otherwise its first character."
  (unless (ebuttons-forecast-row--truncated-p)
    (when (> (- (point) (line-beginning-position)) ebuttons-forecast-row--longest)
      (ebuttons-forecast-row--doubt))
    (let ((origin (point)) (line-start (line-beginning-position)))
      (save-excursion
        (vertical-motion 0)
        (cond ((<= (point) line-start) nil)
              ((>= (point) origin) (ebuttons-forecast-row--doubt))
              ((not word-wrap) (1+ (point)))
              ;; Some characters may not begin a row, and take their neighbour along.
              ((and word-wrap-by-category (looking-at "[^ \n]*?\\c|..?"))
               (if (< origin (match-end 0)) (ebuttons-forecast-row--doubt) (match-end 0)))
              ;; The row above is full to its edge, so no word can move up.
              ((not (memq (char-before) '(?\s ?\t))) (1+ (point)))
              (t (looking-at " *[^ \n]*")
                 (when (and (< origin (match-end 0)) (ebuttons-forecast-row--wide-p (match-string 0)))
                   (ebuttons-forecast-row--doubt))
                 (match-end 0)))))))

(defun ebuttons-forecast-row--breaks (rest)
  "Return the widths of those beginnings of REST after which word wrap may break."
  (let ((from 0) (width 0) breaks)
    (unless (or (ebuttons-forecast-row--wide-p rest)
                (and word-wrap-by-category (string-match-p "\\c|" rest)))
      (while (and (< width (window-body-width)) (string-match " +" rest from))
        (setq width (+ width (string-width rest from (match-end 0))) from (match-end 0))
        (when (< from (length rest))
          (push width breaks))))
    (vconcat (nreverse breaks))))

(defun ebuttons-forecast-row--erasable (start)
  "Return how many characters back to START Backspace would simply delete."
  (max 0 (- (point) (max start (save-excursion (forward-line 0) (skip-chars-forward " \t") (point))))))

(defun ebuttons-forecast-row--mind-indicator (properties)
  "Return the forecast's PROPERTIES, limited by the indicator of the fill column.
No guess may uncover that, as the window has no picture of it."
  (let* ((column (and display-fill-column-indicator
                      (if (natnump display-fill-column-indicator-column)
                          display-fill-column-indicator-column
                        fill-column)))
         (tail (plist-get properties :tail))
         (beyond (and column (- (+ (current-column) tail) column))))
    (cond ((not column) properties)
          ((>= beyond 0)
           (plist-put properties :erasable (min (plist-get properties :erasable) (/ (max 0 (1- beyond)) 2))))
          ;; A last line with no newline has it only while its text ends just there.
          ((= (line-end-position) (point-max))
           (plist-put properties :margin
                      (max (plist-get properties :margin)
                           (- (plist-get properties :right) (plist-get properties :left) column (- tail)))))
          (t properties))))

(defun ebuttons-forecast-row--describe ()
  "Return the description of the row of point."
  (let* ((reach (+ ebuttons-forecast-row--reach (window-body-width)))
         (from (max (line-beginning-position) (- (point) reach)))
         (to (min (line-end-position) (+ (point) reach)))
         (strings (ebuttons-forecast-row--strings from to))
         ;; A fold may begin with the newline, and show its dots there.
         (is-folded (and (< to (point-max)) (invisible-p to)))
         (rest (ebuttons-forecast-row--rest strings (if is-folded (1+ to) to)))
         (tail (+ (string-width rest) (if is-folded 0 (ebuttons-forecast-row--end-mark))))
         (head-end (ebuttons-forecast-row--head-end))
         (start (max (ebuttons-forecast-row--plain-until from) (min (point) (or head-end from))))
         (end (ebuttons-forecast-row--plain-until to))
         (unsure (or (ebuttons-forecast-row--disguised-p (point))
                     (ebuttons-forecast-row--disguised-p (1- (point))))))
    ;; What stands after a tab would not move along with the rest.
    (when (or (string-search "\t" rest)
              (and (< to (line-end-position)) (< tail (window-body-width)))
              (not (eq (current-bidi-paragraph-direction) 'left-to-right))
              (string-match-p (concat "[" ebuttons-forecast-row--right-to-left "]")
                              (concat (buffer-substring-no-properties from (point)) rest)))
      (ebuttons-forecast-row--doubt))
    ;; At the edge of a field or of hidden text, a letter may already be part of that.
    (when (< (point) end to)
      (setq end (1- end)))
    (when (and (< from start (point))
               (or (bound-and-true-p widget-field-list) (ebuttons-forecast-row--disguised-p (1- start))))
      (setq start (1+ start)))
    ;; Lisp cannot ask on which side of an overlay's string a new letter will go.
    (pcase-dolist (`(,position ,_ ,overlay) strings)
      (cond ((< position (point)) (setq start (max start (1+ position))))
            ((> position (point)) (setq end (min end (1- position))))
            (t (setq unsure t end (point))
               (when (< (overlay-start overlay) (overlay-end overlay))
                 (setq start (point))))))
    (ebuttons-forecast-row--make
     :unsure unsure
     ;; A space would split the first word, whose front might then fit on the row above.
     :special (append (and head-end (> head-end (point)) '(?\s)) (ebuttons-forecast-row--redrawn))
     :properties (ebuttons-forecast-row--mind-indicator
                  `(,@(ebuttons-forecast-row-columns)
                    :before ,(- (point) start) :after ,(- end (point)) :tail ,tail
                    :erasable ,(ebuttons-forecast-row--erasable start)
                    :breaks ,(and word-wrap (not (ebuttons-forecast-row--truncated-p))
                                  (ebuttons-forecast-row--breaks rest)))))))

(defun ebuttons-forecast-row ()
  "Return the description of the row of point, or nil if typing in it is uncertain."
  (catch 'ebuttons-forecast-row
    (save-match-data (ebuttons-forecast-row--describe))))

(provide 'ebuttons-forecast-row)

;;; ebuttons-forecast-row.el ends here
