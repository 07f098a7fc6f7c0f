;;; ebuttons-own-command.el --- Tell what the user asks for from what a mode does  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A user's command may call `text-scale-increase' to zoom, and a mode may
;; call it for its own buffer.  Neither call is interactive, and both come
;; in the course of a command, so only the stack tells them apart.

;;; Code:

(require 'ebuttons-link)

(defconst ebuttons-own-command--callers-back
  '(run-hooks run-hook-with-args run-mode-hooks timer-event-handler
              accept-process-output sit-for sleep-for read-event read-from-minibuffer recursive-edit)
  "Functions under which hooks, timers and process filters run.")

(defvar ebuttons-own-command--buffers nil
  "Alist of recursion depths and the buffers that the command at each is for.")

(defun ebuttons-own-command--note ()
  "Note the buffer that a command begins in, and the one under its mouse event."
  (let ((window (and (consp last-command-event) (consp (cadr last-command-event))
                     (posn-window (cadr last-command-event)))))
    (setf (alist-get (recursion-depth) ebuttons-own-command--buffers)
          (list (current-buffer) (and (window-live-p window) (window-buffer window))))))

(defun ebuttons-own-command--on-a-hook-p (functions)
  "Return non-nil if one of FUNCTIONS is on a hook.
The stack does not show a `run-hooks' that C or native code has called."
  (catch 'found
    (mapatoms (lambda (symbol)
                (when (and (boundp symbol) (consp (symbol-value symbol))
                           (string-match-p "-\\(?:hook\\|functions\\)\\'" (symbol-name symbol)))
                  (dolist (hook (list (symbol-value symbol) (and (default-boundp symbol) (default-value symbol))))
                    (dolist (function functions)
                      (when (and (proper-list-p hook) (memq function hook))
                        (throw 'found t)))))))))

(defun ebuttons-own-command--mode-p (function)
  "Return non-nil if FUNCTION is a major or a minor mode."
  (and (symbolp function)
       (or (eq function major-mode) (string-suffix-p "-mode" (symbol-name function)))))

(defun ebuttons-own-command-p (&optional mode)
  "Return non-nil if the current call is the work of the user's command itself.
That of a hook, a timer, a process or any mode but MODE is not.  Nor is what
a command does in a buffer that it has gone to.  A plugin's call counts as
a command."
  (let* (callers
         (origin (catch 'origin
                   (mapbacktrace
                    (lambda (_evaluated function _arguments _flags)
                      (cond ((memq function '(command-execute ebuttons-request--as-step)) (throw 'origin function))
                            ((eq function mode))
                            ((or (memq function ebuttons-own-command--callers-back)
                                 (ebuttons-own-command--mode-p function))
                             (throw 'origin nil))
                            ((not (eq function this-command)) (push function callers))))))))
    (and origin
         (or (not (eq origin 'command-execute))
             (memq (current-buffer) (alist-get (recursion-depth) ebuttons-own-command--buffers)))
         (not (ebuttons-own-command--on-a-hook-p callers)))))

(defun ebuttons-own-command--follow-links (_link)
  "Have our hook for just as long as there is a link."
  (funcall (if ebuttons-link-all #'add-hook #'remove-hook) 'pre-command-hook #'ebuttons-own-command--note))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-own-command--follow-links)
(add-hook 'ebuttons-link-close-functions #'ebuttons-own-command--follow-links)

(provide 'ebuttons-own-command)

;;; ebuttons-own-command.el ends here
