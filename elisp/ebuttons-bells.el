;;; ebuttons-bells.el --- Hear the bells that mark each event's turn  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A bell is a few control characters that spell an event's number:
;; a start, five high digits or none, and a last digit.  They are special
;; events, so Emacs handles them below the level of keymaps, `read-event'
;; and keyboard macros.  src/input/bells.ts is the other half.

;;; Code:

(require 'ebuttons-events)

(defconst ebuttons-bells--start 30)
(defconst ebuttons-bells--high-digits '(31 20 21 22 23))
(defconst ebuttons-bells--last-digits '(0 1 2 5 6 8 11 12 14 15 16 18))
(defconst ebuttons-bells--high-places 5)

(ebuttons-link-define-slot ebuttons-bells-enabled
  "Non-nil if the control characters of bells come from this window as bells.")

(ebuttons-link-define-slot ebuttons-bells--unfinished
  "Nil between bells.  Inside one, its high digits, the last first, and then t.")

(ebuttons-link-define-slot ebuttons-bells--was-cut
  "Non-nil if a bell has been cut short since the last whole one.")

(defun ebuttons-bells--link ()
  "Return the link of the terminal that is being read, if that rings bells."
  (let ((link (ebuttons-link-of (and (frame-live-p last-event-frame) last-event-frame))))
    (and link (ebuttons-bells-enabled link) link)))

(defun ebuttons-bells--filter (command)
  "Return COMMAND if the byte is part of a bell."
  (and (ebuttons-bells--link) command))

(defun ebuttons-bells--value (byte digits)
  "Return the value of BYTE among DIGITS."
  (- (length digits) (length (memq byte digits))))

(defun ebuttons-bells--number (highs last taken)
  "Return the number nearest to TAKEN that ends in the digits HIGHS and LAST.
HIGHS has the least significant digit first."
  (let ((range (length ebuttons-bells--last-digits)) (number last))
    (dolist (digit highs)
      (setq number (+ number (* digit range))
            range (* range (length ebuttons-bells--high-digits))))
    (let ((lowest (- taken (/ range 2) -1)))
      (+ lowest (mod (- number lowest) range)))))

(defun ebuttons-bells--hear ()
  "Take in one byte of a bell."
  (interactive)
  (let* ((inhibit-quit t)
         (byte last-input-event)
         (link (ebuttons-bells--link))
         (unfinished (ebuttons-bells--unfinished link)))
    (if (memq byte ebuttons-bells--last-digits)
        (let ((highs (butlast unfinished))
              (was-cut (ebuttons-bells--was-cut link)))
          (setf (ebuttons-bells--unfinished link) nil
                (ebuttons-bells--was-cut link) nil)
          (ebuttons-link-drain link)
          ;; Otherwise it is the end of a long one, whose start was discarded.
          (when (if highs
                    (= (length highs) ebuttons-bells--high-places)
                  (or unfinished (not (ebuttons-events-overflowed-p link))))
            (ebuttons-events-ring
             link
             (ebuttons-bells--number highs (ebuttons-bells--value byte ebuttons-bells--last-digits)
                                     (ebuttons-events-taken link))
             was-cut)))
      (when (and unfinished (eq byte ebuttons-bells--start))
        (setf (ebuttons-bells--was-cut link) t))
      (setf (ebuttons-bells--unfinished link)
            (if (eq byte ebuttons-bells--start)
                (list t)
              (cons (ebuttons-bells--value byte ebuttons-bells--high-digits) (or unfinished (list t)))))
      (unless (input-pending-p)
        (ebuttons-events-check-bells link)))))

(defun ebuttons-bells-listen (listen)
  "Bind the bytes of bells if LISTEN is non-nil, and otherwise unbind them.
The bindings are global, but their filter hides them from other terminals."
  (dolist (byte `(,ebuttons-bells--start ,@ebuttons-bells--high-digits ,@ebuttons-bells--last-digits))
    (if listen
        (define-key special-event-map (vector byte)
          '(menu-item "" ebuttons-bells--hear :filter ebuttons-bells--filter))
      (setcdr special-event-map (assq-delete-all byte (cdr special-event-map))))))

(provide 'ebuttons-bells)

;;; ebuttons-bells.el ends here
