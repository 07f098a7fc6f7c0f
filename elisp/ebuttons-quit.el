;;; ebuttons-quit.el --- Quit as graphical Emacs does  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; C-g reaches Emacs through the terminal's driver.  The window also
;; sends an event, which takes with it all that was typed ahead.
;;
;; Graphical Emacs lets a third C-g override `inhibit-quit'.  In a
;; terminal only `debug-on-event' can do that, so the window sends its
;; signal, and the debugger that this calls is turned into a quit.

;;; Code:

(require 'ebuttons-command)
(require 'ebuttons-events)

(defvar ebuttons-quit--debug-on-quit nil
  "The user's value of `debug-on-quit', which the signal overwrites.")

(defvar ebuttons-quit--outer-values nil
  "The user's values outside each binding of `debug-on-quit', innermost first.")

(defvar ebuttons-quit--is-forced nil
  "Non-nil if a window has sent the signal since Emacs was last idle.")

(defvar ebuttons-quit-functions nil
  "Called with a link when its quit has its turn among the events.")

(defun ebuttons-quit--note-setting (_variable value operation _buffer)
  "Note the VALUE that Lisp gives `debug-on-quit' by OPERATION.
The signal sets the variable unseen, so the value that the end of a `let'
restores may be the signal's.  The user's is therefore kept on a stack."
  (when (eq operation 'let)
    (push ebuttons-quit--debug-on-quit ebuttons-quit--outer-values))
  (setq ebuttons-quit--debug-on-quit
        (if (and (eq operation 'unlet) ebuttons-quit--outer-values) (pop ebuttons-quit--outer-values) value)))

(defun ebuttons-quit-watch (watch)
  "Keep track of the user's `debug-on-quit' if WATCH is non-nil, or else stop."
  (setq ebuttons-quit--debug-on-quit debug-on-quit
        ebuttons-quit--outer-values nil)
  (funcall (if watch #'add-variable-watcher #'remove-variable-watcher)
           'debug-on-quit #'ebuttons-quit--note-setting))

(defun ebuttons-quit--receive (link message)
  "Queue the quit in MESSAGE from LINK, and note whether a signal went before it."
  (when (plist-get message :forced)
    (setq ebuttons-quit--is-forced t))
  (ebuttons-events-receive link message))

(defun ebuttons-quit--handle (link message)
  "Drop the events of LINK that came before the quit in MESSAGE."
  (dolist (dropped (ebuttons-events-remove
                    link (lambda (other) (< (plist-get other :number) (plist-get message :number)))))
    (when (equal (plist-get dropped :type) "command")
      (ebuttons-command-done link dropped)))
  (run-hook-with-args 'ebuttons-quit-functions link))

(defun ebuttons-quit--settle (_link)
  "Undo what forced quits have done.  Add nothing to the report.
Until Emacs is idle, a further quit could cut this short."
  (when ebuttons-quit--is-forced
    (setq debug-on-quit ebuttons-quit--debug-on-quit
          ebuttons-quit--is-forced nil)))

(defun ebuttons-quit-instead-of-debugging (original &rest arguments)
  "Quit if a window has forced Emacs to.  Otherwise call ORIGINAL with ARGUMENTS."
  (when (and debug-on-quit (not ebuttons-quit--debug-on-quit) (ebuttons-link-of)
             ;; If no window says that it sent the signal, the user did, and wants the debugger.
             (let ((inhibit-quit t))
               (ebuttons-link-wait (ebuttons-link-of) 0.5 (lambda () ebuttons-quit--is-forced))))
    (setq debug-on-quit nil)
    (signal 'quit nil))
  (apply original arguments))

(ebuttons-events-on "quit" 'quiet #'ebuttons-quit--handle)
(ebuttons-link-on "quit" #'ebuttons-quit--receive t)
(add-hook 'ebuttons-events-ready-functions #'ebuttons-quit--settle)

(provide 'ebuttons-quit)

;;; ebuttons-quit.el ends here
