;;; ebuttons-forecast.el --- Say when a key will simply insert itself  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window draws typed text before Emacs has answered, but only on the
;; strength of a forecast.  One goes with each report that Emacs is ready
;; for input, unless there is any doubt.  src/terminal/guess.ts says what
;; its parts mean.

;;; Code:

(require 'ebuttons-events)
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

(defconst ebuttons-forecast--reach 200
  "How many characters on each side of point are looked at.")

(defconst ebuttons-forecast--not-plain
  "\t\0-\37\177-\u009f\u0300-\u036f\u0590-\u08ff\u200b-\u200f\u202a-\u202e\ufb1d-\ufeff"
  "Characters that do not simply take their cells from left to right.")

(defconst ebuttons-forecast--just-after 0.04
  "Seconds of idleness within which a report is the answer to a key.")

(defvar ebuttons-forecast--keys nil
  "What `ebuttons-forecast--look-up-keys' last gave, after the keymaps it was for.")

(defun ebuttons-forecast--inserts-p (char)
  "Return non-nil if CHAR is bound to insert itself."
  (let ((command (key-binding (vector char) t)))
    (and command (symbolp command)
         (or (string-search "self-insert" (symbol-name command))
             (memq command ebuttons-forecast-inserting-commands))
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

(defun ebuttons-forecast--secret-p ()
  "Return non-nil if what is typed here may be a password."
  (if (minibufferp)
      (or (eq (current-local-map) (bound-and-true-p read-passwd-map))
          (bound-and-true-p read-passwd-mode)
          (bound-and-true-p read-hide-char)
          (let ((case-fold-search t))
            (string-match-p "pass\\(word\\|phrase\\|code\\)\\|\\<pin\\>" (or (minibuffer-prompt) ""))))
    ;; A program's prompt for one can come at any moment.
    (or (get-buffer-process (current-buffer)) (derived-mode-p 'eshell-mode))))

(defun ebuttons-forecast--typing-p ()
  "Return non-nil if the command loop is about to read text for this buffer."
  (and (current-idle-time)
       (not this-command) (not prefix-arg) (equal (this-single-command-keys) [])
       ;; Otherwise a timer or a process filter is reading.
       (or (> (recursion-depth) 0) (not (backtrace-frame 1 'timer-event-handler)))
       (not cursor-in-echo-area) (not buffer-read-only) (not overwrite-mode)
       (memq input-method-function '(nil list))
       (not (region-active-p))
       (not (get-pos-property (point) 'read-only))
       (not (get-pos-property (point) 'invisible))
       (not (stringp (get-pos-property (point) 'display)))
       (not (eq bidi-paragraph-direction 'right-to-left))
       (not (ebuttons-forecast--secret-p))
       ;; Org keeps the columns of a table, and the tags of a heading, where they are.
       (not (and (or (derived-mode-p 'org-mode) (bound-and-true-p orgtbl-mode))
                 (save-excursion (forward-line 0) (looking-at-p "[ \t]*|\\|\\*+ .*:[ \t]*$"))))))

(defun ebuttons-forecast--plain-until (limit)
  "Return how far towards LIMIT the text next to point is shown just as it is."
  (let ((forward (> limit (point))))
    (save-excursion
      (funcall (if forward #'skip-chars-forward #'skip-chars-backward)
               (concat "^" ebuttons-forecast--not-plain) limit)
      (setq limit (point)))
    (dolist (property '(display invisible composition read-only cursor-intangible field) limit)
      (unless (= limit (point))
        (setq limit (cond
                     ((get-char-property (if forward (point) (1- (point))) property) (point))
                     (forward (next-single-char-property-change (point) property nil limit))
                     (t (previous-single-char-property-change (point) property nil limit))))))))

(defun ebuttons-forecast--erasing-keys ()
  "Return the keys that simply delete one character, as the window spells them."
  (if (and (memq (or (key-binding [backspace]) (key-binding [?\d] t)) ebuttons-forecast-erasing-commands)
           (not (bound-and-true-p c-hungry-delete-key))
           (not (memq backward-delete-char-untabify-method '(hungry all))))
      ["backspace" ?\d]
    []))

(defun ebuttons-forecast--columns ()
  "Return the columns of the selected window in which typing does not scroll."
  (let* ((edges (window-inside-edges))
         (margin (if (or truncate-lines (truncated-partial-width-window-p)) hscroll-margin 0)))
    (list :left (+ (nth 0 edges) (line-number-display-width t)
                   (if (> (window-hscroll) 0) (1+ margin) 0))
          ;; The last column is that of the continuation mark.
          :right (- (nth 2 edges) 1 margin))))

(defun ebuttons-forecast ()
  "Return the forecast for the selected window, whose buffer is current, or nil."
  (let ((special (or (not (ebuttons-forecast--typing-p)) (ebuttons-forecast--special-keys))))
    (when (listp special)
      (let* ((inhibit-field-text-motion t)
             (line-end (min (line-end-position) (+ (point) ebuttons-forecast--reach)))
             (start (ebuttons-forecast--plain-until
                     (max (line-beginning-position) (- (point) ebuttons-forecast--reach))))
             (end (ebuttons-forecast--plain-until line-end))
             (indentation (save-excursion (forward-line 0) (skip-chars-forward " \t") (point)))
             (columns (ebuttons-forecast--columns)))
        ;; What stands after a tab or a hidden stretch would not move along with the rest.
        (when (and (or (= end line-end) (not (eq (char-after end) ?\t)))
                   (eq (current-bidi-paragraph-direction) 'left-to-right))
          `(,@columns
            :before ,(- (point) start) :after ,(- end (point))
            :erasable ,(max 0 (- (point) (max start indentation)))
            :tail ,(if (= end line-end) (string-width (buffer-substring (point) end)) (window-body-width))
            :fillColumn ,(and auto-fill-function (current-fill-column)
                              (+ (plist-get columns :left) (current-fill-column)))
            :erase ,(ebuttons-forecast--erasing-keys)
            :back ,(ebuttons-forecast--keys-of '(left ?\C-b) '(left-char backward-char))
            :forward ,(ebuttons-forecast--keys-of '(right ?\C-f) '(right-char forward-char))
            :special ,(vconcat special (ebuttons-forecast--electric-characters))))))))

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
                                                      (buffer-chars-modified-tick)))
                                  #xfffffff)))))))

(provide 'ebuttons-forecast)

;;; ebuttons-forecast.el ends here
