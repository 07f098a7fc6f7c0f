;;; ebuttons-host-picture.el --- A terminal's output that waits for the line  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Output goes to the window one redisplay at a time, while the line has
;; room.  When more has piled up than one whole picture would take, Emacs
;; is asked to draw that picture, and it replaces the pile.  If Emacs is
;; too busy to do so, the pile is sent after all.

;;; Code:

(eval-when-compile (require 'cl-lib))

(defconst ebuttons-host-picture--most (* 4 1024 1024)
  "A pile of this many bytes is dropped, even before there is a new picture.")

(defconst ebuttons-host-picture--longest-update 32768
  "So many bytes of one redisplay are sent together, whatever room there is.")

(defconst ebuttons-host-picture-patience 0.04
  "For how many seconds the line is kept free for a picture that was asked for.")

(defconst ebuttons-host-picture--start "\e]7772;start\a"
  "What `ebuttons-remote-draw-whole' prints ahead of a picture.")

(defconst ebuttons-host-picture--end "\e]7772;end\a"
  "What it prints after one.")

(defconst ebuttons-host-picture--cursor "\e\\[\\?[0-9;]*25"
  "Followed by l or h, this hides or shows the cursor, round each redisplay.")

(defconst ebuttons-host-picture--lasting
  "\e\\][^\a\e]*\\(?:\a\\|\e\\\\\\)\\|\e\\[\\(?:[?>][0-9;]*[a-z]\\|[0-9]* q\\|0?c\\)\\|\a"
  "Matches output that drawing again does not make up for.
That is a title, a report, a mode, a question or the bell.")

(defconst ebuttons-host-picture--most-lasting 64
  "How many different pieces of such output are kept.")

(defconst ebuttons-host-picture--reset "\x18\e[r\e[4l\e[m"
  "Ends whatever sequence, region, insertion or colour a cut has left in force.")

(cl-defstruct (ebuttons-host-picture (:constructor ebuttons-host-picture--make) (:copier nil))
  "What a terminal has printed and its window has not been sent."
  (buffer nil :documentation "Those bytes.")
  (whole 0 :documentation "How many at their start are a new picture, which goes in one packet.")
  (worth 0 :documentation "How many bytes the latest such picture had.")
  (asked-at nil :documentation "When Emacs was asked for a picture that has not come.")
  (is-lost nil :documentation "Non-nil if output was dropped and no picture has been asked for.")
  (overdraft 0 :documentation "How much more of an unfinished redisplay may go without room."))

(defun ebuttons-host-picture ()
  "Return a picture that has no output."
  (with-current-buffer (generate-new-buffer " *picture*" t)
    (set-buffer-multibyte nil)
    (ebuttons-host-picture--make :buffer (current-buffer))))

(defun ebuttons-host-picture-free (picture)
  "Let go of the memory of PICTURE, which stays empty."
  (kill-buffer (ebuttons-host-picture-buffer picture)))

(defun ebuttons-host-picture-size (picture)
  "Return how many bytes wait in PICTURE."
  (buffer-size (ebuttons-host-picture-buffer picture)))

(defun ebuttons-host-picture--drop (end)
  "Drop the output up to END, but for the last of each thing that lasts.
Leave point after what is kept.  Return our Lisp's last report, which is not."
  (let ((case-fold-search nil) kept (report ""))
    (goto-char (point-min))
    (while (re-search-forward ebuttons-host-picture--lasting end t)
      (let ((found (match-string 0)))
        (if (string-prefix-p "\e]7771;" found)
            (setq report found)
          (setq kept (cons found (delete found kept)))
          (nbutlast kept (- (length kept) ebuttons-host-picture--most-lasting)))))
    (delete-region (point-min) end)
    (apply #'insert ebuttons-host-picture--reset (nreverse kept))
    report))

(defun ebuttons-host-picture--shorten (picture size)
  "Drop the output in PICTURE but for its last SIZE bytes."
  (when (> (ebuttons-host-picture-size picture) size)
    (with-current-buffer (ebuttons-host-picture-buffer picture)
      (insert (ebuttons-host-picture--drop (- (point-max) size))))
    (setf (ebuttons-host-picture-whole picture) 0
          (ebuttons-host-picture-is-lost picture) t)))

(defun ebuttons-host-picture-add (picture bytes)
  "Add BYTES to PICTURE.  If they end a whole picture, that replaces the rest."
  (with-current-buffer (ebuttons-host-picture-buffer picture)
    (goto-char (point-max))
    (insert bytes)
    (when (and (ebuttons-host-picture-asked-at picture)
               (search-backward ebuttons-host-picture--end
                                (max 1 (- (point) (length bytes) (length ebuttons-host-picture--end))) t))
      (setf (ebuttons-host-picture-asked-at picture) nil)
      (let ((later (- (point-max) (match-end 0))))
        (if (not (search-backward ebuttons-host-picture--start nil t))
            ;; Emacs could not draw, so the pile is sent, and asking again can wait.
            (setf (ebuttons-host-picture-worth picture) (buffer-size))
          ;; The report says what has been drawn, so it has to follow the picture.
          (let ((report (ebuttons-host-picture--drop (point))))
            (goto-char (- (point-max) later))
            (insert report))
          (setf (ebuttons-host-picture-whole picture) (1- (point))
                (ebuttons-host-picture-worth picture) (1- (point)))))))
  (when (> (ebuttons-host-picture-size picture) ebuttons-host-picture--most)
    (ebuttons-host-picture--shorten picture 0)))

(defun ebuttons-host-picture-outdated-p (picture room cells)
  "Return non-nil if it is time to ask for a whole PICTURE.
The line has ROOM for so many bytes, and the terminal has so many CELLS."
  (and (> room 0)
       (not (ebuttons-host-picture-asked-at picture))
       (zerop (ebuttons-host-picture-whole picture))
       (or (ebuttons-host-picture-is-lost picture)
           (> (ebuttons-host-picture-size picture) (max room cells (ebuttons-host-picture-worth picture))))))

(defun ebuttons-host-picture--cut (room)
  "Move to the end of the redisplay that fills ROOM, but not into a report."
  (let ((most (min (point-max) (+ room ebuttons-host-picture--longest-update))))
    (goto-char (min most (1+ room)))
    (re-search-forward (concat ebuttons-host-picture--cursor "h") most 'move)
    (let ((end (point)))
      (skip-chars-backward "^\a\e" (- end 2048))
      (goto-char (if (and (eq (char-before) ?\e) (eq (char-after) ?\]) (< (point) end)) (1- (point)) end)))))

(defun ebuttons-host-picture--overdraft (room left)
  "Return the overdraft after sending the text up to point into ROOM.
LEFT is the overdraft before that."
  (let ((sent (1- (point))))
    (save-excursion
      (cond ((not (re-search-backward (concat ebuttons-host-picture--cursor "[hl]") nil t)) (- left sent))
            ((eq (char-before (match-end 0)) ?h) 0)
            ((> room 0) (- ebuttons-host-picture--longest-update sent))
            (t (- left sent))))))

(defun ebuttons-host-picture-take (picture room)
  "Remove from PICTURE and return what is to be sent now into ROOM, if anything."
  (pcase-let (((cl-struct ebuttons-host-picture buffer whole asked-at overdraft) picture)
              (case-fold-search nil))
    (when (and (> (ebuttons-host-picture-size picture) 0)
               (or (> room 0) (and (zerop whole) (> overdraft 0)))
               (not (and asked-at (< (float-time) (+ asked-at ebuttons-host-picture-patience)))))
      (with-current-buffer buffer
        (if (> whole 0) (goto-char (1+ whole)) (ebuttons-host-picture--cut (max room 0)))
        (setf (ebuttons-host-picture-whole picture) 0
              (ebuttons-host-picture-overdraft picture)
              (if (> whole 0) 0 (ebuttons-host-picture--overdraft room overdraft)))
        (and (not (bobp)) (delete-and-extract-region (point-min) (point)))))))

(defun ebuttons-host-picture-take-last (picture)
  "Empty PICTURE, and return the end of its output."
  (ebuttons-host-picture--shorten picture ebuttons-host-picture--longest-update)
  (setf (ebuttons-host-picture-whole picture) 0
        (ebuttons-host-picture-asked-at picture) nil
        (ebuttons-host-picture-is-lost picture) nil)
  (with-current-buffer (ebuttons-host-picture-buffer picture)
    (delete-and-extract-region (point-min) (point-max))))

(provide 'ebuttons-host-picture)

;;; ebuttons-host-picture.el ends here
