;;; ebuttons-input.el --- Read an ebuttons window's keys and clicks  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Printable ASCII and C-g arrive as themselves.  Every other event is a
;; start byte, its Lisp text as hexadecimal digits, and an end byte, all
;; of them control characters (src/input/native.ts is the other half).
;; They are special events, so Emacs handles them below the level of
;; keymaps, `read-event' and keyboard macros, and a piece of an event
;; that a quit has cut short is never mistaken for typing.

;;; Code:

(require 'ebuttons-link)
(require 'ebuttons-mouse)
(require 'ebuttons-command)
(require 'ebuttons-state)

(defconst ebuttons-input--start 30)
(defconst ebuttons-input--end 31)
(defconst ebuttons-input--digits [0 1 2 5 6 8 11 12 14 15 16 18 20 21 22 23])

(defconst ebuttons-input--values
  (let ((values (make-vector 32 nil)))
    (dotimes (value 16)
      (aset values (aref ebuttons-input--digits value) value))
    values)
  "The value of each byte that is a digit.")

(defconst ebuttons-input--fallbacks
  '((M-backspace . ?\M-\d) (M-delete . ?\M-\d) (M-tab . ?\M-\t) (M-linefeed . ?\M-\n)
    (M-clear . ?\M-\C-l) (M-return . ?\M-\r) (M-escape . ?\M-\e)
    (iso-lefttab . backtab) (S-iso-lefttab . backtab)
    (delete . deletechar) (kp-delete . deletechar) (backspace . ?\d))
  "What unbound keys fall back on under X, beyond `function-key-map'.")

(defvar ebuttons-input--ignored-events nil
  "The value that `while-no-input-ignore-events' had before we shortened it.")

(ebuttons-link-define-slot ebuttons-input--backlog
  "Non-nil if so much was typed that Emacs may have stopped reading.")

(defun ebuttons-input--stream ()
  "Return the state of the event stream on the terminal that is being read.
Its car is `offered' until the first event, and its cdr holds the digits so far."
  (terminal-parameter (and (frame-live-p last-event-frame) last-event-frame) 'ebuttons-input))

(defun ebuttons-input--if-offered (command)
  "Return COMMAND if the byte comes from an ebuttons window."
  (and (ebuttons-input--stream) command))

(defun ebuttons-input--if-native (command)
  "Return COMMAND once the window has stopped sending keys as xterm does."
  (and (eq (car (ebuttons-input--stream)) 'native) command))

(defun ebuttons-input--begin ()
  "Begin to read an event."
  (interactive)
  (let ((stream (ebuttons-input--stream)))
    (when (eq (car stream) 'offered)
      (setcar stream 'native)
      ;; No escape sequence follows any more, and these would hold up M-[ and M-O.
      (dolist (prefix '("\e[" "\eO"))
        (when (keymapp (lookup-key input-decode-map prefix))
          (define-key input-decode-map prefix nil))))
    (setcdr stream (list 'whole))))

(defun ebuttons-input--digit ()
  "Read one digit of an event."
  (interactive)
  (let ((stream (ebuttons-input--stream)))
    (when (cdr stream)
      (push (aref ebuttons-input--values last-input-event) (cdr stream)))))

(defun ebuttons-input--finish ()
  "Deliver the event that has been read, if its start was read too."
  (interactive)
  (let* ((stream (ebuttons-input--stream))
         (digits (cdr stream))
         bytes)
    (setcdr stream nil)
    (while (and (integerp (car digits)) (integerp (cadr digits)))
      (push (+ (pop digits) (* 16 (pop digits))) bytes))
    (when (and bytes (equal digits '(whole)))
      (ebuttons-input--dispatch (ignore-errors (car (read-from-string (concat bytes))))))))

(defun ebuttons-input--dispatch (data)
  "Deliver the event that DATA describes."
  (pcase data
    ((pred integerp) (ebuttons-input--deliver (ebuttons-input--translated data)))
    ((pred stringp) (ebuttons-input--deliver (intern data)))
    (`["command" ,id] (ebuttons-input--clear-echo) (ebuttons-command-turn (ebuttons-link-of) id))
    (`["move" ,column ,row] (ebuttons-input--deliver (ebuttons-mouse-movement column row)))
    (`[,action ,column ,row ,button ,clicks ,modifiers]
     (ebuttons-input--deliver
      (ebuttons-mouse-button (equal action "down") column row button clicks modifiers)))))

