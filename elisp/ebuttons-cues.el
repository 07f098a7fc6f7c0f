;;; ebuttons-cues.el --- Hear the cues that mark each event's turn  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A cue is a few control characters that spell an event's number:
;; a start, five high digits or none, and a last digit.  They are special
;; events, so Emacs handles them below the level of keymaps, `read-event'
;; and keyboard macros.  src/input/cues.ts is the other half.

;;; Code:

(require 'ebuttons-events)

(defconst ebuttons-cues--start 30)
(defconst ebuttons-cues--high-digits '(31 20 21 22 23))
(defconst ebuttons-cues--last-digits '(0 1 2 5 6 8 11 12 14 15 16 18))
(defconst ebuttons-cues--high-places 5)

(ebuttons-link-define-slot ebuttons-cues-enabled
  "Non-nil if the control characters of cues come from this window as cues.")

(ebuttons-link-define-slot ebuttons-cues--unfinished
  "Nil between cues.  Inside one, its high digits, the last first, and then t.")

(ebuttons-link-define-slot ebuttons-cues--was-cut
  "Non-nil if a cue has been cut short since the last whole one.")

(defun ebuttons-cues--link ()
  "Return the link of the terminal that is being read, if cues come on it."
  (let ((link (ebuttons-link-of (and (frame-live-p last-event-frame) last-event-frame))))
    (and link (ebuttons-cues-enabled link) link)))

(defun ebuttons-cues--filter (command)
  "Return COMMAND if the byte is part of a cue."
  (and (ebuttons-cues--link) command))

(defun ebuttons-cues--value (byte digits)
  "Return the value of BYTE among DIGITS."
  (- (length digits) (length (memq byte digits))))

(defun ebuttons-cues--number (highs last taken)
  "Return the number nearest to TAKEN that ends in the digits HIGHS and LAST.
HIGHS has the least significant digit first."
  (let ((range (length ebuttons-cues--last-digits)) (number last))
    (dolist (digit highs)
      (setq number (+ number (* digit range))
            range (* range (length ebuttons-cues--high-digits))))
    (let ((lowest (- taken (/ range 2) -1)))
      (+ lowest (mod (- number lowest) range)))))

(defun ebuttons-cues--switch-to (link)
  "Have the command loop select the frame of LINK, if Emacs has not done so.
In Emacs 31, do_switch_frame in frame.c lets input from the terminal that was
read last go to whichever frame Lisp has selected since."
  (unless (or (eq link (ebuttons-link-of)) this-command (> (length (this-single-command-keys)) 0))
    (push `(switch-frame ,(ebuttons-link-selected-frame link)) unread-command-events)))

(defun ebuttons-cues--hear ()
  "Take in one byte of a cue."
  (interactive)
  (let* ((inhibit-quit t)
         (byte last-input-event)
         (link (ebuttons-cues--link))
         (unfinished (ebuttons-cues--unfinished link)))
    (if (memq byte ebuttons-cues--last-digits)
        (let ((highs (butlast unfinished))
              (was-cut (ebuttons-cues--was-cut link)))
          (setf (ebuttons-cues--unfinished link) nil
                (ebuttons-cues--was-cut link) nil)
          (ebuttons-link-drain link)
          ;; Ignore the tail of a long cue whose first bytes Emacs has discarded.
          (when (if highs
                    (= (length highs) ebuttons-cues--high-places)
                  (or unfinished (not (ebuttons-events-overflowed-p link))))
            (ebuttons-events-cued
             link
             (ebuttons-cues--number highs (ebuttons-cues--value byte ebuttons-cues--last-digits)
                                     (ebuttons-events-taken link))
             was-cut)))
      (when (eq byte ebuttons-cues--start)
        (ebuttons-cues--switch-to link)
        (when unfinished
          (setf (ebuttons-cues--was-cut link) t)))
      (setf (ebuttons-cues--unfinished link)
            (if (eq byte ebuttons-cues--start)
                (list t)
              (cons (ebuttons-cues--value byte ebuttons-cues--high-digits) (or unfinished (list t)))))
      (unless (input-pending-p)
        (ebuttons-events-check-cues link)))))

(defun ebuttons-cues-listen (listen)
  "Bind the bytes of cues if LISTEN is non-nil, and otherwise unbind them.
The bindings are global, but their filter hides them from other terminals."
  (dolist (byte `(,ebuttons-cues--start ,@ebuttons-cues--high-digits ,@ebuttons-cues--last-digits))
    (if listen
        (define-key special-event-map (vector byte)
          '(menu-item "" ebuttons-cues--hear :filter ebuttons-cues--filter))
      (setcdr special-event-map (assq-delete-all byte (cdr special-event-map))))))

(provide 'ebuttons-cues)

;;; ebuttons-cues.el ends here
