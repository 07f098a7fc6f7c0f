;;; ebuttons-command.el --- Run the window's commands in the command loop  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What a button, a remapped key or a plugin wants run becomes
;; an input event of its own, an uninterned symbol that carries
;; what to do.  No keymap binds it.  The command loop reads it
;; like any key, which ends a prefix or an incremental search in the
;; usual way, and `pre-command-hook' then supplies the command.
;;
;; In an ebuttons window it waits its turn among the keys.

;;; Code:

(require 'ebuttons-cues)
(require 'ebuttons-data)
(require 'ebuttons-events)
(require 'ebuttons-input)
(require 'ebuttons-link)

(defgroup ebuttons nil
  "A panel of buttons that knows what Emacs is doing."
  :group 'convenience
  :prefix "ebuttons-")

(defcustom ebuttons-press-buffer-commands
  '(save-buffer write-file revert-buffer kill-current-buffer next-error previous-error)
  "Commands that a button runs in the window being edited, even in the minibuffer."
  :type '(repeat function))

(defvaralias 'ebuttons-press-done-functions 'ebuttons-command-done-functions)
(defvar ebuttons-command-done-functions nil
  "Called with the link and the message of each command that has finished.")

(defvar ebuttons-command--events (make-hash-table :test #'eq :weakness 'key)
  "For the event of each command, its link and its message.")

(defvar ebuttons-command--waiting nil
  "Events of commands that have been queued as input but have not run.")

(defvar ebuttons-command--running nil
  "Alist of recursion depths and the events of the commands that run at them.")

(defvar ebuttons-command--typed-ahead nil
  "Links and messages whose keys were queued while Emacs was busy.
They are not done until they have been read, or a held button would add more.")

(defvar ebuttons-command--clicked-key nil
  "The last of the keys that a clicked button has queued, until they are read.")

(defconst ebuttons-command--repeats
  '((isearch-forward . isearch-repeat-forward) (isearch-backward . isearch-repeat-backward))
  "What pressing a search button again does, as pressing its key again would.")

(defun ebuttons-command--call (function value)
  "Call FUNCTION as a button's command, with VALUE as the variable `value'."
  (let ((enable-recursive-minibuffers t))
    ;; A dynamic binding, so that a named command sees it too.
    (eval `(let ((value ',value)) (funcall ',function)) nil)))

(defun ebuttons-command-make (source value)
  "Return the command for SOURCE, a name or forms, that has been given VALUE."
  (let* ((name (and (string-match "\\`\\s-*\\([^(; \t\n]+\\)\\s-*\\'" source)
                    (intern (match-string 1 source))))
         (command (or (and isearch-mode (alist-get name ebuttons-command--repeats))
                      (and name (or (command-remapping name) name))))
         (window (and (memq name ebuttons-press-buffer-commands) (minibuffer-selected-window))))
    (cond
     ((not name)
      (lambda ()
        (interactive)
        (ebuttons-command--call
         (lambda () (eval (ebuttons-data-read source) `((value . ,value)))) value)))
     ((not (commandp command))
      (lambda () (interactive) (user-error "`%s' is not a command" name)))
     ;; The bare name is best, since other hooks look at `this-command'.
     ((and (not value) (zerop (minibuffer-depth))) command)
     (t (lambda ()
          (interactive)
          (setq this-command command)
          (let ((call (lambda () (call-interactively command))))
            (if (window-live-p window)
                (with-selected-window window (ebuttons-command--call call value))
              (ebuttons-command--call call value))))))))

(defun ebuttons-command--ask-by-mouse ()
  "Have the current command put its questions in dialogs, if the frame has any.
Emacs decides that by `last-nonmenu-event', which gets the value that it has
after a choice from the menu bar."
  (when (and (not executing-kbd-macro)
             (or (display-graphic-p) (and (ebuttons-link-of) (ebuttons-cues-enabled (ebuttons-link-of)))))
    (setq last-nonmenu-event (list 'menu-bar))))

(defun ebuttons-command--take ()
  "Make the command that has just been read, if one has, the current command."
  (let* ((event last-command-event)
         (sent (gethash event ebuttons-command--events)))
    ;; A button's keys that are still to come may be the answer to its question.
    (when (if sent
              (and (plist-get (cdr sent) :clicked) (not (plist-get (cdr sent) :keys)))
            (and (eq last-input-event ebuttons-command--clicked-key) (not unread-command-events)))
      (ebuttons-command--ask-by-mouse))
    (when sent
      (setq this-command (ebuttons-command-make
                          (or (plist-get (cdr sent) :command) "ignore")
                          (ebuttons-data-import (plist-get (cdr sent) :value)))
            real-this-command this-command
            this-original-command this-command)
      (when (and isearch-mode (symbolp this-command)
                 (where-is-internal this-command (list isearch-mode-map) t))
        (add-to-list 'isearch-menu-bar-commands this-command))
      ;; The window is told only of its own press, and not of a keyboard macro's replay.
      (when (memq event ebuttons-command--waiting)
        (setq ebuttons-command--waiting (delq event ebuttons-command--waiting))
        (push (cons (recursion-depth) event) ebuttons-command--running)
        (ebuttons-link-send (car sent) "began" :id (plist-get (cdr sent) :id))))))

(defun ebuttons-command-done (link message)
  "Tell LINK that the command in MESSAGE has finished."
  (ebuttons-link-send link "done" :id (plist-get message :id))
  (run-hook-with-args 'ebuttons-command-done-functions link message))

(defun ebuttons-command--finish ()
  "Report the commands that have finished, and queue again any that were swallowed."
  (while (and ebuttons-command--running (>= (caar ebuttons-command--running) (recursion-depth)))
    (let ((sent (gethash (cdr (pop ebuttons-command--running)) ebuttons-command--events)))
      (ebuttons-command-done (car sent) (cdr sent))))
  (unless unread-command-events
    (setq ebuttons-command--clicked-key nil)
    (while ebuttons-command--typed-ahead
      (apply #'ebuttons-command-done (pop ebuttons-command--typed-ahead))))
  (dolist (event ebuttons-command--waiting)
    (unless (memq event (flatten-tree unread-command-events))
      (ebuttons-command--unread (list event) t))))

(defun ebuttons-command--unread (events recorded)
  "Add EVENTS to the input.  If RECORDED, mark them as not yet seen."
  (setq unread-command-events
        (nconc unread-command-events
               (mapcar (lambda (event) (if recorded (cons t event) event)) events))))

(defun ebuttons-command--keys (keys)
  "Return the events for KEYS, a vector as the window sends it."
  (mapcar (lambda (key) (if (stringp key) (intern key) key)) keys))

(defun ebuttons-command--queue (link message in-stream)
  "Queue the command in MESSAGE from LINK as input.
IN-STREAM means that the command loop is reading it now.  From a timer or
a filter, the first event is passed on as it is and must not be marked."
  (let ((keys (ebuttons-command--keys (plist-get message :keys)))
        (typed (ebuttons-command--keys (plist-get message :typed)))
        (prefix (if this-command [] (this-single-command-keys)))
        (busy (and (not in-stream) (or this-command unread-command-events)))
        (event (make-symbol "button")))
    (puthash event (cons link message) ebuttons-command--events)
    (setq ebuttons-command--clicked-key (and (plist-get message :clicked) (car (last keys))))
    (cond ((zerop (length prefix)) (when keys (setq event nil)))
          ;; Giving C-f a command of its own must not take C-x C-f away.
          ((and typed (key-binding (vconcat prefix typed))) (setq keys typed event nil)))
    (when event
      (setq ebuttons-command--waiting (nconc ebuttons-command--waiting (list event))))
    (if (and event (eq this-command 'quoted-insert))
        ;; `quoted-insert' would make a NUL of our event, so end it first.
        ;; `ebuttons-command--finish' then queues the event again.
        (when in-stream (signal 'quit nil))
      (let ((events (if event (cons event keys) keys)))
        (ebuttons-command--unread (list (car events)) (or in-stream unread-command-events))
        (ebuttons-command--unread (cdr events) t)))
    (cond (event)
          (busy (push (list link message) ebuttons-command--typed-ahead))
          (t (ebuttons-command-done link message)))))

(defun ebuttons-command--turn (link message)
  "Queue the command in MESSAGE from LINK, whose turn among the keys has come."
  (ebuttons-input-clear-echo)
  (ebuttons-command--queue link message t))

(defun ebuttons-command--receive (link message)
  "Queue the command in MESSAGE from LINK, which has no place among the keys."
  (ebuttons-command--queue link message nil))

(defun ebuttons-command--follow-links (_link)
  "Have the hooks that commands need for just as long as there is a link."
  (if (not ebuttons-link-all)
      (progn (remove-hook 'pre-command-hook #'ebuttons-command--take)
             (remove-hook 'post-command-hook #'ebuttons-command--finish))
    (add-hook 'pre-command-hook #'ebuttons-command--take -100)
    (add-hook 'post-command-hook #'ebuttons-command--finish)))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-command--follow-links)
(add-hook 'ebuttons-link-close-functions #'ebuttons-command--follow-links)
(ebuttons-events-on "command" 'command #'ebuttons-command--turn)
(ebuttons-link-on "command-now" #'ebuttons-command--receive)

;; Users' Lisp may know it by this name.
(defalias 'ebuttons-press-command #'ebuttons-command-make)

(provide 'ebuttons-command)

;;; ebuttons-command.el ends here
