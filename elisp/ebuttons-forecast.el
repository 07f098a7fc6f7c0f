;;; ebuttons-forecast.el --- Say when a key will simply insert itself  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window draws typed text before Emacs has answered, but only on the
;; strength of a forecast.  One goes with each report that Emacs is ready
;; for input, unless there is any doubt.  src/terminal/guess.ts says what
;; its parts mean.

;;; Code:

(require 'ebuttons-events)
(require 'ebuttons-forecast-row)
(require 'ebuttons-state)

(defvar ebuttons-forecast-inserting-commands
  '(c-electric-semi&comma c-electric-paren c-electric-slash c-electric-star c-electric-lt-gt)
  "Commands that insert their key, besides those with \"self-insert\" in their name.")

(defvar ebuttons-forecast-erasing-commands
  '(delete-backward-char backward-delete-char backward-delete-char-untabify c-electric-backspace
                         org-delete-backward-char python-indent-dedent-line-backspace
                         evil-delete-backward-char-and-join evil-delete-backward-char
                         markdown-outdent-or-delete)
  "Commands that delete one character before point, if that is not indentation.")

(defvar ebuttons-forecast-pairing-modes
  '(electric-pair-mode smartparens-mode paredit-mode electric-quote-mode)
  "Modes in which brackets and quotes do more than insert themselves.")

(defvar ebuttons-forecast-terminal-commands
  '(term-send-raw vterm--self-insert eat-self-input)
  "Commands that send their key to the program in a terminal buffer.")

(defconst ebuttons-forecast--just-after 0.04
  "Seconds of idleness within which a report is the answer to a key.")

(defvar ebuttons-forecast--keys nil
  "What `ebuttons-forecast--look-up-keys' last gave, after the keymaps it was for.")

(defun ebuttons-forecast--inserts-p (char)
  "Return non-nil if CHAR is bound to insert itself."
  (let ((command (key-binding (vector char) t)))
    (and command (symbolp command)
         (or (string-search "self-insert" (symbol-name command))
             (memq command ebuttons-forecast-inserting-commands)
             (memq command ebuttons-forecast-terminal-commands))
         (not (lookup-key key-translation-map (vector char)))
         (not (lookup-key input-decode-map (vector char)))
         (not (and (char-table-p keyboard-translate-table) (aref keyboard-translate-table char))))))

(defun ebuttons-forecast--bound-characters (maps)
  "Return the characters beyond ASCII that have bindings of their own in MAPS."
  (let (chars)
    (dolist (map maps chars)
      (map-keymap (lambda (key _)
                    (let ((char (if (and (consp key) (eq (car key) (cdr key))) (car key) key)))
                      (when (and (characterp char) (> char 127))
                        (push char chars))))
                  map))))

(defun ebuttons-forecast--keys-of (keys commands)
  "Return those of KEYS that run one of COMMANDS, as the window spells them."
  (vconcat (mapcan (lambda (key)
                     (and (memq (key-binding (vector key) t) commands)
                          (not (lookup-key key-translation-map (vector key)))
                          (list (if (symbolp key) (symbol-name key) key))))
                   keys)))

(defun ebuttons-forecast--look-up-keys (maps)
  "Return the special characters of the active MAPS, or t if letters are commands."
  (if (not (and (ebuttons-forecast--inserts-p ?é) (ebuttons-forecast--inserts-p ?e)))
      t
    (let (special)
      (dolist (char (nconc (number-sequence ?\s ?~)
                           (ebuttons-forecast--bound-characters (cons key-translation-map maps))))
        (unless (ebuttons-forecast--inserts-p char)
          (push char special)))
      special)))

(defun ebuttons-forecast--special-keys ()
  "Return the characters that are bound to other commands, or t if letters are.
Looking them all up is slow, so it is not done just after a plain letter."
  (let ((maps (current-active-maps t)))
    (pcase-let ((`(,known . ,special) ebuttons-forecast--keys))
      (unless (and (< (float-time (current-idle-time)) ebuttons-forecast--just-after)
                   (listp special) (characterp last-command-event) (>= last-command-event ?\s)
                   (not (memq last-command-event special))
                   (let ((rest maps))
                     (while (and rest (eq (car rest) (car known))) (pop rest) (pop known))
                     (not (or rest known))))
        (setq ebuttons-forecast--keys (cons maps (ebuttons-forecast--look-up-keys maps)))))
    (cdr ebuttons-forecast--keys)))

(defun ebuttons-forecast--electric-characters ()
  "Return the characters whose insertion the modes of this buffer add to."
  (append (and (bound-and-true-p electric-indent-mode) (remq ?\n electric-indent-chars))
          (and (delq nil (mapcar (lambda (mode) (and (boundp mode) (symbol-value mode)))
                                 ebuttons-forecast-pairing-modes))
               (append "()[]{}\"'`" (and (eq (char-syntax ?<) ?\() "<>") (and (eq (char-syntax ?$) ?$) "$")
                       nil))))

(defun ebuttons-forecast--names-secret-p (text)
  "Return non-nil if TEXT speaks of a password."
  (let ((case-fold-search t))
    (string-match-p "pass\\(w\\(or\\)?d\\|phrase\\|code\\)\\|\\<pin\\>" text)))

(defun ebuttons-forecast--widget ()
  "Return the widget in whose field point is, if any."
  (and (bound-and-true-p widget-field-list) (fboundp 'widget-field-find)
       (widget-field-find (point))))

(defun ebuttons-forecast--secret-p ()
  "Return non-nil if what is typed here is known to be a password."
  (if (minibufferp)
      (or (eq (current-local-map) (bound-and-true-p read-passwd-map))
          (bound-and-true-p read-passwd-mode)
          (bound-and-true-p read-hide-char)
          (ebuttons-forecast--names-secret-p (or (minibuffer-prompt) "")))
    (let ((widget (ebuttons-forecast--widget)))
      (and widget (widget-get widget :secret)))))

(defun ebuttons-forecast--may-mask-p ()
  "Return non-nil if what is typed here might turn out to be hidden."
  (or (get-buffer-process (current-buffer))
      (derived-mode-p 'eshell-mode)
      ;; Lisp can mask a form or a prompt from a hook, which shows only once it has run.
      (if (minibufferp)
          (and (not minibuffer-completion-table)
               (or (local-variable-p 'after-change-functions) (local-variable-p 'post-command-hook)
                   (local-variable-p 'post-self-insert-hook)))
        (or (get-pos-property (point) 'field)
            (ebuttons-forecast--names-secret-p
             (buffer-substring-no-properties (max (line-beginning-position) (- (point) 20)) (point)))))))

(defun ebuttons-forecast--padded-p ()
  "Return non-nil if point is in a column or a field of fixed width."
  (or (and (or (derived-mode-p 'org-mode) (bound-and-true-p orgtbl-mode))
           ;; A table, or a heading with tags.
           (save-excursion (forward-line 0) (looking-at-p "[ \t]*|\\|\\*+ .*:[ \t]*$")))
      (get-char-property (point) 'eww-form)
      (let ((widget (ebuttons-forecast--widget)))
        (and widget (widget-get widget :size) (not (looking-at-p " *$"))))))

(defun ebuttons-forecast--typing-p ()
  "Return non-nil if the command loop is about to read text for this buffer."
  (and (current-idle-time)
       (not this-command) (not prefix-arg) (equal (this-single-command-keys) [])
       ;; Otherwise a timer or a process filter is reading.
       (or (> (recursion-depth) 0) (not (backtrace-frame 1 'timer-event-handler)))
       (not cursor-in-echo-area)
       (memq input-method-function '(nil list))
       (not (region-active-p))
       ;; The edges of a child frame's windows are not those on the screen.
       (not (frame-parent))
       (not (ebuttons-forecast--secret-p))))

(defun ebuttons-forecast--writable-p ()
  "Return non-nil if a character that is inserted at point is simply shown there."
  (not (or buffer-read-only overwrite-mode
           (get-pos-property (point) 'read-only)
           (get-pos-property (point) 'invisible)
           (stringp (get-pos-property (point) 'display))
           (ebuttons-forecast--padded-p))))

(defun ebuttons-forecast--erasing-keys ()
  "Return the keys that simply delete one character, as the window spells them."
  (if (and (memq (or (key-binding [backspace]) (key-binding [?\d] t)) ebuttons-forecast-erasing-commands)
           (not (bound-and-true-p c-hungry-delete-key))
           (not (memq backward-delete-char-untabify-method '(hungry all))))
      ["backspace" ?\d]
    []))

(defun ebuttons-forecast--in-text (special)
  "Return the forecast for text that Emacs edits, with the SPECIAL characters."
  (let ((row (and (ebuttons-forecast--writable-p) (ebuttons-forecast-row))))
    (when row
      `(,@(ebuttons-forecast-row-properties row)
        :needsProof ,(and (or (ebuttons-forecast-row-unsure row) (ebuttons-forecast--may-mask-p)) t)
        :fillColumn ,(and auto-fill-function (current-fill-column)
                          (+ (plist-get (ebuttons-forecast-row-properties row) :left) (current-fill-column)))
        :erase ,(ebuttons-forecast--erasing-keys)
        :back ,(ebuttons-forecast--keys-of '(left ?\C-b) '(left-char backward-char))
        :forward ,(ebuttons-forecast--keys-of '(right ?\C-f) '(right-char forward-char))
        :special ,(vconcat special (ebuttons-forecast-row-special row)
                           (ebuttons-forecast--electric-characters))))))

(defun ebuttons-forecast--in-terminal (special)
  "Return the forecast for a program in a terminal, with the SPECIAL characters.
There is none in the middle of text, which the program may move or overwrite."
  (when (looking-at-p " *$\\|   ")
    ;; The program wraps its own lines, so the window never scrolls sideways.
    `(,@(plist-put (ebuttons-forecast-row-columns) :margin 0)
      :before 0 :after 0 :erasable 0 :tail 0 :needsProof t :echoesLater t
      :erase ["backspace" ?\d] :back [] :forward [] :special ,(vconcat special))))

(defun ebuttons-forecast ()
  "Return the forecast for the selected window, whose buffer is current, or nil."
  (let* ((inhibit-field-text-motion t)
         (is-terminal (memq (key-binding [?e] t) ebuttons-forecast-terminal-commands))
         (special (or (not (ebuttons-forecast--typing-p))
                      (and buffer-read-only (not is-terminal))
                      (ebuttons-forecast--special-keys))))
    (cond ((not (listp special)) nil)
          (is-terminal (ebuttons-forecast--in-terminal special))
          (t (ebuttons-forecast--in-text special)))))

(defun ebuttons-forecast-report (link)
  "Return the properties that give LINK its forecast, if there is one."
  (when (eq link (ebuttons-link-of))
    (with-current-buffer (window-buffer)
      (let ((forecast (condition-case failure (ebuttons-forecast)
                        (error (ebuttons-state-send-if-changed link "error" :text (error-message-string failure))
                               nil))))
        (and forecast
             ;; The window takes its picture of the row when a report comes.
             (list :forecast forecast
                   :place (logand (sxhash-equal (list (point) (window-start) (window-pixel-top)
                                                      (buffer-modified-tick)))
                                  #xfffffff)))))))

(provide 'ebuttons-forecast)

;;; ebuttons-forecast.el ends here
