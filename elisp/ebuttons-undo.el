;;; ebuttons-undo.el --- Make what a plugin's handler does one step to undo  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A handler changes a buffer in several requests, and the user can type
;; between them.  So each request ends with an undo boundary, which is
;; taken out again if the buffer's next change is by the same handler.
;; One run of a handler is called a step, and is named by a string.

;;; Code:

(defvar ebuttons-undo--steps (make-hash-table :test #'eq :weakness 'key)
  "For each cell of an undo list whose boundary we added, the step that it ended.")

(defun ebuttons-undo--lists ()
  "Return an alist of the buffers and their undo lists."
  ;; An indirect buffer gives its list to its base when it stops being current.
  (with-current-buffer (or (buffer-base-buffer) (current-buffer))
    (mapcan (lambda (buffer)
              (unless (buffer-base-buffer buffer)
                (list (cons buffer (buffer-local-value 'buffer-undo-list buffer)))))
            (buffer-list))))

(defun ebuttons-undo--join (step older)
  "Make all that the undo list has above the boundary OLDER a part of STEP."
  (let ((cell buffer-undo-list))
    (while (and (cdr cell) (not (eq (cdr cell) older)))
      (setq cell (cdr cell)))
    ;; The list may have been cut short or begun afresh.
    (when (eq (cdr cell) older)
      ;; The list is changed in place, because `undo-equiv-table' refers to its cells.
      (setcdr cell nil)
      (setq buffer-undo-list
            (nconc (delq nil buffer-undo-list)
                   (if (and step (equal (gethash older ebuttons-undo--steps) step))
                       (cdr older)
                     older)))))
  (undo-boundary)
  (puthash buffer-undo-list step ebuttons-undo--steps))

(defun ebuttons-undo-as-step (step function)
  "Call FUNCTION, and make its edits a part of STEP, or of none if that is nil."
  (let ((before (ebuttons-undo--lists))
        (closed nil))
    ;; Without a boundary, an insertion would be merged with what was typed last.
    (dolist (entry before)
      (when (car-safe (cdr entry))
        (push (car entry) closed)
        (with-current-buffer (car entry)
          (setcdr entry (push nil buffer-undo-list)))))
    (unwind-protect (funcall function)
      (pcase-dolist (`(,buffer . ,list) (ebuttons-undo--lists))
        (let ((older (cdr (assq buffer before))))
          (cond ((eq list older)
                 (when (memq buffer closed)
                   (with-current-buffer buffer (pop buffer-undo-list))))
                ((and (consp list) (listp older))
                 (with-current-buffer buffer (ebuttons-undo--join step older)))))))))

(defun ebuttons-undo-end-command (step)
  "Make the edits of the command that has just run a part of STEP."
  (pcase-dolist (`(,buffer . ,list) (ebuttons-undo--lists))
    ;; The command loop put a boundary in each changed buffer before the command.
    (when (car-safe list)
      (with-current-buffer buffer (ebuttons-undo--join step (memq nil list))))))

(provide 'ebuttons-undo)

;;; ebuttons-undo.el ends here
