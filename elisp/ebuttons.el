;;; ebuttons.el --- A panel of buttons that follows your editing  -*- lexical-binding: t -*-

;; Author: The ebuttons authors
;; Version: 0.2.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: convenience, mouse, tools
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; M-x ebuttons opens a panel of buttons for this Emacs, be it graphical
;; or in a terminal.  Called again, it hides the panel or shows it.  The
;; panel is drawn by the `ebuttons' program and set up in ebuttons.toml.

;;; Code:

(require 'ebuttons-appearance)
(require 'ebuttons-accelerators)
(require 'ebuttons-lazy)
(require 'ebuttons-link)
(require 'ebuttons-panel-rows)
(require 'ebuttons-command)
(require 'ebuttons-request)
(require 'ebuttons-state)

(ebuttons-lazy-load 'ebuttons-add 'ebuttons-add-button
                    "Add a button for a command or a keyboard macro to the panel.")
(ebuttons-lazy-load 'ebuttons-add 'ebuttons-add-complete)

(defcustom ebuttons-program "ebuttons"
  "The program that draws the panel."
  :type 'string
  :group 'ebuttons)

(defcustom ebuttons-arguments nil
  "More arguments for `ebuttons-program', such as (\"-geometry\" \"-0+0\")."
  :type '(repeat string)
  :group 'ebuttons)

(defvar ebuttons--process nil
  "The panel that this Emacs started.")

(defvar ebuttons--output ""
  "The end of what that panel has printed.")

(defun ebuttons--link ()
  "Return the link to the panel that serves the selected frame, if there is one."
  (or (ebuttons-link-of)
      (let (found)
        (dolist (link ebuttons-link-all found)
          (when (and (not (ebuttons-link-terminal link)) (ebuttons-link-live-p link))
            (setq found link))))))

(defun ebuttons-attach (socket token)
  "Serve the panel that listens at SOCKET and expects TOKEN."
  (ebuttons-link-connect (ebuttons-link-open socket token))
  t)

(defun ebuttons--listen (_process text)
  "Collect TEXT from the panel's process, and connect once it has said where to."
  (let ((output (concat ebuttons--output text)))
    (when (string-match "^attach \\([^ ]+\\) \\(.+\\)\n" output)
      (let ((token (match-string 1 output)) (socket (match-string 2 output)))
        (setq output (replace-match "" t t output))
        (ebuttons-attach socket token)))
    (setq ebuttons--output (substring output (max 0 (- (length output) 2000))))))

(defun ebuttons--ended (process _event)
  "Say why the panel's PROCESS has ended, if it failed."
  (unless (or (process-live-p process) (zerop (process-exit-status process)))
    (message "The panel has ended: %s"
             (if (equal ebuttons--output "") (process-exit-status process) ebuttons--output))))

(defun ebuttons--start ()
  "Start a panel as a subprocess."
  (let ((default-directory (if (file-remote-p default-directory) "~/" default-directory)))
    (unless (executable-find ebuttons-program)
      (user-error "Cannot find `%s'; install it, or set `ebuttons-program'" ebuttons-program))
    (setq ebuttons--output ""
          ebuttons--process
          (make-process :name "ebuttons" :noquery t :connection-type 'pipe :coding 'utf-8-unix
                        :command `(,ebuttons-program "panel" "--subprocess" ,@ebuttons-arguments)
                        :filter #'ebuttons--listen :sentinel #'ebuttons--ended))))

;;;###autoload
(defun ebuttons-frame-p (&optional frame)
  "Return t if FRAME is in an ebuttons window.  Nil means the selected frame.
Such a frame has a mouse, menus and a clipboard, though `display-graphic-p'
is nil for it.  A frame that only has a panel beside it does not count."
  ;; Unlike the link, the terminal's name is there before any hook runs for the frame.
  (and (member (tty-type frame) '("ebuttons" "dtterm-ebuttons")) t))

;;;###autoload
(defun ebuttons ()
  "Open the panel or, if it is open, hide or show it."
  (interactive)
  (cond
   ((ebuttons--link) (ebuttons-link-send (ebuttons--link) "toggle"))
   ((process-live-p ebuttons--process) (process-send-string ebuttons--process "\n"))
   (t (ebuttons--start))))

;;;###autoload
(defun ebuttons-focus-panel ()
  "Give the keyboard to the panel.  Escape gives it back."
  (interactive)
  (ebuttons-link-send (or (ebuttons--link) (user-error "There is no panel")) "focus-panel"))

;;;###autoload
(defun ebuttons-detach ()
  "Close the windows of this Emacs on another machine, and leave it running.
The program says on its standard error how to come back."
  (interactive)
  (unless (ebuttons-link-remote-p)
    (user-error "Only an Emacs behind `ebuttons --ssh' or `--via' can be left running"))
  (ebuttons-link-send (ebuttons-link-of) "detach"))

(provide 'ebuttons)

;;; ebuttons.el ends here
