;;; ebuttons-press.el --- Run the panel's presses as commands  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A press becomes an input event of its own, an uninterned symbol that
;; carries what to do.  No keymap binds it.  The command loop reads it
;; like any key, which ends a prefix or an incremental search in the
;; usual way, and `pre-command-hook' then supplies the command.
;;
;; In an ebuttons window the details come over the link, and a short
;; event among the typed keys says when their turn has come.

;;; Code:

(require 'ebuttons-data)
(require 'ebuttons-link)

(defgroup ebuttons nil
  "A panel of buttons that knows what Emacs is doing."
  :group 'convenience
  :prefix "ebuttons-")

(defcustom ebuttons-press-buffer-commands
  '(save-buffer write-file revert-buffer kill-current-buffer next-error previous-error)
  "Commands that a button runs in the window being edited, even in the minibuffer."
  :type '(repeat function))

(defvar ebuttons-press-done-functions nil
  "Called with the link and the message of each press that has finished.")

(defvar ebuttons-press--waiting nil
  "Events of presses that have been queued as input but have not run.")

(defvar ebuttons-press--running nil
  "Alist of recursion depths and the events of the presses that run at them.")

(defconst ebuttons-press--repeats
  '((isearch-forward . isearch-repeat-forward) (isearch-backward . isearch-repeat-backward))
  "What pressing a search button again does, as pressing its key again would.")

(defconst ebuttons-press--grace 0.3
  "Seconds after which a press whose turn has not come was lost with other input.")

(defun ebuttons-press--call (function value)
  "Call FUNCTION as a button's command, with VALUE as the variable `value'."
  (let ((enable-recursive-minibuffers t))
    ;; A dynamic binding, so that a named command sees it too.
    (eval `(let ((value ',value)) (funcall ',function)) nil)))

(defun ebuttons-press-command (source value)
  "Return the command for SOURCE, a name or forms, that has been given VALUE."
  (let* ((name (and (string-match "\\`\\s-*\\([^(; \t\n]+\\)\\s-*\\'" source)
                    (intern (match-string 1 source))))
         (command (or (and isearch-mode (alist-get name ebuttons-press--repeats))
                      (and name (or (command-remapping name) name))))
         (window (and (memq name ebuttons-press-buffer-commands) (minibuffer-selected-window))))
    (cond
     ((not name)
      (lambda ()
        (interactive)
        (ebuttons-press--call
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
                (with-selected-window window (ebuttons-press--call call value))
              (ebuttons-press--call call value))))))))

