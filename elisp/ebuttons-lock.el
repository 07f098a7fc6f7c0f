;;; ebuttons-lock.el --- Keep every window usable while Emacs reads only one  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; In a minibuffer, a recursive edit or a command that reads keys, Emacs
;; is locked to one terminal (single_kboard in keyboard.c).  The other
;; windows then send no cues, and their events are taken from the link.

;;; Code:

(require 'ebuttons-terminal)

(defconst ebuttons-lock--unprompted '("focus" "nudge" "quit")
  "The types of the events that do not show the user to be in their window.")

(defvar ebuttons-lock--owner nil
  "The terminal that Emacs is locked to, if it is.")

(defvar ebuttons-lock--commanding nil
  "The terminal that the outermost running command came from, if one is running.")

(ebuttons-link-define-slot ebuttons-lock--serve-timer
  "The timer that brings the next event, while the window is locked out.")

(ebuttons-link-define-slot ebuttons-lock--out
  "Non-nil if the window has been told that its terminal is not being read.")

(defvar ebuttons-lock-switched nil
  "The frame that we have had selected, until that has been noticed.")

(defun ebuttons-lock-siblings (link)
  "Return the links to all the windows of the program at the end of LINK."
  (delq nil (mapcar (lambda (other)
                      (and (ebuttons-link-terminal other)
                           (equal (ebuttons-link-socket other) (ebuttons-link-socket link))
                           other))
                    ebuttons-link-all)))

(defun ebuttons-lock-switch-to (frame)
  "Have the command loop select FRAME, in whose window the user is."
  (setq ebuttons-lock-switched frame
        unread-command-events (nconc unread-command-events `((switch-frame ,frame)))))

(defun ebuttons-lock--locked-p ()
  "Return non-nil if Emacs is waiting for input from only one terminal."
  (or (> (recursion-depth) 0) this-command))

(defun ebuttons-lock-note-command ()
  "Note the terminal of the command that is beginning, to which that locks Emacs."
  (when (and (zerop (recursion-depth)) (not ebuttons-lock--commanding) (frame-live-p last-event-frame))
    (setq ebuttons-lock--commanding (frame-terminal last-event-frame))))

(defun ebuttons-lock--note-end ()
  "Note that a command has ended."
  (when (and (zerop (recursion-depth)) (not executing-kbd-macro))
    (setq ebuttons-lock--commanding nil)))

(defun ebuttons-lock-watch (watch)
  "Keep track of commands if WATCH is non-nil, and otherwise stop."
  (let ((change (if watch #'add-hook #'remove-hook)))
    (funcall change 'pre-command-hook #'ebuttons-lock-note-command)
    (funcall change 'post-command-hook #'ebuttons-lock--note-end))
  (unless watch
    (setq ebuttons-lock--commanding nil)))

(defun ebuttons-lock-follow ()
  "Tell each window whether its terminal is being read."
  (setq ebuttons-lock--owner
        (and (ebuttons-lock--locked-p)
             (let ((known (or ebuttons-lock--commanding ebuttons-lock--owner)))
               (if (and known (terminal-live-p known)) known (frame-terminal)))))
  (dolist (link ebuttons-link-all)
    (let ((is-out (and ebuttons-lock--owner (ebuttons-cues-enabled link)
                       (not (eq (ebuttons-link-terminal link) ebuttons-lock--owner))
                       (terminal-parameter ebuttons-lock--owner 'ebuttons-link)
                       (memq link (ebuttons-lock-siblings
                                   (terminal-parameter ebuttons-lock--owner 'ebuttons-link)))
                       t)))
      (unless (eq is-out (ebuttons-lock--out link))
        (setf (ebuttons-lock--out link) is-out)
        (ebuttons-link-send link "locked-out" :isOut is-out)
        (if is-out
            (ebuttons-lock--serve-soon link nil)
          (ebuttons-link-send link "cue-again" :first (1+ (ebuttons-events-taken link)) :last #x7fffffff))))))

(defun ebuttons-lock--serve-soon (link _message)
  "Have the next event of LINK, which is locked out, given its turn."
  (unless (memq (ebuttons-lock--serve-timer link) timer-list)
    (setf (ebuttons-lock--serve-timer link) (run-at-time 0.002 nil #'ebuttons-lock--serve link))))

(defun ebuttons-lock--serve (link)
  "Give the next event of LINK its turn, if it is locked out and Emacs is waiting."
  (when (and (memq link ebuttons-link-all) (ebuttons-lock--out link) (ebuttons-lock--locked-p)
             (ebuttons-events-next link))
    (let ((frame (ebuttons-link-selected-frame link)))
      (cond
       ((or unread-command-events (not (waiting-for-user-input-p))))
       ;; Inside a command or a key sequence, Emacs would put the switch off.
       ((not (or (eq frame (selected-frame)) this-command (> (length (this-single-command-keys)) 0)
                 (member (plist-get (ebuttons-events-next link) :type) ebuttons-lock--unprompted)))
        (ebuttons-lock-switch-to frame))
       (t (setq unread-command-events `((ebuttons-lock-turn ,link))))))
    (ebuttons-lock--serve-soon link nil)))

(defun ebuttons-lock--take-turn ()
  "Stand in for the cue of the link that the special event names."
  (interactive)
  (let ((link (cadr last-input-event)) (inhibit-quit t))
    (when (and (memq link ebuttons-link-all) (ebuttons-events-next link))
      (if (eq link (ebuttons-link-of))
          (ebuttons-events-take-next link)
        (with-selected-frame (ebuttons-link-frame link)
          (ebuttons-events-take-next link))))))

(defun ebuttons-lock-read (original &rest arguments)
  "Have ORIGINAL read from the minibuffer with ARGUMENTS, whatever the lock.
On another terminal than the locked one it would fail half way, so it is
begun on that one, and then follows the user."
  (let* ((terminal (or ebuttons-lock--commanding (and (> (recursion-depth) 0) ebuttons-lock--owner)))
         (owner (and terminal (terminal-live-p terminal) (terminal-parameter terminal 'ebuttons-link)))
         (wanted (selected-frame))
         (buffer (current-buffer)))
    (if (not (and owner (memq (ebuttons-link-of) (remq owner (ebuttons-lock-siblings owner)))))
        (apply original arguments)
      (let ((ebuttons-terminal-unraised (ebuttons-link-frame owner))
            (minibuffer-follows-selected-frame t))
        (with-selected-frame ebuttons-terminal-unraised
          (with-current-buffer buffer
            (minibuffer-with-setup-hook (lambda ()
                                          (select-frame wanted)
                                          (select-window (active-minibuffer-window)))
              (apply original arguments))))))))

(define-key special-event-map [ebuttons-lock-turn] #'ebuttons-lock--take-turn)
(ebuttons-link-on "event-waiting" #'ebuttons-lock--serve-soon)

(provide 'ebuttons-lock)

;;; ebuttons-lock.el ends here
