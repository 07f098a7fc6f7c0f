;;; ebuttons-input.el --- Give Emacs an ebuttons window's keys  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; When its turn has come, an event is read next as if it had come from
;; the keyboard.  Emacs skips some steps for events that are put back in
;; this way, and they are made up for here.

;;; Code:

(require 'ebuttons-cues)
(require 'ebuttons-events)
(require 'ebuttons-lazy)
(eval-when-compile (require 'subr-x))

(defconst ebuttons-input--fallbacks
  '((M-backspace . ?\M-\d) (M-delete . ?\M-\d) (M-tab . ?\M-\t) (M-linefeed . ?\M-\n)
    (M-clear . ?\M-\C-l) (M-return . ?\M-\r) (M-escape . ?\M-\e)
    (iso-lefttab . backtab) (S-iso-lefttab . backtab))
  "What unbound keys fall back on under X, beyond `function-key-map'.")

(ebuttons-link-define-slot ebuttons-input--predicts
  "Non-nil if the window draws keys ahead of Emacs.")

(declare-function ebuttons-forecast-report "ebuttons-forecast")
(ebuttons-lazy-load 'ebuttons-forecast 'ebuttons-forecast-report)

(defun ebuttons-input--forecast (link)
  "Return the forecast for the report to LINK, if that wants one."
  (and (ebuttons-input--predicts link) (ebuttons-forecast-report link)))

(defun ebuttons-input--report-again (link)
  "Report to LINK again, since a timer or a process may have changed the forecast."
  (when (and (ebuttons-link-terminal link) (current-idle-time))
    (ebuttons-events-report link)))

(defun ebuttons-input--translated (code)
  "Return CODE after `keyboard-translate-table', which unread events bypass."
  (let ((table keyboard-translate-table))
    (or (and (if (char-table-p table) (characterp code) (< code (length table)))
             (aref table code))
        code)))

(defun ebuttons-input--echo-p (text)
  "Return non-nil if TEXT, in the echo area, is that of an unfinished key sequence."
  (let* ((keys (this-command-keys-vector))
         (last (if (> (length keys) 0)
                   (single-key-description (aref keys (1- (length keys))))
                 (internal-echo-keystrokes-prefix))))
    (and last (string-search (concat last "-") text))))

(defun ebuttons-input--mend-echo (text prompt)
  "Echo the unfinished key sequence after PROMPT, if Emacs has stopped doing so.
TEXT is what the echo area holds in that case."
  (when (equal (current-message) text)
    (let* ((keys (this-single-command-keys))
           (words (string-trim (concat (internal-echo-keystrokes-prefix) " " (key-description keys))))
           (message-log-max nil))
      (cond ((if (equal keys []) prefix-arg (keymapp (key-binding keys))) (message "%s%s-" prompt words))
            (text (message nil))))))

(defun ebuttons-input-clear-echo ()
  "Clear the echo area, as the arrival of an ordinary event does.
An echo of keys, such as \"ESC-\", is left for Emacs to add to.  In two
cases that fails, and the echo is put back once Emacs is idle: after a prefix
argument, where reading the cue has ended it, and after a command's prompt,
which looks like any other message."
  (let ((text (current-message)))
    (cond
     ((not text))
     ((ebuttons-input--echo-p text)
      (run-with-idle-timer 0 nil #'ebuttons-input--mend-echo text
                           (save-match-data (if (string-match ".*: " text) (match-string 0 text) ""))))
     (t (when (and this-command (string-suffix-p " " text))
          (run-with-idle-timer 0 nil #'ebuttons-input--mend-echo nil text))
        (run-hooks 'echo-area-clear-hook)
        (let ((inhibit-redisplay t) (inhibit-message nil))
          (message nil))))))

(defun ebuttons-input-deliver (event)
  "Have EVENT, unless it is nil, read next as if it had come from the keyboard."
  (when event
    (ebuttons-input-clear-echo)
    (when (symbolp event)
      ;; This caches the parse that C code relies on to find the unshifted key.
      (internal-event-symbol-parse-modifiers event))
    (setq unread-command-events (nconc unread-command-events (list (cons t event))))))

(defun ebuttons-input--key (_link message)
  "Deliver the key in MESSAGE."
  (let ((key (plist-get message :key)))
    (ebuttons-input-deliver (if (stringp key) (intern key) (ebuttons-input--translated key)))))

(defun ebuttons-input--focus (link message)
  "Run the focus hooks for the change that MESSAGE from LINK reports."
  (let ((focused (plist-get message :focused))
        (frame (ebuttons-link-frame link)))
    (set-terminal-parameter frame 'tty-focus-state (if focused 'focused 'defocused))
    (set-frame-parameter frame 'last-focus-update focused)
    (with-local-quit
      (with-demoted-errors "Error in a focus hook: %S"
        (with-selected-frame frame
          (run-hooks (if focused 'focus-in-hook 'focus-out-hook))
          (funcall after-focus-change-function))))))

(defun ebuttons-input-free-prefixes ()
  "Stop waiting for escape sequences, which would hold up two Meta keys."
  (dolist (prefix '("\e[" "\eO"))
    (when (keymapp (lookup-key input-decode-map prefix))
      (define-key input-decode-map prefix nil))))

(defun ebuttons-input-enable (link)
  "Read the events of LINK, whose terminal is the selected one."
  (setf (ebuttons-cues-enabled link) t)
  (ebuttons-cues-listen t)
  (ebuttons-input-free-prefixes)
  (let ((fallbacks (make-sparse-keymap)))
    (dolist (fallback ebuttons-input--fallbacks)
      (define-key fallbacks (vector (car fallback)) (vector (cdr fallback))))
    (set-keymap-parent fallbacks (keymap-parent local-function-key-map))
    (set-keymap-parent local-function-key-map fallbacks))
  ;; A daemon may have set up Backspace and Delete for a terminal that cannot tell them apart.
  (setq keyboard-translate-table nil)
  (normal-erase-is-backspace-mode (if normal-erase-is-backspace 1 0)))

(ebuttons-link-on "predict"
                  (lambda (link message) (setf (ebuttons-input--predicts link) (plist-get message :wanted))))
(add-hook 'ebuttons-events-ready-functions #'ebuttons-input--forecast)
(add-hook 'ebuttons-state-functions #'ebuttons-input--report-again)
(ebuttons-events-on "key" 'input #'ebuttons-input--key)
(ebuttons-events-on "nudge" 'input #'ignore)
(ebuttons-events-on "focus" 'quiet #'ebuttons-input--focus)

(provide 'ebuttons-input)

;;; ebuttons-input.el ends here
