;;; ebuttons-decorations.el --- Give mode lines and tabs their graphical look  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; On a terminal Emacs pads the mode line with dashes, adds the terminal's
;; coding systems and the frame's name to it, and spells tabs with | and x.
;; Only a part that is still as Emacs made it is replaced, and only in
;; our frames.

;;; Code:

(require 'ebuttons-link)
(eval-when-compile (require 'cl-lib))

;;;; The mode line

(defconst ebuttons-decorations--mode-line
  '((mode-line-front-space (:eval (if (display-graphic-p) " " "-")) " ")
    (mode-line-end-spaces (:eval (unless (display-graphic-p) "-%-")) "")
    (mode-line-frame-identification (:eval (mode-line-frame-control)) "  "))
  "Variables, their values in bindings.el, and what a graphical frame shows.")

(defvar ebuttons-decorations--replaced nil
  "Each variable that we have set, with our value and the one before.")

(defun ebuttons-decorations--coding (construct)
  "Return the text of CONSTRUCT, a \"%z\" with properties, in a graphical frame.
On a terminal, two more letters come before that of the buffer."
  (let ((letter (substring (format-mode-line "%z" nil nil (current-buffer)) -1)))
    (apply #'propertize letter (text-properties-at 0 construct))))

(defun ebuttons-decorations--either (ours theirs)
  "Return a mode line construct: the form OURS in our frames, and else THEIRS."
  `(:eval (if (ebuttons-link-of) ,ours ',theirs)))

(defun ebuttons-decorations--replace (variable value)
  "Give VARIABLE the default VALUE, until the last window has gone."
  (push (list variable value (default-value variable)) ebuttons-decorations--replaced)
  (set-default variable value))

(defun ebuttons-decorations-watch (watch)
  "Put our parts in the mode line if WATCH is non-nil, and otherwise take them out."
  (while ebuttons-decorations--replaced
    (pcase-let ((`(,variable ,ours ,before) (pop ebuttons-decorations--replaced)))
      (when (eq (default-value variable) ours)
        (set-default variable before))))
  (when watch
    (pcase-dolist (`(,variable ,standard ,graphical) ebuttons-decorations--mode-line)
      (when (equal (default-value variable) standard)
        (ebuttons-decorations--replace variable (ebuttons-decorations--either graphical standard))))
    (let* ((parts (default-value 'mode-line-mule-info))
           (coding (and (proper-list-p parts) (car (member "%z" parts)))))
      (when coding
        (let ((ours (ebuttons-decorations--either `(ebuttons-decorations--coding ,coding) coding)))
          (ebuttons-decorations--replace
           'mode-line-mule-info (mapcar (lambda (part) (if (eq part coding) ours part)) parts)))))))

;;;; Tabs

(defun ebuttons-decorations--tab-part (variable standard ours)
  "Return the value of VARIABLE with the text OURS, if it has the text STANDARD.
Its properties stay, since they say what a click does."
  (let ((value (symbol-value variable)))
    (if (equal value standard)
        (apply #'propertize ours (and value (text-properties-at 0 value)))
      value)))

(defun ebuttons-decorations--with-tab-parts (parts original arguments)
  "Call ORIGINAL with ARGUMENTS and, in a frame of ours, with PARTS bound.
Each of those is a list of arguments for `ebuttons-decorations--tab-part'."
  (let ((parts (and (ebuttons-link-of) parts)))
    (cl-progv (mapcar #'car parts) (mapcar (lambda (part) (apply #'ebuttons-decorations--tab-part part)) parts)
      (apply original arguments))))

(defun ebuttons-decorations--tab-bar (original &rest arguments)
  "Have ORIGINAL make the tab bar from ARGUMENTS, with our separator and buttons."
  (ebuttons-decorations--with-tab-parts
   '((tab-bar-separator nil " ") (tab-bar-close-button " x" " ×")
     (tab-bar-back-button " < " " ‹ ") (tab-bar-forward-button " > " " › "))
   original arguments))

(defun ebuttons-decorations--tab-line (original &rest arguments)
  "Have ORIGINAL make a tab line from ARGUMENTS, with our separator and buttons."
  (ebuttons-decorations--with-tab-parts
   '((tab-line-separator nil " ") (tab-line-close-button " x" " ×")
     (tab-line-left-button " <" " ‹") (tab-line-right-button "> " "› "))
   original arguments))

(provide 'ebuttons-decorations)

;;; ebuttons-decorations.el ends here
