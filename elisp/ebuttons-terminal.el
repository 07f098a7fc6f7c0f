;;; ebuttons-terminal.el --- Set up the terminal inside an ebuttons window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Everything here is per terminal, so that a daemon's other frames never
;; notice, and what is global is undone when the last window has gone.

;;; Code:

(require 'ebuttons)
(require 'ebuttons-advice)
(require 'ebuttons-decorations)
(require 'ebuttons-dividers)
(require 'ebuttons-geometry)
(require 'ebuttons-input-settings)
(require 'ebuttons-input)
(require 'ebuttons-lazy)
(require 'ebuttons-menu-bar)
(require 'ebuttons-mouse)
(require 'ebuttons-oemacs)
(require 'ebuttons-quit)
(require 'ebuttons-scroll-bars)
(require 'ebuttons-select)
(require 'ebuttons-text)
(require 'ebuttons-popup-hooks)

(defcustom ebuttons-terminal-panel-key [C-f9]
  "The key that gives the keyboard to the panel, unless it is bound already."
  :type '(choice key-sequence (const nil))
  :group 'ebuttons)

(defvar tty-menu-calls-mouse-position-function)

(defun ebuttons-terminal--has-it (original &optional display)
  "Return t if DISPLAY is an ebuttons window, and otherwise ask ORIGINAL."
  (or (and (not (stringp display)) (ebuttons-link-of display) t)
      (funcall original display)))

(defun ebuttons-terminal--suspend (original &rest arguments)
  "Iconify the frame.  On other terminals, call ORIGINAL with ARGUMENTS."
  (if (ebuttons-link-of)
      (iconify-frame)
    (apply original arguments)))

(declare-function ebuttons-several-frames-make "ebuttons-several-frames")
(ebuttons-lazy-load 'ebuttons-several-frames 'ebuttons-several-frames-make)

(cl-defmethod frame-creation-function :extra "ebuttons" (parameters &context (window-system nil))
  "In an ebuttons window, make the frame with PARAMETERS in a new window.
A frame for another terminal, or one inside another frame, gets none."
  (if (and (ebuttons-link-of) (ebuttons-link-live-p (ebuttons-link-of))
           (not (assq 'tty parameters)) (not (alist-get 'parent-frame parameters))
           (ebuttons-link-of (alist-get 'terminal parameters)))
      (ebuttons-several-frames-make #'cl-call-next-method parameters)
    (cl-call-next-method)))

(defvar ebuttons-terminal-unraised nil
  "A frame whose window is to stay behind, though Emacs goes back to it.")

(defun ebuttons-terminal--to-front (original frame &rest arguments)
  "Call ORIGINAL with FRAME and ARGUMENTS, and bring its window to the front."
  (prog1 (apply original (or frame (selected-frame)) arguments)
    (when (and (ebuttons-link-filled-by frame) (not (ebuttons-link-starting (ebuttons-link-of frame)))
               (not (eq (or frame (selected-frame)) ebuttons-terminal-unraised)))
      (ebuttons-link-send (ebuttons-link-of frame) "raise"))))

(defun ebuttons-terminal--raise (original &optional frame)
  "Have ORIGINAL raise FRAME, and bring its window to the front."
  ;; Before Emacs 31, Fraise_frame in frame.c would show a child in its parent's place.
  (unless (ebuttons-link-undrawn-child-p frame)
    (ebuttons-terminal--to-front original frame)))

(defun ebuttons-terminal--delete-children (frame)
  "Delete the child frames of FRAME, which is being deleted.
Before Emacs 31, one of them would be left to fill the window."
  (dolist (other (frame-list))
    (when (and (ebuttons-link-undrawn-child-p other) (eq (ebuttons-child-frames-parent other) frame))
      (delete-frame other t))))

(defun ebuttons-terminal--deleted (terminal)
  "Close the link of TERMINAL, which is being deleted or, if it hung up, is gone."
  (dolist (link (copy-sequence ebuttons-link-all))
    (when (eq (ebuttons-link-terminal link) terminal)
      (ebuttons-link-send link "frame-deleted")
      (ebuttons-link-close link)))
  (unless (delq nil (mapcar #'ebuttons-link-terminal ebuttons-link-all))
    (ebuttons-terminal-mode -1)))

(define-minor-mode ebuttons-terminal-mode
  "Give frames inside ebuttons windows the mouse, the clipboard and every key.
The ebuttons program turns this on."
  :global t :group 'ebuttons :require 'ebuttons-terminal :interactive nil
  (ebuttons-advice-set 'terminal ebuttons-terminal-mode)
  (let ((change (if ebuttons-terminal-mode #'add-hook #'remove-hook)))
    (funcall change 'post-command-hook #'ebuttons-select-after-command)
    (funcall change 'delete-frame-functions #'ebuttons-terminal--delete-children)
    (funcall change 'delete-terminal-functions #'ebuttons-terminal--deleted))
  (when (memq mouse-position-function '(nil ebuttons-mouse-position))
    (setq mouse-position-function (and ebuttons-terminal-mode #'ebuttons-mouse-position)
          tty-menu-calls-mouse-position-function ebuttons-terminal-mode))
  (ebuttons-quit-watch ebuttons-terminal-mode)
  (ebuttons-input-settings-watch ebuttons-terminal-mode)
  (ebuttons-decorations-watch ebuttons-terminal-mode)
  (ebuttons-dividers-watch ebuttons-terminal-mode)
  (if ebuttons-terminal-mode
      (ebuttons-scroll-bars-provide-commands)
    (ebuttons-terminal--bind-panel-key)
    (ebuttons-advice-set 'popups nil)
    (ebuttons-advice-set 'remote nil)
    (ebuttons-cues-listen nil)))

(defun ebuttons-terminal--bind-panel-key ()
  "Bind or unbind the panel's key as the mode is on or off, unless it is taken."
  (when (and ebuttons-terminal-panel-key
             (memq (global-key-binding ebuttons-terminal-panel-key) '(nil ebuttons-focus-panel)))
    (global-set-key ebuttons-terminal-panel-key (and ebuttons-terminal-mode #'ebuttons-focus-panel))))

(defun ebuttons-terminal--insist (link)
  "Undo what an init file has set that suits only some other terminal than LINK's.
Graphical Emacs ignores these settings too."
  (let ((terminal (ebuttons-link-terminal link)))
    (when terminal
      (unless (eq (terminal-coding-system terminal) ebuttons-text-coding-system)
        (set-terminal-coding-system ebuttons-text-coding-system terminal))
      (when (and (eq terminal (frame-terminal)) (not (memq (nth 3 (current-input-mode)) '(nil ?\a))))
        (set-quit-char ?\a)))))

(defun ebuttons-terminal-join (link has-cues)
  "Connect LINK, whose terminal is the selected one.
Unless it HAS-CUES, keys come by the protocol of oemacs."
  (setf (ebuttons-link-starting link) t)
  (ebuttons-terminal-mode 1)
  (if has-cues (ebuttons-input-enable link) (ebuttons-oemacs-free-prefix))
  (ebuttons-link-connect link))

(defun ebuttons-terminal-finish (link)
  "Finish setting up the selected terminal, which is that of LINK."
  (ebuttons-terminal--insist link)
  (if (ebuttons-cues-enabled link) (ebuttons-input-free-prefixes) (ebuttons-oemacs-enable))
  (ebuttons-input-settings-send link)
  (ebuttons-appearance-report link)
  (ebuttons-dividers-draw (selected-frame))
  (ebuttons-menu-bar-report link)
  (ebuttons-link-catch-up link))

(defun ebuttons-terminal-connect (frame)
  "Link the terminal of FRAME to its window, if it is inside an ebuttons window."
  (let* ((client (and (frame-parameter frame 'client) frame))
         (session (getenv "EBUTTONS_SESSION" client)))
    (when (and session (not (ebuttons-link-of frame)) (ebuttons-frame-p frame))
      (with-selected-frame frame
        (pcase-let ((`(,token ,protocol) (split-string session)))
          (ebuttons-terminal-join (ebuttons-link-open (getenv "EBUTTONS_SOCKET" client) token (frame-terminal))
                                  (not (equal protocol "oemacs")))))
      (unless client
        (setenv "EBUTTONS_SESSION")))))

(defun ebuttons-terminal-start ()
  "Finish setting up the selected frame's terminal, now that the init file has run."
  (ebuttons-terminal-connect (selected-frame))
  (let ((link (ebuttons-link-of)))
    (when (and link (ebuttons-link-starting link))
      (ebuttons-terminal--bind-panel-key)
      ;; Only now, because an init file may define `yes-or-no-p' anew, advice and all.
      (ebuttons-advice-set 'popups t)
      (ebuttons-geometry-start (selected-frame))
      (ebuttons-terminal-finish link)
      ;; After its first terminal appears, a daemon drops the next event that is not a
      ;; character (read_key_sequence in keyboard.c, Emacs 28 on).  Give it one to drop.
      (when (frame-parameter nil 'client)
        (push (list 'switch-frame (selected-frame)) unread-command-events)))))

(defun ebuttons-terminal--start-anyway (link)
  "Finish setting up LINK if the start was cut short.  Add nothing to the report."
  (when (and (ebuttons-link-starting link) (eq link (ebuttons-link-of)))
    (ebuttons-terminal--insist link)
    ;; If the init file is only asking a question in the minibuffer, it has yet to finish.
    (when (or after-init-time (zerop (minibuffer-depth)))
      (ebuttons-terminal-start)))
  nil)

(add-hook 'ebuttons-events-ready-functions #'ebuttons-terminal--start-anyway)
(add-hook 'ebuttons-state-functions #'ebuttons-terminal--insist)

(provide 'ebuttons-terminal)

;;; ebuttons-terminal.el ends here
