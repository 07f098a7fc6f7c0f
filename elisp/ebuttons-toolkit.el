;;; ebuttons-toolkit.el --- Send menus, questions and tooltips to the window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Emacs would draw these in the terminal.  This file only steps in at
;; each way there, and loads ebuttons-popup.el when one is first taken.
;;
;; - C code shows a keymap that a click is bound to, unless an event is
;;   waiting.  A function in `input-decode-map' runs just before that.
;; - Lisp functions are advised.
;; - So are primitives: see ebuttons-advice.el.

;;; Code:

(require 'ebuttons-advice)
(require 'ebuttons-bells)
(require 'ebuttons-events)
(require 'ebuttons-lazy)
(require 'ebuttons-link)
(require 'ebuttons-menu-bar)

(defun ebuttons-toolkit--link ()
  "Return the link of the selected frame, if its window can show menus now."
  (let ((link (ebuttons-link-of)))
    (and link (ebuttons-bells-enabled link) (ebuttons-link-live-p link) link)))

(defun ebuttons-toolkit--call (ours original arguments)
  "Call OURS, a function of ebuttons-popup.el, with ARGUMENTS.
If there is no window to show it, or that refuses, call ORIGINAL instead."
  (car (or (and (ebuttons-toolkit--link)
                (catch 'ebuttons-toolkit-refused
                  (save-match-data (ebuttons-lazy-require 'ebuttons-popup))
                  (list (apply ours arguments))))
           (list (apply original arguments)))))

(defun ebuttons-toolkit--dialog-p ()
  "Return non-nil if a question asked now belongs in a dialog box."
  (and use-dialog-box last-input-event (listp last-nonmenu-event) (ebuttons-toolkit--link)))

;;;; Advice

(defun ebuttons-toolkit--x-menu (original &rest arguments)
  "Stand in for ORIGINAL, `x-popup-menu', with its ARGUMENTS."
  (ebuttons-toolkit--call 'ebuttons-popup-x-menu original arguments))

(defun ebuttons-toolkit--run-menu (original &rest arguments)
  "Stand in for ORIGINAL, `popup-menu', with its ARGUMENTS."
  (ebuttons-toolkit--call 'ebuttons-popup-run-menu original arguments))

(defun ebuttons-toolkit--bar (original &rest arguments)
  "Stand in for ORIGINAL, `menu-bar-open', with its ARGUMENTS."
  (ebuttons-toolkit--call 'ebuttons-popup-bar original arguments))

(defun ebuttons-toolkit--dialog (original &rest arguments)
  "Stand in for ORIGINAL, `x-popup-dialog', with its ARGUMENTS."
  (ebuttons-toolkit--call 'ebuttons-popup-dialog original arguments))

(defun ebuttons-toolkit--message (original &rest arguments)
  "Stand in for ORIGINAL, `message-box', with its ARGUMENTS."
  (ebuttons-toolkit--call 'ebuttons-popup-message original arguments))

(defun ebuttons-toolkit--message-or-box (original &rest arguments)
  "Stand in for ORIGINAL, `message-or-box', with its ARGUMENTS."
  (if (ebuttons-toolkit--dialog-p)
      (ebuttons-toolkit--call 'ebuttons-popup-message #'message arguments)
    (apply original arguments)))

(defun ebuttons-toolkit--yes-or-no (original prompt &rest arguments)
  "Stand in for ORIGINAL, which would ask PROMPT with more ARGUMENTS."
  (if (ebuttons-toolkit--dialog-p)
      (ebuttons-toolkit--call 'ebuttons-popup-yes-or-no
                              (lambda (_) (let ((use-dialog-box nil)) (apply original prompt arguments)))
                              (list prompt))
    (apply original prompt arguments)))

(defun ebuttons-toolkit--tip (text delay)
  "Have the window show TEXT as a tooltip after DELAY seconds.  Nil hides it."
  (ebuttons-link-send (ebuttons-link-of) "tooltip" :text (and text (substring-no-properties text))
                      :delay (round (* 1000 delay)) :duration (round (* 1000 (or tooltip-hide-delay 10)))))

(defun ebuttons-toolkit--help (original text)
  "Stand in for ORIGINAL, `tooltip-show-help', with its TEXT."
  (if (and (ebuttons-toolkit--link) (not (bound-and-true-p tooltip-use-echo-area)))
      (ebuttons-toolkit--tip text tooltip-delay)
    (funcall original text)))

(defun ebuttons-toolkit--show-tip (original text &optional use-echo-area &rest arguments)
  "Stand in for ORIGINAL, `tooltip-show', with TEXT, USE-ECHO-AREA and ARGUMENTS."
  (if (and (ebuttons-toolkit--link) (not use-echo-area))
      (ebuttons-toolkit--tip text 0)
    (apply original text use-echo-area arguments)))

(defconst ebuttons-toolkit--advice
  '((menu-bar-open . ebuttons-toolkit--bar)
    (popup-menu . ebuttons-toolkit--run-menu)
    (y-or-n-p . ebuttons-toolkit--yes-or-no)
    (tooltip-show-help . ebuttons-toolkit--help)
    (tooltip-show . ebuttons-toolkit--show-tip)
    (x-popup-menu . ebuttons-toolkit--x-menu)
    (x-popup-dialog . ebuttons-toolkit--dialog)
    (yes-or-no-p . ebuttons-toolkit--yes-or-no)
    (message-box . ebuttons-toolkit--message)
    (message-or-box . ebuttons-toolkit--message-or-box))
  "Functions and the advice round each.")

(defun ebuttons-toolkit-enable ()
  "Put the advice in place.  The init file may have redefined some of it."
  (ebuttons-advice-set ebuttons-toolkit--advice t))

(defun ebuttons-toolkit-disable ()
  "Take the advice away."
  (ebuttons-advice-set ebuttons-toolkit--advice nil))

;;;; Clicks

(defun ebuttons-toolkit--after-click (_prompt)
  "Show the keymap, if it is one, that the click just read is bound to."
  (when (and (consp last-nonmenu-event) menu-prompting (not unread-command-events) (not executing-kbd-macro))
    (let* ((keys (this-single-command-keys))
           (binding (and (> (length keys) 0) (key-binding keys t t))))
      (when (keymapp binding)
        (ebuttons-toolkit--call 'ebuttons-popup-keymap #'ignore (list binding)))))
  nil)

(defun ebuttons-toolkit-watch-click (type)
  "Look out for a menu whenever an event of TYPE is read on this terminal."
  (unless (lookup-key input-decode-map (vector type))
    (define-key input-decode-map (vector type) #'ebuttons-toolkit--after-click)))

(ebuttons-events-on "open-title" 'input
                    (lambda (_ message) (ebuttons-toolkit--call 'ebuttons-popup-title #'ignore (list message))))

(provide 'ebuttons-toolkit)

;;; ebuttons-toolkit.el ends here