(defun ebuttons-press--take ()
  "Make the press that has just been read, if one has, the current command."
  (let* ((event last-command-event)
         (press (and (symbolp event) (get event 'ebuttons-press))))
    (when press
      (setq this-command (ebuttons-press-command
                          (or (plist-get (cdr press) :command) "ignore")
                          (ebuttons-data-import (plist-get (cdr press) :value)))
            real-this-command this-command
            this-original-command this-command)
      (when (and isearch-mode (symbolp this-command)
                 (where-is-internal this-command (list isearch-mode-map) t))
        (add-to-list 'isearch-menu-bar-commands this-command))
      ;; A keyboard macro replays the event without our having queued it.
      (when (memq event ebuttons-press--waiting)
        (setq ebuttons-press--waiting (delq event ebuttons-press--waiting))
        (push (cons (recursion-depth) event) ebuttons-press--running)
        (ebuttons-link-send (car press) "began" :id (plist-get (cdr press) :id))))))

(defun ebuttons-press--done (link message)
  "Tell LINK that the press in MESSAGE has finished."
  (ebuttons-link-send link "done" :id (plist-get message :id))
  (run-hook-with-args 'ebuttons-press-done-functions link message))

(defun ebuttons-press--finish ()
  "Report the presses that have finished, and queue again any that were swallowed."
  (while (and ebuttons-press--running (>= (caar ebuttons-press--running) (recursion-depth)))
    (let ((press (get (cdr (pop ebuttons-press--running)) 'ebuttons-press)))
      (ebuttons-press--done (car press) (cdr press))))
  (dolist (event ebuttons-press--waiting)
    (unless (memq event (flatten-tree unread-command-events))
      (ebuttons-press--unread (list event) t))))

(defun ebuttons-press--unread (events recorded)
  "Add EVENTS to the input.  If RECORDED, mark them as not yet seen."
  (setq unread-command-events
        (nconc unread-command-events
               (mapcar (lambda (event) (if recorded (cons t event) event)) events))))

(defun ebuttons-press--events (keys)
  "Return the events for KEYS, a vector as the window sends it."
  (mapcar (lambda (key) (if (stringp key) (intern key) key)) keys))

(defun ebuttons-press--queue (link message in-stream)
  "Queue the press in MESSAGE from LINK as input.
IN-STREAM means that the command loop is reading it now.  From a timer or
a filter, the first event is passed on as it is and must not be marked."
  (let ((keys (ebuttons-press--events (plist-get message :keys)))
        (typed (ebuttons-press--events (plist-get message :typed)))
        (prefix (if this-command [] (this-single-command-keys)))
        (event (make-symbol "button")))
    (put event 'ebuttons-press (cons link message))
    (cond ((zerop (length prefix)) (when keys (setq event nil)))
          ;; Giving C-f a command of its own must not take C-x C-f away.
          ((and typed (key-binding (vconcat prefix typed))) (setq keys typed event nil)))
    (when event
      (setq ebuttons-press--waiting (nconc ebuttons-press--waiting (list event))))
    (if (and event (eq this-command 'quoted-insert))
        ;; It would insert a NUL.  The press is queued again after the command.
        (when in-stream (signal 'quit nil))
      (let ((events (if event (cons event keys) keys)))
        (ebuttons-press--unread (list (car events)) (or in-stream unread-command-events))
        (ebuttons-press--unread (cdr events) t)))
    (unless event (ebuttons-press--done link message))))

(defun ebuttons-press--queue-up-to (link id in-stream)
  "Queue the presses of LINK that are on hold, up to number ID.
IN-STREAM is as for `ebuttons-press--queue'."
  (let (held)
    (while (and (setq held (ebuttons-link-get link :held)) (<= (plist-get (car held) :id) id))
      (ebuttons-link-put link :held (cdr held))
      (ebuttons-press--queue link (car held) in-stream))))

(defun ebuttons-press--rescue (link id)
  "Run press ID of LINK if its event was discarded, as an error discards input."
  (when (ebuttons-link-get link :held)
    (if (input-pending-p)
        (run-at-time ebuttons-press--grace nil #'ebuttons-press--rescue link id)
      (ebuttons-press--queue-up-to link id nil))))

(defun ebuttons-press--receive (link message)
  "Queue the press in MESSAGE from LINK, or hold it until its turn among the keys."
  (let ((id (ebuttons-link-put link :last-press (plist-get message :id))))
    (if (not (plist-get message :ordered))
        (ebuttons-press--queue link message nil)
      (ebuttons-link-put link :held (append (ebuttons-link-get link :held) (list message)))
      (run-at-time ebuttons-press--grace nil #'ebuttons-press--rescue link id))))

(defun ebuttons-press-turn (link id)
  "Queue press ID of LINK, whose turn among the keys has come."
  (ebuttons-link-wait link 2 (lambda () (>= (or (ebuttons-link-get link :last-press) 0) id)))
  (ebuttons-press--queue-up-to link id t))

(defun ebuttons-press--cancel (link _message)
  "Forget the presses that LINK has on hold, because the user has quit."
  (dolist (message (prog1 (ebuttons-link-get link :held) (ebuttons-link-put link :held nil)))
    (ebuttons-press--done link message)))

(defun ebuttons-press--follow-links (_link)
  "Have the hooks that presses need for just as long as there is a link."
  (if (not ebuttons-link-all)
      (progn (remove-hook 'pre-command-hook #'ebuttons-press--take)
             (remove-hook 'post-command-hook #'ebuttons-press--finish))
    (add-hook 'pre-command-hook #'ebuttons-press--take -100)
    (add-hook 'post-command-hook #'ebuttons-press--finish)))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-press--follow-links)
(add-hook 'ebuttons-link-close-functions #'ebuttons-press--follow-links)
(ebuttons-link-on "press" #'ebuttons-press--receive)
(ebuttons-link-on "cancel" #'ebuttons-press--cancel)

(provide 'ebuttons-press)

;;; ebuttons-press.el ends here