(defun ebuttons-input--translated (code)
  "Return CODE after `keyboard-translate-table', which unread events bypass."
  (let ((table keyboard-translate-table))
    (or (and (if (char-table-p table) (characterp code) (< code (length table)))
             (aref table code))
        code)))

(defun ebuttons-input--clear-echo ()
  "Clear the echo area, as the arrival of an ordinary event does."
  (when (current-message)
    (run-hooks 'echo-area-clear-hook)
    (let ((inhibit-redisplay t) (inhibit-message nil))
      (message nil))))

(defun ebuttons-input--deliver (event)
  "Have EVENT, unless it is nil, read next as if it had come from the keyboard."
  (when event
    (ebuttons-input--clear-echo)
    (when (symbolp event)
      ;; This caches the parse that C code relies on to find the unshifted key.
      (internal-event-symbol-parse-modifiers event))
    (setq unread-command-events (nconc unread-command-events (list (cons t event))))))

(defun ebuttons-input--resume (link)
  "Have Emacs read the terminal of LINK again, if it may have stopped.
It stops when 2,048 bytes are waiting.  If those are then discarded, it
starts again only at its next read of an event, half a minute later."
  (when (and (ebuttons-input--backlog link) (not (input-pending-p)))
    (setf (ebuttons-input--backlog link) nil)
    (let ((event (let ((inhibit-interaction nil)) (read-event nil nil 0.001))))
      (when event (push event unread-command-events)))))

(add-hook 'ebuttons-state-functions #'ebuttons-input--resume)
(ebuttons-link-on "backlog" (lambda (link _) (setf (ebuttons-input--backlog link) t)))

(defun ebuttons-input--bindings ()
  "Return an alist of the stream's bytes and their bindings."
  (let ((binding (lambda (command filter) `(menu-item "" ,command :filter ,filter))))
    `((,ebuttons-input--start . ,(funcall binding #'ebuttons-input--begin #'ebuttons-input--if-offered))
      (,ebuttons-input--end . ,(funcall binding #'ebuttons-input--finish #'ebuttons-input--if-native))
      ,@(mapcar (lambda (byte)
                  (cons byte (funcall binding #'ebuttons-input--digit #'ebuttons-input--if-native)))
                ebuttons-input--digits))))

(defun ebuttons-input-enable ()
  "Get ready to read the event stream on the selected terminal.
The bindings are global, but their filters hide them from other terminals."
  (set-terminal-parameter nil 'ebuttons-input (list 'offered))
  (let ((fallbacks (make-sparse-keymap)))
    (dolist (fallback ebuttons-input--fallbacks)
      (define-key fallbacks (vector (car fallback)) (vector (cdr fallback))))
    (set-keymap-parent fallbacks (keymap-parent local-function-key-map))
    (set-keymap-parent local-function-key-map fallbacks))
  ;; Emacs searches this list for each byte that it has read from a terminal.  Searching
  ;; a longer one can act on the first byte's interrupt at once, and so lose the rest.
  (when (cdr while-no-input-ignore-events)
    (setq ebuttons-input--ignored-events while-no-input-ignore-events
          while-no-input-ignore-events (list 'help-echo)))
  (dolist (binding (ebuttons-input--bindings))
    (define-key special-event-map (vector (car binding)) (cdr binding))))

(defun ebuttons-input-disable ()
  "Undo what is global, once no terminal needs them."
  (when ebuttons-input--ignored-events
    (setq while-no-input-ignore-events ebuttons-input--ignored-events
          ebuttons-input--ignored-events nil))
  (dolist (binding (ebuttons-input--bindings))
    (setcdr special-event-map (assq-delete-all (car binding) (cdr special-event-map)))))

(provide 'ebuttons-input)

;;; ebuttons-input.el ends here
