;;; ebuttons-data.el --- Lisp values as ebuttons sends them  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What crosses a link is made of nil, t, numbers, strings, vectors and
;; property lists.  A symbol crosses as (:symbol NAME).

;;; Code:

(defconst ebuttons-data--deepest 40
  "How deeply nested a value may be; the rest is printed instead.")

(defvar ebuttons-data-is-plain nil
  "Exporting sets this to nil at a value that can change and stay `equal'.
Such are a marker and a buffer.  Bind it to t to find out.")

(defun ebuttons-data--plist-p (value)
  "Return non-nil if the list VALUE is a property list with keywords as keys."
  (while (and (keywordp (car value)) (cdr value))
    (setq value (cddr value)))
  (null value))

(defun ebuttons-data--map-values (function plist)
  "Return a copy of PLIST with FUNCTION applied to each value."
  (let (result)
    (while plist
      (push (pop plist) result)
      (push (funcall function (pop plist)) result))
    (nreverse result)))

(defun ebuttons-data-print (value)
  "Return the printed form of VALUE, whatever the user's settings."
  (let ((print-length nil) (print-level nil) (print-circle t))
    (prin1-to-string value)))

(defun ebuttons-data--not-plain (exported)
  "Return EXPORTED, and note that it was not made from plain data."
  (setq ebuttons-data-is-plain nil)
  exported)

(defun ebuttons-data-export (value &optional parents)
  "Return VALUE in the form for sending.  PARENTS are the values it is inside."
  (cond
   ((or (booleanp value) (numberp value)) value)
   ((stringp value) (substring-no-properties value))
   ((symbolp value) (list :symbol (substring-no-properties (symbol-name value))))
   ((bufferp value) (ebuttons-data--not-plain (ebuttons-data-export (buffer-name value))))
   ((markerp value) (ebuttons-data--not-plain (marker-position value)))
   ((or (memq value parents) (> (length parents) ebuttons-data--deepest))
    (ebuttons-data--not-plain "..."))
   (t
    (let* ((parents (cons value parents))
           (export (lambda (element) (ebuttons-data-export element parents))))
      (cond
       ((vectorp value) (vconcat (mapcar export value)))
       ((proper-list-p value)
        (if (ebuttons-data--plist-p value)
            (ebuttons-data--map-values export value)
          (vconcat (mapcar export value))))
       ((and (consp value) (atom (cdr (last value))))
        (vconcat (mapcar export (ebuttons-data--undotted value))))
       ((hash-table-p value)
        (let (plist)
          (maphash (lambda (key element)
                     (push (if (keywordp key) key (intern (format ":%s" key))) plist)
                     (push (funcall export element) plist))
                   value)
          (ebuttons-data--not-plain (nreverse plist))))
       (t (ebuttons-data--not-plain (ebuttons-data-print value))))))))

(defun ebuttons-data--undotted (list)
  "Return the elements of the dotted LIST, its tail among them."
  (let (elements)
    (while (consp list) (push (pop list) elements))
    (nreverse (cons list elements))))

(defun ebuttons-data-import (value)
  "Return the Lisp value that VALUE, as received, stands for."
  (cond
   ((vectorp value) (mapcar #'ebuttons-data-import value))
   ((atom value) value)
   ((and (eq (car value) :symbol) (stringp (cadr value)) (null (cddr value)))
    (intern (cadr value)))
   (t (ebuttons-data--map-values #'ebuttons-data-import value))))

(defun ebuttons-data-read (source)
  "Return one form that stands for all the forms in SOURCE."
  (car (read-from-string (concat "(progn " source "\n)"))))

(defun ebuttons-data--label (value)
  "Return VALUE as the text of a row."
  (substring-no-properties (if (stringp value) value (format "%s" value))))

(defun ebuttons-data--export-row (row)
  "Return ROW, one entry of a choice, list, tree or menu, in the form for sending."
  (cond
   ((null row) '(:kind "separator" :label ""))
   ((stringp row) (substring-no-properties row))
   ((atom row) (list :label (ebuttons-data--label row) :value (ebuttons-data-export row)))
   ((null (cdr row)) (ebuttons-data--export-row (car row)))
   ((keywordp (car-safe (cdr row)))
    (let ((rest (cdr row)) (result (list :label (ebuttons-data--label (car row)))))
      (while rest
        (let ((key (pop rest)) (value (pop rest)))
          (setq result (plist-put result key
                                  (pcase key
                                    (:items (or (eq value t) (ebuttons-data-export-rows value)))
                                    (:command (and value (ebuttons-data-print value)))
                                    (_ (ebuttons-data-export value)))))))
      result))
   (t (list :label (ebuttons-data--label (car row)) :value (ebuttons-data-export (cdr row))))))

(defun ebuttons-data-export-rows (rows)
  "Return the list ROWS in the form for sending."
  (unless (or (proper-list-p rows) (vectorp rows))
    (error "The items must be a list, not %.60s" (ebuttons-data-print rows)))
  (vconcat (mapcar #'ebuttons-data--export-row rows)))

(provide 'ebuttons-data)

;;; ebuttons-data.el ends here
