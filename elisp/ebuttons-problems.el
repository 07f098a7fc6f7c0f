;;; ebuttons-problems.el --- Gather errors and warnings for the panel  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Flymake and Flycheck leave an overlay for each of their findings, and a
;; compilation a text property.  This only reads those, so it starts no
;; check.  The rows are made anew only when the findings have changed.

;;; Code:

(require 'ebuttons-project)
(require 'ebuttons-state)
(eval-when-compile (require 'cl-lib) (require 'subr-x))

(declare-function compilation--message->loc "compile" t t)
(declare-function compilation--message->type "compile" t t)
(declare-function compile-goto-error "compile")
(declare-function flycheck-error-filename "ext:flycheck" t t)
(declare-function flycheck-error-level "ext:flycheck" t t)
(declare-function flycheck-error-level-compilation-level "ext:flycheck")
(declare-function flycheck-error-line "ext:flycheck" t t)
(declare-function flycheck-error-message "ext:flycheck" t t)
(declare-function flycheck-jump-to-error "ext:flycheck")
(declare-function flycheck-relevant-error-other-file-p "ext:flycheck")
(declare-function flymake--severity "flymake")
(declare-function flymake-diagnostic-text "flymake" t t)
(declare-function flymake-diagnostic-type "flymake" t t)

(defvar compilation-locs)

(cl-defstruct (ebuttons-problems--one (:constructor ebuttons-problems--one) (:copier nil))
  "A problem whose LEVEL is 0 for a note, 1 for a warning or 2 for an error.
It is marked at POSITION in BUFFER, by OVERLAY unless it is a compilation's.
NAME is its row's value."
  level buffer position overlay name)

(defconst ebuttons-problems--most 200
  "How many problems get a row.  The count includes the others.")

(defconst ebuttons-problems--stride 2000
  "How many of a compilation's messages are read at one pause.")

(defconst ebuttons-problems--looks
  [("info" . "accent") ("triangle-alert" . "warning") ("circle-x" . "error")]
  "The icon and the colour for each level.")

(defvar ebuttons-problems--fresh nil
  "Non-nil if the findings have been looked at during this pause.")

(defvar ebuttons-problems--stamp nil
  "What the findings were like when the rows were made.")

(defvar ebuttons-problems--listed nil
  "The problems that have a row, the worst first.")

(defvar ebuttons-problems--rows nil
  "Their rows.")

(defvar ebuttons-problems--count 0
  "How many problems there are.")

;;;; Flymake and Flycheck

(defun ebuttons-problems--each-overlay (function)
  "Call FUNCTION with each overlay of a checker, and with its finding."
  (dolist (buffer (buffer-list))
    (with-current-buffer buffer
      (when (or (bound-and-true-p flymake-mode) (bound-and-true-p flycheck-mode))
        (dolist (overlay (save-restriction (widen) (overlays-in (point-min) (point-max))))
          (let ((finding (or (overlay-get overlay 'flymake-diagnostic)
                             (overlay-get overlay 'flycheck-error))))
            (when finding (funcall function overlay finding))))))))

(defun ebuttons-problems--level (overlay finding)
  "Return the level of FINDING, which is that of OVERLAY."
  (if (overlay-get overlay 'flycheck-error)
      (or (flycheck-error-level-compilation-level (flycheck-error-level finding)) 1)
    ;; Flymake (Emacs 28 to 31) has no public way to rank a back end's own types.
    (let ((severity (flymake--severity (flymake-diagnostic-type finding))))
      (cond ((>= severity (get 'flymake-error 'severity)) 2)
            ((>= severity (get 'flymake-warning 'severity)) 1)
            (t 0)))))

(defun ebuttons-problems--of-checkers ()
  "Return the problems that checkers have marked."
  (let (problems)
    (ebuttons-problems--each-overlay
     (lambda (overlay finding)
       (push (ebuttons-problems--one :level (ebuttons-problems--level overlay finding)
                                     :buffer (current-buffer) :position (overlay-start overlay)
                                     :overlay overlay)
             problems)))
    problems))

(defun ebuttons-problems--foreign-error (overlay)
  "Return the error of OVERLAY, if Flycheck found it in another file."
  (let ((finding (overlay-get overlay 'flycheck-error)))
    (and finding
         (with-current-buffer (overlay-buffer overlay) (flycheck-relevant-error-other-file-p finding))
         finding)))

(defun ebuttons-problems--describe-overlay (overlay)
  "Return the file, line and text of the finding of OVERLAY, in this buffer."
  (let ((foreign (ebuttons-problems--foreign-error overlay))
        (diagnostic (overlay-get overlay 'flymake-diagnostic)))
    (list (if foreign (flycheck-error-filename foreign) (or buffer-file-name (buffer-name)))
          (if foreign (flycheck-error-line foreign) (line-number-at-pos (overlay-start overlay) t))
          (or (if diagnostic (flymake-diagnostic-text diagnostic)
                (flycheck-error-message (overlay-get overlay 'flycheck-error)))
              ""))))

;;;; The last compilation

(cl-defstruct (ebuttons-problems--log (:constructor ebuttons-problems--log) (:copier nil))
  "What has been read of a compilation, up to POSITION.
RUN and PROCESS tell one run from the next, and a running one from one that
has ended.  COUNTS are by level, and PROBLEMS are the first of each level."
  run process (position 1) (counts (make-vector 3 0)) problems)

(defvar ebuttons-problems--log nil
  "What has been read of the last compilation.")

(defun ebuttons-problems--read-on (log)
  "Add the messages that have come to this buffer since LOG was last read."
  (let ((end (save-excursion (goto-char (point-max)) (forward-line 0) (point)))
        (counts (ebuttons-problems--log-counts log))
        (left ebuttons-problems--stride))
    (while (and (< (ebuttons-problems--log-position log) end) (> (cl-decf left) 0))
      ;; A key must not come between counting a message and moving past it.
      (let* ((inhibit-quit t)
             (position (ebuttons-problems--log-position log))
             (message (get-text-property position 'compilation-message))
             (level (if message (compilation--message->type message) 0)))
        ;; A compilation's notes are mostly such as "In file included from".
        (when (and (memq level '(1 2)) (compilation--message->loc message)
                   (<= (cl-incf (aref counts level)) ebuttons-problems--most))
          (push (ebuttons-problems--one :level level :buffer (current-buffer) :position position)
                (ebuttons-problems--log-problems log)))
        (setf (ebuttons-problems--log-position log)
              (next-single-property-change position 'compilation-message nil end))))
    (when (< (ebuttons-problems--log-position log) end)
      (run-at-time 0 nil #'ebuttons-state-schedule))))

(defun ebuttons-problems--read-compilation ()
  "Bring `ebuttons-problems--log' up to date."
  (let ((buffer (ebuttons-project-compilation))
        (log ebuttons-problems--log))
    (if (not buffer)
        (setq ebuttons-problems--log nil)
      (with-current-buffer buffer
        ;; A message of several lines is marked only once it is whole, so read all again at the end.
        (unless (and log (eq (ebuttons-problems--log-run log) compilation-locs)
                     (eq (ebuttons-problems--log-process log) (get-buffer-process buffer)))
          (setq ebuttons-problems--log
                (ebuttons-problems--log :run compilation-locs :process (get-buffer-process buffer))))
        (save-restriction
          (widen)
          (ebuttons-problems--read-on ebuttons-problems--log))))))

(defun ebuttons-problems--describe-message (position)
  "Return the file, line and text of the compilation's message at POSITION."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char position)
      (let* ((message (get-text-property (point) 'compilation-message))
             ;; compile.el has only macros for this: (COLUMN LINE ((FILE FOLDER) ...) ...).
             (place (and message (compilation--message->loc message)))
             (file (format "%s" (or (caar (nth 2 place)) "")))
             (start (progn (forward-line 0) (point)))
             ;; Emacs's own compiler fills its messages.
             (end (if (and (string-suffix-p ".el" file) (looking-at ".*\\(?:\n    .+\\)+"))
                      (match-end 0)
                    (line-end-position)))
             (text (string-replace "\n    " " "
                                   (buffer-substring-no-properties start (min end (+ start 500)))))
             (case-fold-search t))
        (list file (cadr place)
              (if (string-match (concat (regexp-quote file) "[:(][-0-9:,.() ]*"
                                        "\\(?:\\(?:fatal error\\|error\\|warning\\):? +\\)?\\([^-0-9:,.() ].*\\)")
                                text)
                  (match-string 1 text)
                text))))))

;;;; Rows

(defun ebuttons-problems--before-p (one other)
  "Return non-nil if the problem ONE is listed before OTHER.
The order does not depend on the current buffer, so a click moves no row."
  (cond ((/= (ebuttons-problems--one-level one) (ebuttons-problems--one-level other))
         (> (ebuttons-problems--one-level one) (ebuttons-problems--one-level other)))
        ((eq (ebuttons-problems--one-buffer one) (ebuttons-problems--one-buffer other))
         (< (ebuttons-problems--one-position one) (ebuttons-problems--one-position other)))
        (t (string< (buffer-name (ebuttons-problems--one-buffer one))
                    (buffer-name (ebuttons-problems--one-buffer other))))))

(defun ebuttons-problems--row (problem names)
  "Return the row for PROBLEM, and give it a name that is not in the table NAMES."
  (pcase-let* ((overlay (ebuttons-problems--one-overlay problem))
               (`(,file ,line ,text)
                (with-current-buffer (ebuttons-problems--one-buffer problem)
                  (if overlay (ebuttons-problems--describe-overlay overlay)
                    (ebuttons-problems--describe-message (ebuttons-problems--one-position problem)))))
               (`(,icon . ,color) (aref ebuttons-problems--looks (ebuttons-problems--one-level problem)))
               (place (let ((file-name-handler-alist nil))
                        (format (if line "%s:%d" "%s") (file-name-nondirectory file) line)))
               (whole (string-trim text))
               (break (string-search "\n" whole))
               (name (format "%s: %s" place whole)))
    (list (substring whole 0 break)
          :value (setf (ebuttons-problems--one-name problem)
                       (format "%s <%d>" name (cl-incf (gethash name names 0))))
          :icon icon :color color :detail place :help (and break (substring whole (1+ break))))))

(defun ebuttons-problems--make-rows (logged)
  "Make the rows anew.  The compilation has LOGGED so many problems."
  (let* ((checked (ebuttons-problems--of-checkers))
         (count (+ (length checked) logged))
         (all (sort (append (and ebuttons-problems--log
                                 (ebuttons-problems--log-problems ebuttons-problems--log))
                            checked)
                    #'ebuttons-problems--before-p))
         (listed (butlast all (- (length all) ebuttons-problems--most)))
         (names (make-hash-table :test #'equal)))
    (setq ebuttons-problems--rows (mapcar (lambda (one) (ebuttons-problems--row one names)) listed)
          ebuttons-problems--listed listed
          ebuttons-problems--count count)))

(defun ebuttons-problems--refresh ()
  "Look at the findings, once in each pause."
  (unless ebuttons-problems--fresh
    (ebuttons-problems--read-compilation)
    (let* ((log ebuttons-problems--log)
           (counts (if log (ebuttons-problems--log-counts log) [0 0 0]))
           (logged (+ (aref counts 1) (aref counts 2)))
           (hash (sxhash-eq (and log (ebuttons-problems--log-problems log)))))
      (ebuttons-problems--each-overlay
       (lambda (_ finding) (setq hash (logxor hash (sxhash-eq finding)))))
      (if (eql hash (car ebuttons-problems--stamp))
          (cl-incf ebuttons-problems--count (- logged (cdr ebuttons-problems--stamp)))
        (ebuttons-problems--make-rows logged))
      (setq ebuttons-problems--stamp (cons hash logged)
            ebuttons-problems--fresh t))))

(defun ebuttons-problems--expire (_link)
  "Have the findings looked at again."
  (setq ebuttons-problems--fresh nil))

(defun ebuttons-problems-summary (part)
  "Return PART of what is known of the problems: `rows', `count' or `color'."
  (ebuttons-problems--refresh)
  (when ebuttons-problems--listed
    (pcase part
      ('rows ebuttons-problems--rows)
      ('count ebuttons-problems--count)
      ('color (cdr (aref ebuttons-problems--looks
                         (ebuttons-problems--one-level (car ebuttons-problems--listed))))))))

(defun ebuttons-problems-visit (name)
  "Go to the problem whose row has the value NAME."
  (ebuttons-problems--expire nil)
  (ebuttons-problems--refresh)
  (let* ((problem (or (cl-loop for one in ebuttons-problems--listed
                               when (equal (ebuttons-problems--one-name one) name) return one)
                      (user-error "That problem has gone")))
         (buffer (ebuttons-problems--one-buffer problem))
         (overlay (ebuttons-problems--one-overlay problem)))
    (cond ((not overlay)
           (set-buffer buffer)
           (goto-char (ebuttons-problems--one-position problem))
           (compile-goto-error))
          ((ebuttons-problems--foreign-error overlay)
           (flycheck-jump-to-error (ebuttons-problems--foreign-error overlay)))
          (t (pop-to-buffer buffer '((display-buffer-reuse-window display-buffer-same-window)))
             (push-mark nil t)
             (unless (<= (point-min) (overlay-start overlay) (point-max))
               (widen))
             (goto-char (overlay-start overlay))))))

(add-hook 'ebuttons-state-functions #'ebuttons-problems--expire)

(provide 'ebuttons-problems)

;;; ebuttons-problems.el ends here
