;;; ebuttons-request.el --- Answer the questions of menus, tooltips and plugins  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Each request is run in the buffer that the user is editing, and is
;; answered with its value or with the text of its error.

;;; Code:

(require 'ebuttons-data)
(require 'ebuttons-link)
(require 'ebuttons-state)

(defun ebuttons-request--binding (name)
  "Describe the keys that run the command called NAME, or return an empty string."
  (let* ((command (intern-soft name))
         (keys (and (commandp command) (where-is-internal command nil t))))
    (if (and keys (not (memq (aref keys 0) '(menu-bar tool-bar tab-bar))))
        (substring-no-properties (key-description keys))
      "")))

(defun ebuttons-request--run (message)
  "Do what MESSAGE asks, and return the result in the form for sending."
  (let ((evaluate (lambda () (eval (ebuttons-data-read (plist-get message :source)) t))))
    (pcase (plist-get message :type)
      ("eval" (ebuttons-data-export (funcall evaluate)))
      ("rows" (ebuttons-data-export-rows (funcall evaluate)))
      ("bindings" (vconcat (mapcar #'ebuttons-request--binding (plist-get message :names))))
      ("call" (ebuttons-data-export
               (apply (intern (plist-get message :name))
                      (ebuttons-data-import (plist-get message :arguments))))))))

(defun ebuttons-request--answer (link message)
  "Answer the request in MESSAGE over LINK."
  (let ((outcome '(:error "Quit")))
    (unwind-protect
        (with-local-quit
          (condition-case failure
              (with-current-buffer (window-buffer (ebuttons-link-window link))
                (let ((buffer (current-buffer)) (tick (buffer-chars-modified-tick)))
                  (setq outcome (list :value (ebuttons-request--run message)))
                  ;; What a plugin changes is one step to undo.
                  (when (and (buffer-live-p buffer) (/= tick (buffer-chars-modified-tick buffer)))
                    (with-current-buffer buffer (undo-boundary)))))
            (error (setq outcome (list :error (substring-no-properties
                                               (error-message-string failure)))))))
      (ebuttons-state-schedule)
      (apply #'ebuttons-link-send link "reply" :id (plist-get message :id) outcome))))

(dolist (type '("eval" "rows" "bindings" "call"))
  (ebuttons-link-on type #'ebuttons-request--answer))

(provide 'ebuttons-request)

;;; ebuttons-request.el ends here
