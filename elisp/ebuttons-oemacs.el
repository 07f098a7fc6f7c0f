;;; ebuttons-oemacs.el --- Understand the bytes of Knuth's oemacs  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The companion of `protocol = "oemacs"'.  A function key arrives as
;; C-x *, a letter for its number and a letter for its bank.  Bind those
;; four characters as in 1992; when they are unbound they stand for the
;; key on today's keyboard.

;;; Code:

(require 'ebuttons-mouse)

(defconst ebuttons-oemacs--banks
  '((?l cancel redo SunProps undo SunFront XF86Copy XF86Open XF86Paste find XF86Cut)
    (?r pause print Scroll_Lock kp-equal kp-divide kp-multiply
        home up prior left begin right end down next)
    (?t f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12)
    (?b help menu ebuttons-alt-graph insert kp-delete kp-enter kp-add kp-subtract))
  "For each bank's letter, the keys that its numbers stand for.")

(defvar ebuttons-oemacs-num-lock nil
  "Non-nil while Num Lock is on.")

(defvar ebuttons-oemacs--clicks '(nil . 1)
  "The cell and button of the latest press, and how many clicks it made.")

(defun ebuttons-oemacs--bind-bank (letter keys)
  "Make the unbound sequences of the bank LETTER stand for KEYS."
  (dotimes (mix 8)
    (let* ((has (lambda (bit value) (if (zerop (logand mix bit)) nil value)))
           (code (+ letter (or (funcall has 1 -32) 0) (or (funcall has 2 -64) 0)
                    (or (funcall has 4 ?\M-\0) 0)))
           (modifiers (delq nil (list (funcall has 1 'shift) (funcall has 2 'control)
                                      (funcall has 4 'meta))))
           (number ?a))
      (dolist (key keys)
        (define-key local-function-key-map (vector ?\C-x ?* number code)
          (if (eq key 'ebuttons-alt-graph)
              []
            (vector (event-convert-list (append modifiers (list key))))))
        (setq number (1+ number))))))

(defun ebuttons-oemacs--read-report ()
  "Read a mouse report up to its carriage return, and return its four numbers."
  (let (chars char)
    (while (and (setq char (read-event nil nil 0.5)) (not (eq char ?\r)))
      (push char chars))
    (mapcar #'string-to-number (split-string (concat (nreverse chars)) "[ ()]+" t))))

(defun ebuttons-oemacs--mouse (_prompt)
  "Turn the report that follows, if one does, into a mouse event."
  (pcase (and (input-pending-p) (ebuttons-oemacs--read-report))
    (`(,code ,column ,row ,elapsed)
     (let* ((down (< code 128))
            (button (pcase (logand code 7) (1 1) (2 2) (_ 3)))
            (place (list column row button))
            (modifiers (mapconcat (lambda (bit) (if (zerop (logand code (car bit))) "" (cdr bit)))
                                  '((16 . "C-") (32 . "M-") (8 . "S-")) "")))
       (when down
         (setq ebuttons-oemacs--clicks
               (cons place (if (and (equal place (car ebuttons-oemacs--clicks)) (< elapsed 400))
                               (1+ (cdr ebuttons-oemacs--clicks))
                             1))))
       (vconcat (delq nil (list (ebuttons-mouse-button down column row button
                                                       (cdr ebuttons-oemacs--clicks) modifiers))))))))

(defun ebuttons-oemacs-free-prefix ()
  "Make a prefix of the key of `calc-dispatch', as bindings from 1992 expect."
  (when (commandp (lookup-key ctl-x-map "*"))
    (define-key ctl-x-map "*" (make-sparse-keymap))))

(defun ebuttons-oemacs-enable ()
  "Read the selected terminal's input as oemacs sent it."
  (set-keyboard-coding-system 'no-conversion)
  (set-input-meta-mode t)
  (ebuttons-oemacs-free-prefix)
  (dolist (bank ebuttons-oemacs--banks)
    (ebuttons-oemacs--bind-bank (car bank) (cdr bank)))
  (define-key input-decode-map [?\C-x 0] #'ebuttons-oemacs--mouse)
  ;; oemacs types these names after M-x, so they cannot have our prefix.
  (dolist (state '(t nil))
    (let ((name (intern (if state "turn-numlock-on" "turn-numlock-off"))))
      (unless (fboundp name)
        (defalias name (lambda () (interactive) (setq ebuttons-oemacs-num-lock state)))))))

(provide 'ebuttons-oemacs)

;;; ebuttons-oemacs.el ends here
