;;; ebuttons-popup-hooks.el --- Send menus, questions and tooltips to the window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Emacs would draw these in the terminal.  This file only steps in at
;; each way there, and loads ebuttons-popup.el when one is first taken.
;;
;; - C code shows a keymap that a click is bound to, unless an event is
;;   waiting.  A function in `input-decode-map' runs just before that.
;; - Functions are advised: see ebuttons-advice-table.el.

;;; Code:

(require 'ebuttons-cues)
(require 'ebuttons-events)
(require 'ebuttons-lazy)
(require 'ebuttons-link)
(require 'ebuttons-menu-bar)

(defun ebuttons-popup-hooks--link ()
  "Return the link of the selected frame, if its window can show menus now."
  (let ((link (ebuttons-link-of)))
    (and link (ebuttons-cues-enabled link) (ebuttons-link-live-p link) link)))

(defun ebuttons-popup-hooks--call (ours original arguments)
  "Call OURS, a function of ebuttons-popup.el, with ARGUMENTS.
If there is no window to show it, or that refuses, call ORIGINAL instead."
  (car (or (and (ebuttons-popup-hooks--link)
                (catch 'ebuttons-popup-hooks-refused
                  (save-match-data (ebuttons-lazy-require 'ebuttons-popup))
                  (list (apply ours arguments))))
           (list (apply original arguments)))))

(defun ebuttons-popup-hooks--dialog-p ()
  "Return non-nil if a question asked now belongs in a dialog box."
  (and use-dialog-box last-input-event (listp last-nonmenu-event) (ebuttons-popup-hooks--link)))

;;;; Advice

(defun ebuttons-popup-hooks--x-menu (original &rest arguments)
  "Stand in for ORIGINAL, `x-popup-menu', with its ARGUMENTS."
  (ebuttons-popup-hooks--call 'ebuttons-popup-x-menu original arguments))

(defun ebuttons-popup-hooks--run-menu (original &rest arguments)
  "Stand in for ORIGINAL, `popup-menu', with its ARGUMENTS."
  (ebuttons-popup-hooks--call 'ebuttons-popup-run-menu original arguments))

(defun ebuttons-popup-hooks--bar (original &rest arguments)
  "Stand in for ORIGINAL, `menu-bar-open', with its ARGUMENTS."
  (ebuttons-popup-hooks--call 'ebuttons-popup-bar original arguments))

(defun ebuttons-popup-hooks--dialog (original &rest arguments)
  "Stand in for ORIGINAL, `x-popup-dialog', with its ARGUMENTS."
  (ebuttons-popup-hooks--call 'ebuttons-popup-dialog original arguments))

(defun ebuttons-popup-hooks--message (original &rest arguments)
  "Stand in for ORIGINAL, `message-box', with its ARGUMENTS."
  (ebuttons-popup-hooks--call 'ebuttons-popup-message original arguments))

(defun ebuttons-popup-hooks--message-or-box (original &rest arguments)
  "Stand in for ORIGINAL, `message-or-box', with its ARGUMENTS."
  (if (ebuttons-popup-hooks--dialog-p)
      (ebuttons-popup-hooks--call 'ebuttons-popup-message #'message arguments)
    (apply original arguments)))

(defun ebuttons-popup-hooks--yes-or-no (original prompt &rest arguments)
  "Stand in for ORIGINAL, which would ask PROMPT with more ARGUMENTS."
  (if (ebuttons-popup-hooks--dialog-p)
      (ebuttons-popup-hooks--call 'ebuttons-popup-yes-or-no
                              (lambda (_) (let ((use-dialog-box nil)) (apply original prompt arguments)))
                              (list prompt))
    (apply original prompt arguments)))

(defun ebuttons-popup-hooks--char-choice (original &rest arguments)
  "Stand in for ORIGINAL, `read-char-choice', with its ARGUMENTS."
  (if (and last-nonmenu-event (ebuttons-popup-hooks--dialog-p))
      (ebuttons-popup-hooks--call 'ebuttons-popup-char-choice original arguments)
    (apply original arguments)))

(defun ebuttons-popup-hooks--tip (text delay)
  "Have the window show TEXT as a tooltip after DELAY seconds.  Nil hides it."
  (ebuttons-link-send (ebuttons-link-of) "tooltip" :text (and text (substring-no-properties text))
                      :delay (round (* 1000 delay)) :duration (round (* 1000 (or tooltip-hide-delay 10)))))

(defun ebuttons-popup-hooks--help (original text)
  "Stand in for ORIGINAL, `tooltip-show-help', with its TEXT."
  (if (and (ebuttons-popup-hooks--link) (not (bound-and-true-p tooltip-use-echo-area)))
      (ebuttons-popup-hooks--tip text tooltip-delay)
    (funcall original text)))

(defun ebuttons-popup-hooks--show-tip (original text &optional use-echo-area &rest arguments)
  "Stand in for ORIGINAL, `tooltip-show', with TEXT, USE-ECHO-AREA and ARGUMENTS."
  (if (and (ebuttons-popup-hooks--link) (not use-echo-area))
      (ebuttons-popup-hooks--tip text 0)
    (apply original text use-echo-area arguments)))

;;;; Clicks

(defun ebuttons-popup-hooks--after-click (_prompt)
  "Show the keymap, if it is one, that the click just read is bound to."
  (when (and (consp last-nonmenu-event) menu-prompting (not unread-command-events) (not executing-kbd-macro))
    (let* ((keys (this-single-command-keys))
           (binding (and (> (length keys) 0) (key-binding keys t t))))
      (when (keymapp binding)
        (ebuttons-popup-hooks--call 'ebuttons-popup-keymap #'ignore (list binding)))))
  nil)

(defun ebuttons-popup-hooks-watch-click (type)
  "Look out for a menu whenever an event of TYPE is read on this terminal."
  (unless (lookup-key input-decode-map (vector type))
    (define-key input-decode-map (vector type) #'ebuttons-popup-hooks--after-click)))

(ebuttons-events-on "open-title" 'input
                    (lambda (_ message) (ebuttons-popup-hooks--call 'ebuttons-popup-title #'ignore (list message))))

(provide 'ebuttons-popup-hooks)

;;; ebuttons-popup-hooks.el ends here
