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

(defvar ebuttons-quit-functions nil
  "Called with a link when its quit has its turn among the events.")

(defun ebuttons-quit--note-setting (_variable value _operation _buffer)
  "Note the VALUE that Lisp gives `debug-on-quit'.  The signal is not seen here."
  (setq ebuttons-quit--debug-on-quit value))

(defun ebuttons-quit-watch (watch)
  "Keep track of the user's `debug-on-quit' if WATCH is non-nil, or else stop."
  (setq ebuttons-quit--debug-on-quit debug-on-quit)
  (funcall (if watch #'add-variable-watcher #'remove-variable-watcher)
           'debug-on-quit #'ebuttons-quit--note-setting))

(defun ebuttons-quit--handle (link message)
  "Drop the events of LINK that came before the quit in MESSAGE."
  (when (plist-get message :forced)
    (setq debug-on-quit ebuttons-quit--debug-on-quit))
  (dolist (dropped (ebuttons-events-remove
                    link (lambda (other) (< (plist-get other :number) (plist-get message :number)))))
    (when (equal (plist-get dropped :type) "command")
      (ebuttons-command-done link dropped)))
  (run-hook-with-args 'ebuttons-quit-functions link))

(defun ebuttons-quit-instead-of-debugging (original &rest arguments)
  "Quit if a window has forced Emacs to.  Otherwise call ORIGINAL with ARGUMENTS."
  (let* ((link (and debug-on-quit (not ebuttons-quit--debug-on-quit) (ebuttons-link-of)))
         (forced (lambda () (ebuttons-events-remove link (lambda (one) (plist-get one :forced)))))
         ;; Without the event, the signal was the user's own.
         (quits (and link (let ((inhibit-quit t)) (ebuttons-link-wait link 0.5 forced)))))
    (dolist (quit quits)
      (ebuttons-quit--handle link quit))
    (if quits (signal 'quit nil) (apply original arguments))))

(ebuttons-events-on "quit" 'quiet #'ebuttons-quit--handle)

(provide 'ebuttons-quit)

;;; ebuttons-quit.el ends here
