;;; ebuttons-request.el --- Answer the questions of menus, tooltips and plugins  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Each request is run in the buffer that it names, or else the one that
;; the user is editing, and is answered with its value or with the text of
;; its error.

;;; Code:

(require 'ebuttons-command)
(require 'ebuttons-data)
(require 'ebuttons-events)
(require 'ebuttons-lazy)
(require 'ebuttons-link)
(require 'ebuttons-state)

(declare-function ebuttons-job-start "ebuttons-job")
(declare-function ebuttons-job-stop "ebuttons-job")
(declare-function ebuttons-levels-follow "ebuttons-levels")
(declare-function ebuttons-undo-as-step "ebuttons-undo")
(declare-function ebuttons-undo-end-command "ebuttons-undo")

(defconst ebuttons-request--most-waits 100
  "How often a call gives way to input, of which there may be no end.")

(defvar ebuttons-request-link nil
  "The link whose request is being answered.")

(ebuttons-link-define-slot ebuttons-request--held
  "The calls that wait for earlier input to be acted on, oldest first.")

(defun ebuttons-request--buffer (link message)
  "Return the buffer that MESSAGE from LINK is meant for."
  (let ((name (plist-get message :buffer)))
    (cond ((not name) (window-buffer (ebuttons-link-window link)))
          ((get-buffer name))
          (t (error "There is no buffer %S" name)))))

(defun ebuttons-request--binding (name)
  "Describe the keys that run the command called NAME, or return an empty string."
  (let* ((command (intern-soft name))
         (keys (and (commandp command) (where-is-internal command nil t))))
    (if (and keys (not (memq (aref keys 0) '(menu-bar tool-bar tab-bar))))
        (substring-no-properties (key-description keys))
      "")))

(defun ebuttons-request--as-step (message function)
  "Call FUNCTION as a part of the undo step of MESSAGE, and export its value."
  (ebuttons-lazy-require 'ebuttons-undo)
  (ebuttons-data-export (ebuttons-undo-as-step (plist-get message :step) function)))

(defun ebuttons-request--run (message)
  "Do what MESSAGE asks, and return the result in the form for sending."
  (let ((evaluate (lambda () (eval (ebuttons-data-read (plist-get message :source)) t)))
        (call (lambda () (apply (intern (plist-get message :name))
                                (ebuttons-data-import (plist-get message :arguments))))))
    (pcase (plist-get message :type)
      ("eval" (ebuttons-request--as-step message evaluate))
      ("call" (ebuttons-request--as-step message call))
      ("rows" (ebuttons-data-export-rows (funcall evaluate)))
      ("bindings" (vconcat (mapcar #'ebuttons-request--binding (plist-get message :names)))))))

(defun ebuttons-request--answer (link message)
  "Answer the request in MESSAGE over LINK."
  (let ((outcome '(:error "Quit")) (ebuttons-request-link link))
    (unwind-protect
        (with-local-quit
          (condition-case failure
              (with-current-buffer (ebuttons-request--buffer link message)
                (setq outcome (list :value (ebuttons-request--run message))))
            (error (setq outcome (list :error (substring-no-properties
                                               (error-message-string failure)))))))
      (ebuttons-state-schedule)
      (apply #'ebuttons-link-send link "reply" :id (plist-get message :id) outcome))))

(defun ebuttons-request--answer-held (link waits)
  "Answer what is held for LINK, after any input.  It has had so many WAITS."
  (if (and (< waits ebuttons-request--most-waits) (ebuttons-events-pending-p link))
      (run-at-time 0.005 nil #'ebuttons-request--answer-held link (1+ waits))
    (unwind-protect
        (while (ebuttons-request--held link)
          (ebuttons-request--answer link (pop (ebuttons-request--held link))))
      ;; A call has thrown.
      (when (ebuttons-request--held link)
        (run-at-time 0 nil #'ebuttons-request--answer-held link waits)))))

(defun ebuttons-request--call (link message)
  "Answer the call in MESSAGE from LINK, but not ahead of keys typed before it."
  (let ((held (ebuttons-request--held link)))
    (setf (ebuttons-request--held link) (append held (list message)))
    (unless held
      (ebuttons-request--answer-held link 0))))

(defun ebuttons-request--start-job (link message)
  "Start the job in MESSAGE from LINK."
  (ebuttons-lazy-require 'ebuttons-job)
  (ebuttons-job-start link message (lambda () (ebuttons-request--buffer link message))))

(defun ebuttons-request--stop-job (link message)
  "Stop the job that MESSAGE from LINK names."
  (ebuttons-lazy-require 'ebuttons-job)
  (ebuttons-job-stop link (plist-get message :job)))

(defun ebuttons-request--follow-levels (link message)
  "Keep reading the levels of trees that MESSAGE from LINK names."
  (ebuttons-lazy-require 'ebuttons-levels)
  (ebuttons-levels-follow link message))

(defun ebuttons-request--command-done (_link message)
  "If the command in MESSAGE was a plugin's, add it to that one's undo step."
  (when (plist-get message :step)
    (ebuttons-lazy-require 'ebuttons-undo)
    (ebuttons-undo-end-command (plist-get message :step))))

(add-hook 'ebuttons-command-done-functions #'ebuttons-request--command-done)
(ebuttons-link-on "exec" #'ebuttons-request--start-job)
(ebuttons-link-on "watch-folder" #'ebuttons-request--start-job)
(ebuttons-link-on "stop-job" #'ebuttons-request--stop-job)
(ebuttons-link-on "levels" #'ebuttons-request--follow-levels)
(ebuttons-link-on "eval" #'ebuttons-request--call)
(ebuttons-link-on "call" #'ebuttons-request--call)
(ebuttons-link-on "rows" #'ebuttons-request--answer)
(ebuttons-link-on "bindings" #'ebuttons-request--answer)

(provide 'ebuttons-request)

;;; ebuttons-request.el ends here
