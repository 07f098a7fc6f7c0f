;;; ebuttons-terminal.el --- Set up the terminal inside an ebuttons window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Everything here is per terminal, so that a daemon's other frames never
;; notice, and what is global is undone when the last window has gone.

;;; Code:

(require 'ebuttons)
(require 'ebuttons-input)
(require 'ebuttons-oemacs)
(require 'ebuttons-select)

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
  "Iconify the window.  On other terminals, call ORIGINAL with ARGUMENTS."
  (if (ebuttons-link-of)
      (ebuttons-link-send (ebuttons-link-of) "iconify")
    (apply original arguments)))

(defconst ebuttons-terminal--advice
  `((display-mouse-p . ebuttons-terminal--has-it)
    (display-selections-p . ebuttons-terminal--has-it)
    (suspend-frame . ebuttons-terminal--suspend)
    (iconify-or-deiconify-frame . ebuttons-terminal--suspend)
    ,@ebuttons-select-advice)
  "Functions and the advice round each.
None is a primitive, for which a trampoline would have to be compiled.")

(defun ebuttons-terminal--focus (link message)
  "Run the focus hooks for the change that MESSAGE from LINK reports."
  (let ((focused (plist-get message :focused))
        (frame (ebuttons-link-frame link)))
    (when (ebuttons-link-terminal link)
      (set-terminal-parameter frame 'tty-focus-state (if focused 'focused 'defocused))
      (set-frame-parameter frame 'last-focus-update focused)
      (with-selected-frame frame
        (run-hooks (if focused 'focus-in-hook 'focus-out-hook))
        (funcall after-focus-change-function)))))

(defun ebuttons-terminal--deleted (terminal)
  "Close the link of TERMINAL, which is being deleted or, if it hung up, is gone."
  (dolist (link (copy-sequence ebuttons-link-all))
    (when (eq (ebuttons-link-terminal link) terminal)
      (ebuttons-link-close link)))
  (unless (delq nil (mapcar #'ebuttons-link-terminal ebuttons-link-all))
    (ebuttons-terminal-mode -1)))

(define-minor-mode ebuttons-terminal-mode
  "Give frames inside ebuttons windows the mouse, the clipboard and every key.
The ebuttons program turns this on."
  :global t :group 'ebuttons :require 'ebuttons-terminal :interactive nil
  (dolist (advice ebuttons-terminal--advice)
    (if ebuttons-terminal-mode
        (advice-add (car advice) :around (cdr advice))
      (advice-remove (car advice) (cdr advice))))
  (let ((change (if ebuttons-terminal-mode #'add-hook #'remove-hook)))
    (funcall change 'post-command-hook #'ebuttons-select-after-command)
    (funcall change 'delete-terminal-functions #'ebuttons-terminal--deleted))
  (when (memq mouse-position-function '(nil ebuttons-mouse-position))
    (setq mouse-position-function (and ebuttons-terminal-mode #'ebuttons-mouse-position)
          tty-menu-calls-mouse-position-function ebuttons-terminal-mode))
  (when (and ebuttons-terminal-panel-key
             (memq (global-key-binding ebuttons-terminal-panel-key) '(nil ebuttons-focus-panel)))
    (global-set-key ebuttons-terminal-panel-key (and ebuttons-terminal-mode #'ebuttons-focus-panel)))
  (unless ebuttons-terminal-mode
    (ebuttons-input-disable)))

(defun ebuttons-terminal--name-colors ()
  "List X's colour names for `list-colors-display' and completion.
The list is global, so a daemon that has other terminals goes without."
  (unless (daemonp)
    (setq tty-defined-color-alist
          (mapcar (lambda (color) `(,(car color) ,(tty-color-24bit (cdr color)) ,@(cdr color)))
                  color-name-rgb-alist))))

(defun ebuttons-terminal-start ()
  "Set up the selected frame's terminal, if it is inside an ebuttons window."
  (let* ((frame (and (frame-parameter nil 'client) (selected-frame)))
         (session (getenv "EBUTTONS_SESSION" frame)))
    (when (and session (not (ebuttons-link-of)) (string-suffix-p "ebuttons" (or (tty-type) "")))
      (pcase-let ((`(,token ,protocol) (split-string session)))
        (set-terminal-coding-system 'utf-8-unix)
        (ebuttons-terminal-mode 1)
        (if (equal protocol "oemacs") (ebuttons-oemacs-enable) (ebuttons-input-enable))
        (run-with-idle-timer 0.1 nil #'ebuttons-terminal--name-colors)
        (ebuttons-link-connect
         (ebuttons-link-open (getenv "EBUTTONS_SOCKET" frame) token (frame-terminal)))
        (if (not frame)
            (setenv "EBUTTONS_SESSION")
          ;; After its first terminal appears, a daemon drops the next event that is not a
          ;; character.  Let that be one which does not matter.
          (push (list 'switch-frame frame) unread-command-events))))))

(ebuttons-link-on "focus" #'ebuttons-terminal--focus)

(provide 'ebuttons-terminal)

;;; ebuttons-terminal.el ends here
