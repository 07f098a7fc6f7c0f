;;; ebuttons-state.el --- Tell the panel what Emacs is doing  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The panel's forms are evaluated, and what differs is sent, at the first
;; pause after a command.  A timer or a process can change things too, and
;; is always followed by redisplay, which then starts a short timer.  So
;; nothing polls, and no form runs between a key and its echo.
;;
;; A garbage collection cannot be interrupted, so it would delay the next
;; key.  There may be thousands of forms, and the way of each through this
;; file therefore allocates as little as it can.

;;; Code:

(require 'ebuttons-data)
(require 'ebuttons-link)
(require 'ebuttons-command)
(eval-when-compile (require 'cl-lib))

(cl-defstruct (ebuttons-state--watch (:constructor ebuttons-state--watch) (:copier nil))
  "One FORM, which yields the KEY of item ID, and the value LAST sent.
GUARD is the watch that says whether the item is visible.
EXPANDED is non-nil once the macros in FORM have been expanded, and RESTS
while nobody can see its value."
  id key form guard expanded rests (last 'ebuttons-state--unsent))

(defvar ebuttons-state-functions nil
  "Called with each link whenever its state is looked at.")

(defvar ebuttons-state-later-functions nil
  "Called with each link after its forms.  Input interrupts these too.")

(defvar ebuttons-state-forget-functions nil
  "Called with a link whose forms have been replaced.")

(defconst ebuttons-state--delay 0.05
  "Seconds from a change until the forms are evaluated.")

(defconst ebuttons-state--slow 0.025
  "A form that takes this many seconds twice running is set aside.")

(defconst ebuttons-state--hopeless 0.4
  "A form that takes this many seconds is not given a second try.")

(defvar ebuttons-state--timer nil
  "The timer of the coming update, if there is one.")

(defvar ebuttons-state--idle-timer nil
  "The timer that updates at each pause after a command.")

(defvar ebuttons-state--own-redisplay nil
  "How to recognize the redisplay that our own timer causes, which needs no update.
It is a time by which that comes, and the value of `ebuttons-state--glance'.")

(defvar ebuttons-state--updating nil
  "Non-nil during an update.  A form that waits lets timers run, ours included.")

(defvar ebuttons-state--updated-at 0
  "When the last update ended.")

(defvar ebuttons-state--idle-updates 0
  "How many updates in a row have been followed at once by another redisplay.")

(ebuttons-link-define-slot ebuttons-state--watches
  "The forms that are evaluated for the panel, in order.")

(ebuttons-link-define-slot ebuttons-state--settled-due
  "Non-nil until each of the forms has had its first turn.")

(ebuttons-link-define-slot ebuttons-state--sent
  "Alist of message types, and the properties that each was last sent with.")

(defun ebuttons-state-in-modes-p (modes)
  "Return non-nil if one of MODES is on, or is an ancestor of the major mode."
  (let (found)
    (dolist (mode modes found)
      (when (or (derived-mode-p mode)
                (memq mode local-minor-modes)
                (memq mode global-minor-modes))
        (setq found t)))))

(defun ebuttons-state-read (source)
  "Return the form in SOURCE, or else one that signals what is wrong with it."
  (condition-case failure (ebuttons-data-read source)
    (error `(signal ',(car failure) ',(cdr failure)))))

(defun ebuttons-state--form (item key)
  "Return the form that yields KEY for ITEM, as the window described it, or nil."
  (let ((form (and (stringp (plist-get item key)) (ebuttons-state-read (plist-get item key))))
        (modes (and (eq key :visible) (mapcar #'intern (plist-get item :modes)))))
    (if modes `(and (ebuttons-state-in-modes-p ',modes) ,(or form t)) form)))

(defun ebuttons-state--receive-items (link message)
  "Start to watch the items in MESSAGE from LINK, and no others."
  (let ((guards (make-hash-table :test #'equal)) watches)
    (dolist (item (append (plist-get message :items) nil))
      (let ((id (plist-get item :id))
            (guard (car (delq nil (mapcar (lambda (menu) (gethash menu guards))
                                          (plist-get item :menus))))))
        (dolist (key '(:visible :enabled :items :value :badge :color))
          (let ((form (ebuttons-state--form item key)))
            (when form
              (push (ebuttons-state--watch :id id :key key :form form :guard guard) watches)
              (when (eq key :visible)
                (setq guard (puthash id (car watches) guards))))))))
    (setf (ebuttons-state--watches link) (nreverse watches))
    (setf (ebuttons-state--settled-due link) t)
    (run-hook-with-args 'ebuttons-state-forget-functions link)
    (ebuttons-state-schedule)))

(defun ebuttons-state-extra-watch (link id key form)
  "Return a watch for FORM, which yields the KEY of item ID of LINK.
It is for `ebuttons-state-use-watch', and rests while the item is hidden."
  (let (guard)
    (dolist (watch (ebuttons-state--watches link))
      (when (and (eq (ebuttons-state--watch-key watch) :visible)
                 (equal (ebuttons-state--watch-id watch) id))
        (setq guard watch)))
    (ebuttons-state--watch :id id :key key :form form :guard guard)))

(defun ebuttons-state--receive-rest (link message)
  "Let the forms in MESSAGE from LINK rest, and no others."
  (let ((resting (make-hash-table :test #'equal)))
    (dolist (item (append (plist-get message :forms) nil))
      (puthash (plist-get item :id)
               (mapcar (lambda (key) (intern (concat ":" key))) (plist-get item :keys))
               resting))
    (dolist (watch (ebuttons-state--watches link))
      (setf (ebuttons-state--watch-rests watch)
            (memq (ebuttons-state--watch-key watch)
                  (gethash (ebuttons-state--watch-id watch) resting))))
    (ebuttons-state-schedule)))

(defun ebuttons-state--resend (link command)
  "Have the value of the item that COMMAND came from sent to LINK again.
The field may show what was typed, which the command need not have taken."
  (dolist (watch (ebuttons-state--watches link))
    (when (and (eq (ebuttons-state--watch-key watch) :value)
               (equal (ebuttons-state--watch-id watch) (plist-get command :item)))
      (setf (ebuttons-state--watch-last watch) 'ebuttons-state--unsent))))

(defun ebuttons-state--set-aside (link watch reason)
  "Stop evaluating WATCH, and tell LINK the REASON."
  (let ((key (ebuttons-state--watch-key watch)))
    (setf (ebuttons-state--watch-form watch) (and (memq key '(:enabled :visible)) t))
    (ebuttons-link-send link "set-aside" :id (ebuttons-state--watch-id watch)
                        :key (substring (symbol-name key) 1)
                        :reason (substring-no-properties reason))))

(defun ebuttons-state--kept-waiting ()
  "Return the seconds for which Emacs has been ready to run, but kept waiting.
That is 0 on a system that does not say."
  (let ((last-coding-system-used nil) (file-name-handler-alist nil))
    (or (ignore-errors
          (with-temp-buffer
            (insert-file-contents-literally "/proc/self/schedstat")
            (/ (string-to-number (cadr (split-string (buffer-string)))) 1e9)))
        0)))

(defun ebuttons-state--clock (exact)
  "Return a time in seconds.
If EXACT, which costs more, it stands still while the processor is elsewhere."
  (if exact (- (float-time) (ebuttons-state--kept-waiting)) (float-time)))

(defun ebuttons-state--run (watch)
  "Evaluate the form of WATCH, and come back to this buffer."
  ;; `eval' would expand the macros every time.
  (unless (ebuttons-state--watch-expanded watch)
    (setf (ebuttons-state--watch-expanded watch) t)
    (setf (ebuttons-state--watch-form watch) (macroexpand-all (ebuttons-state--watch-form watch))))
  ;; Given t in place of (t), `eval' would make that list.
  (save-current-buffer (eval (ebuttons-state--watch-form watch) '(t))))

(defun ebuttons-state--evaluate (link watch &optional second-try)
  "Return the value of WATCH, which belongs to LINK.
SECOND-TRY means that it was slow, or quit, a moment ago."
  (let* ((start (ebuttons-state--clock second-try))
         (collecting gc-elapsed)
         (loaded load-history)
         (point (point))
         (value nil)
         ;; `unwind-protect' would make a closure.
         (outcome (condition-case failure
                      (catch 'ebuttons-state--input
                        (setq value (ebuttons-state--run watch))
                        'returned)
                    ((error quit) failure)))
         (seconds (- (ebuttons-state--clock second-try) start)))
    (unless (eql collecting gc-elapsed)
      (setq seconds (- seconds (- gc-elapsed collecting))))
    ;; `save-excursion' would make a marker.
    (goto-char point)
    (cond
     ;; This is also how a form that never ends is found, once a key has interrupted it.
     ((and (eq loaded load-history)
           (> seconds (if second-try ebuttons-state--slow ebuttons-state--hopeless)))
      (ebuttons-state--set-aside link watch (format "it is slow (%d ms)" (* 1000 seconds))))
     ((atom outcome))
     ((not (memq 'quit (get (car outcome) 'error-conditions)))
      (ebuttons-state--set-aside link watch (error-message-string outcome)))
     (second-try (ebuttons-state--set-aside link watch "it quits"))
     ;; Try again to tell a form that signals `quit' from a user who typed C-g.
     (t (ebuttons-state--evaluate link watch t)
        (unless (booleanp (ebuttons-state--watch-form watch))
          (signal 'quit nil))))
    (cond ((consp outcome) (ebuttons-state--watch-form watch))
          ((not (eq outcome 'returned)) (throw 'ebuttons-state--input outcome))
          ((and (> seconds ebuttons-state--slow) (not second-try))
           (ebuttons-state--evaluate link watch t))
          (t value))))

(defun ebuttons-state--due-p (watch)
  "Return non-nil unless WATCH rests or is set aside, or its item is hidden.
The forms of a hidden item may well need the mode that would show it."
  (let ((guard (ebuttons-state--watch-guard watch)))
    (while (and guard (ebuttons-state--watch-last guard))
      (setq guard (ebuttons-state--watch-guard guard)))
    (and (not guard) (not (ebuttons-state--watch-rests watch)) (ebuttons-state--watch-form watch))))

(defun ebuttons-state--change (link watch)
  "Return the change in WATCH, which belongs to LINK, or nil if there is none."
  (let ((key (ebuttons-state--watch-key watch))
        (value (ebuttons-state--evaluate link watch)))
    (condition-case failure
        (setq value (pcase key
                      (:items (ebuttons-data-export-rows value))
                      ((or :value :badge :color) (ebuttons-data-export value))
                      (_ (and value t))))
      (error (ebuttons-state--set-aside link watch (error-message-string failure))
             (setq value nil)))
    (unless (equal value (ebuttons-state--watch-last watch))
      (list :id (ebuttons-state--watch-id watch) key value))))

(defun ebuttons-state-use-watch (link watch function)
  "Call FUNCTION with the value of WATCH, which belongs to LINK, if that is due.
An error in either sets the watch aside."
  (when (ebuttons-state--due-p watch)
    (let ((value (ebuttons-state--evaluate link watch)))
      (condition-case failure (funcall function value)
        (error (ebuttons-state--set-aside link watch (error-message-string failure))
               (funcall function nil))))))

(defun ebuttons-state-send-if-changed (link type &rest properties)
  "Send LINK a message of TYPE with PROPERTIES, unless the last had the same."
  (let ((sent (ebuttons-state--sent link)))
    (unless (equal properties (cdr (assoc type sent)))
      (setf (alist-get type sent nil nil #'equal) properties)
      (setf (ebuttons-state--sent link) sent)
      (apply #'ebuttons-link-send link type properties))))

(defun ebuttons-state--buffer ()
  "Describe the current buffer."
  (mapcar (lambda (value) (if (stringp value) (substring-no-properties value) value))
          (list :buffer (buffer-name) :file buffer-file-name
                :directory (and (stringp default-directory)
                                (if (file-remote-p default-directory) default-directory
                                  (expand-file-name default-directory)))
                :mode (symbol-name major-mode))))

(defun ebuttons-state--until-input (function)
  "Call FUNCTION, and return `finished' unless input has interrupted it.
Unlike `while-no-input', this never lets late input turn into a quit."
  (let ((inhibit-quit t))
    (prog1 (catch 'ebuttons-state--input
             (condition-case nil
                 (let ((throw-on-input 'ebuttons-state--input) (inhibit-quit nil))
                   (unless (input-pending-p)
                     (funcall function)
                     (throw 'ebuttons-state--input 'finished)))
               (quit (setq quit-flag (or (eq quit-flag t) (not (input-pending-p)))) nil)))
      (when (eq quit-flag 'ebuttons-state--input)
        (setq quit-flag nil))
      ;; This timer may be running inside another `while-no-input', which the input must end too.
      (when (and throw-on-input (not quit-flag) (input-pending-p))
        (setq quit-flag throw-on-input)))))

(defun ebuttons-state--update-link (link)
  "Send LINK what has changed.  Return nil if input has cut that short."
  (let (changes finished)
    (with-current-buffer (window-buffer (ebuttons-link-window link))
      (apply #'ebuttons-state-send-if-changed link "context" (ebuttons-state--buffer))
      (run-hook-with-args 'ebuttons-state-functions link)
      (setq finished
            (save-excursion
              (ebuttons-state--until-input
               (lambda ()
                 (dolist (watch (ebuttons-state--watches link))
                   (let ((change (and (ebuttons-state--due-p watch)
                                      (ebuttons-state--change link watch)))
                         (inhibit-quit t))
                     (when change
                       (setf (ebuttons-state--watch-last watch) (nth 3 change))
                       (push change changes)))))))))
    (when changes
      (ebuttons-link-send link "state" :changes (vconcat (nreverse changes))))
    (when (and (eq finished 'finished) ebuttons-state-later-functions)
      (with-current-buffer (window-buffer (ebuttons-link-window link))
        (setq finished
              (save-excursion
                (ebuttons-state--until-input
                 (lambda () (run-hook-with-args 'ebuttons-state-later-functions link)))))))
    (when (and (eq finished 'finished) (ebuttons-state--settled-due link))
      (setf (ebuttons-state--settled-due link) nil)
      (ebuttons-link-send link "settled"))
    (eq finished 'finished)))

(defun ebuttons-state--update-links ()
  "Update each link, leaving no trace.  Return nil if input cuts that short."
  (let ((echo (current-message))
        (inhibit-message t) (message-log-max nil) (inhibit-interaction t)
        (non-essential t) (debug-on-error nil) (deactivate-mark nil)
        (finished t))
    (dolist (link ebuttons-link-all)
      (condition-case failure
          (when (and (ebuttons-link-live-p link)
                     (not (save-match-data (ebuttons-state--update-link link))))
            (setq finished nil))
        (error (ebuttons-state-send-if-changed link "error" :text (error-message-string failure)))))
    ;; Even an inhibited message clears the echo area.
    (when (and echo (not (current-message)) (not unread-command-events))
      (let ((inhibit-message nil)) (message "%s" echo)))
    finished))

(defun ebuttons-state--glance ()
  "Return a cheap stand-in for the text of the selected window."
  (cons (window-buffer) (buffer-modified-tick (window-buffer))))

(defun ebuttons-state--update ()
  "Send each link what has changed, and expect the redisplay that follows a timer."
  (when ebuttons-state--timer
    (cancel-timer ebuttons-state--timer))
  (when (or ebuttons-state--updating
            (let ((ebuttons-state--updating t))
              (not (ebuttons-state--update-links))))
    (ebuttons-state-schedule))
  (setq ebuttons-state--updated-at (float-time)
        ;; Once another timer is due, a redisplay may show that timer's changes.
        ebuttons-state--own-redisplay
        (cons (min (+ ebuttons-state--updated-at 0.02)
                   (if timer-list (float-time (timer--time (car timer-list))) 1.0e+INF))
              (ebuttons-state--glance))))

(defun ebuttons-state-schedule (&optional at-once)
  "Have the state looked at soon.  AT-ONCE means that the user is waiting."
  (when (and at-once ebuttons-state--timer)
    (cancel-timer ebuttons-state--timer))
  (unless (memq ebuttons-state--timer timer-list)
    (setq ebuttons-state--timer
          (run-at-time (if at-once 0 ebuttons-state--delay) nil #'ebuttons-state--update))))

(defun ebuttons-state--before-redisplay (_windows)
  "Schedule an update, unless one is coming or has caused this redisplay."
  (when (and (current-idle-time) (timer--triggered ebuttons-state--idle-timer))
    (let ((now (float-time))
          (own ebuttons-state--own-redisplay))
      (setq ebuttons-state--own-redisplay nil)
      (unless (and own (< now (car own)) (equal (cdr own) (ebuttons-state--glance)))
        ;; If each update caused a redisplay that we took for a change, they would never end.
        (setq ebuttons-state--idle-updates
              (if (< now (+ ebuttons-state--updated-at 0.002)) (1+ ebuttons-state--idle-updates) 0))
        (when (< ebuttons-state--idle-updates 4)
          (ebuttons-state-schedule))))))

(defun ebuttons-state--after-save ()
  "Tell every link that the current buffer has been saved."
  (dolist (link ebuttons-link-all)
    (apply #'ebuttons-link-send link "saved" (ebuttons-state--buffer))))

(defun ebuttons-state--follow-links (link)
  "Start afresh with LINK, and keep our hooks only while there is any link."
  (setf (ebuttons-state--sent link) nil)
  (when ebuttons-state--idle-timer
    (cancel-timer ebuttons-state--idle-timer))
  (if (not ebuttons-link-all)
      (progn (remove-function pre-redisplay-function #'ebuttons-state--before-redisplay)
             (remove-hook 'after-save-hook #'ebuttons-state--after-save))
    (setq ebuttons-state--idle-timer
          (run-with-idle-timer ebuttons-state--delay t #'ebuttons-state--update))
    (add-function :after pre-redisplay-function #'ebuttons-state--before-redisplay)
    (add-hook 'after-save-hook #'ebuttons-state--after-save)))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-state--follow-links)
(add-hook 'ebuttons-link-close-functions #'ebuttons-state--follow-links)
(add-hook 'ebuttons-command-done-functions #'ebuttons-state--resend)
(ebuttons-link-on "rest" #'ebuttons-state--receive-rest)
(ebuttons-link-on "watch" #'ebuttons-state--receive-items)

(provide 'ebuttons-state)

;;; ebuttons-state.el ends here
