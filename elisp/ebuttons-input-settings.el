;;; ebuttons-input-settings.el --- Tell the window how keys and clicks are to count  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Under X, Emacs's C code reads these variables as it makes events.
;; Here the window makes them, so it is told of each change.

;;; Code:

(require 'ebuttons-link)

(defconst ebuttons-input-settings--modifiers
  '((:ctrl . x-ctrl-keysym) (:alt . x-alt-keysym) (:meta . x-meta-keysym)
    (:super . x-super-keysym) (:hyper . x-hyper-keysym))
  "The modifier keys, and the variable that says what each stands for.")

(defconst ebuttons-input-settings--variables
  `(double-click-time double-click-fuzz make-pointer-invisible x-mouse-click-focus-ignore-position
                      ,@(mapcar #'cdr ebuttons-input-settings--modifiers))
  "The variables that the window obeys.  Some are void in an Emacs without X.")

(defun ebuttons-input-settings-send (link &optional changing new-value)
  "Tell LINK the settings, of which the variable CHANGING is getting NEW-VALUE."
  (let* ((value (lambda (variable)
                  (if (eq variable changing) new-value (and (boundp variable) (default-value variable)))))
         (time (funcall value 'double-click-time))
         (fuzz (funcall value 'double-click-fuzz)))
    (ebuttons-link-send
     link "input-settings"
     :modifiers (mapcan (lambda (entry)
                          (let ((meaning (funcall value (cdr entry))))
                            (and (memq meaning '(ctrl control alt meta super hyper))
                                 (list (car entry) (if (eq meaning 'control) "ctrl" (symbol-name meaning))))))
                        ebuttons-input-settings--modifiers)
     ;; Emacs's own defaults are left out, so that ebuttons.toml can have its say.
     :clickTime (cond ((eq time 500) nil) ((eq time t) #x7fffffff) ((natnump time) time) (t -1))
     :clickFuzz (and (natnump fuzz) (/= fuzz 3) fuzz)
     :hidesPointer (and (funcall value 'make-pointer-invisible) t)
     :ignoresFocusClick (and (funcall value 'x-mouse-click-focus-ignore-position) t))))

(defun ebuttons-input-settings--changing (variable new-value _operation buffer)
  "Tell the windows that VARIABLE is getting NEW-VALUE, unless only in a BUFFER."
  (dolist (link (and (not buffer) ebuttons-link-all))
    (when (ebuttons-link-terminal link)
      (ebuttons-input-settings-send link variable new-value))))

(defun ebuttons-input-settings--start-watching ()
  "Tell the windows the settings now, and each time that they change."
  (dolist (variable ebuttons-input-settings--variables)
    (add-variable-watcher variable #'ebuttons-input-settings--changing))
  (mapc #'ebuttons-input-settings--greet ebuttons-link-all))

(defvar ebuttons-input-settings--timer nil
  "Starts the watching.  Each new watcher costs a walk through all symbols.")

(defun ebuttons-input-settings-watch (watch)
  "Follow the variables from the first pause on if WATCH is non-nil, or else stop."
  (when ebuttons-input-settings--timer
    (cancel-timer ebuttons-input-settings--timer))
  (setq ebuttons-input-settings--timer (and watch (run-with-idle-timer 0 nil #'ebuttons-input-settings--start-watching)))
  (unless watch
    (dolist (variable ebuttons-input-settings--variables)
      (remove-variable-watcher variable #'ebuttons-input-settings--changing))))

(defun ebuttons-input-settings--greet (link)
  "Tell LINK, which has just connected, the settings."
  (when (ebuttons-link-terminal link)
    (ebuttons-input-settings-send link)))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-input-settings--greet)

(provide 'ebuttons-input-settings)

;;; ebuttons-input-settings.el ends here
