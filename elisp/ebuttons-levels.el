;;; ebuttons-levels.el --- Read the open levels of the panel's trees  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window says which levels are open and in view.  They are looked at
;; after the panel's other forms, and input interrupts that too.  A folder
;; is read again only when it has changed.  This file is loaded at first
;; use.

;;; Code:

(require 'ebuttons-data)
(require 'ebuttons-link)
(require 'ebuttons-state)
(eval-when-compile (require 'cl-lib))

(declare-function file-notify-add-watch "filenotify")
(declare-function file-notify-rm-watch "filenotify")

(cl-defstruct (ebuttons-levels--level (:constructor ebuttons-levels--level) (:copier nil))
  "What the window knows by NUMBER: the value of WATCH, taken as KIND says.
LAST is what was sent, and BASIS what that was made from, if that can tell
that nothing has changed.  A folder has a NOTIFIER, and a TIMER while its
changes are being gathered."
  number kind watch (last 'ebuttons-levels--unsent) basis notifier timer)

(defconst ebuttons-levels--most-names 20000
  "How many of a folder's files are shown.")

(defconst ebuttons-levels--hidden "\\`\\.\\|~\\'\\|\\`#.*#\\'"
  "Matches the names of dot files, backups and auto-save files.")

(ebuttons-link-define-slot ebuttons-levels--all
  "The levels that are open and in view.")

(defun ebuttons-levels--make (link asked)
  "Return a level for what LINK has ASKED."
  (let* ((kind (intern (plist-get asked :kind)))
         (parent (ebuttons-data-import (plist-get asked :parent)))
         (source (plist-get asked :source)))
    (ebuttons-levels--level
     :number (plist-get asked :number) :kind kind
     :watch (ebuttons-state-extra-watch
             link (plist-get asked :id)
             (pcase kind ('rows :items) ('folder :directory) (_ :value))
             (if source
                 `(let ((parent ',parent)) ,(ebuttons-state-read source))
               `(let (file-name-handler-alist) (expand-file-name ,parent "~/")))))))

(defun ebuttons-levels--unwatch (level)
  "Stop following the folder of LEVEL."
  (let ((notifier (ebuttons-levels--level-notifier level))
        (timer (ebuttons-levels--level-timer level)))
    (setf (ebuttons-levels--level-notifier level) nil)
    (when notifier (file-notify-rm-watch notifier))
    (when timer (cancel-timer timer))
    (setf (ebuttons-levels--level-timer level) nil)))

(defun ebuttons-levels--settle (level)
  "Return for how many seconds to gather the events in the folder of LEVEL.
A large folder waits longer, so that a build in it does not keep Emacs busy."
  (let ((last (ebuttons-levels--level-last level)))
    (+ 0.1 (/ (length (and (consp last) (plist-get last :names))) 10000.0))))

(defun ebuttons-levels--notice (level event)
  "Have the folder of LEVEL read again soon, if EVENT is about its names."
  (pcase-let ((`(,_ ,action ,file) event))
    (unless (or (ebuttons-levels--level-timer level)
                ;; Each reading stops the watch that came before it.
                (memq action '(changed stopped))
                (and (eq action 'created)
                     (string-match-p ebuttons-levels--hidden (file-name-nondirectory file))))
      (setf (ebuttons-levels--level-timer level)
            (run-at-time (ebuttons-levels--settle level) nil
                         (lambda ()
                           (setf (ebuttons-levels--level-timer level) nil
                                 (ebuttons-levels--level-basis level) nil)
                           (ebuttons-state-schedule)))))))

(defun ebuttons-levels--watch (level folder)
  "Follow FOLDER for LEVEL.  Return nil if the system cannot."
  (let ((inhibit-quit t))
    (require 'filenotify)
    (ebuttons-levels--unwatch level)
    (setf (ebuttons-levels--level-notifier level)
          (condition-case nil
              (file-notify-add-watch folder '(change)
                                     (lambda (event) (ebuttons-levels--notice level event)))
            (file-error nil)))))

(defun ebuttons-levels--listing (folder)
  "Return the names in FOLDER.  Those of folders end in a slash."
  (condition-case failure
      ;; This needs no `stat' for each file, and input can interrupt it.
      (let* ((completion-regexp-list nil) (count 0) names)
        (dolist (name (file-name-all-completions "" folder))
          (unless (or (string-match-p ebuttons-levels--hidden name)
                      (> (cl-incf count) ebuttons-levels--most-names))
            (push name names)))
        (list :folder folder :names (vconcat names)
              :remark (and (> count ebuttons-levels--most-names)
                           (format "%d more" (- count ebuttons-levels--most-names)))))
    (file-error (list :remark (nth 2 failure)))))

(defun ebuttons-levels--local-name (name)
  "Return the whole name of the file NAME, or nil if only TRAMP can reach it."
  (unless (or (file-remote-p name)
              (and (not (file-name-absolute-p name)) (file-remote-p default-directory)))
    (substring-no-properties (directory-file-name (file-name-unquote (expand-file-name name))))))

(defun ebuttons-levels--read-folder (level name)
  "Return a cons of the basis of LEVEL and the listing of the folder NAME."
  (let* ((folder (and name (ebuttons-levels--local-name name)))
         (file-name-handler-alist nil)
         ;; The time shows the changes that no notice comes for, as on a network's disk.
         (basis (and folder (list folder (file-attribute-modification-time
                                          (file-attributes (file-name-as-directory folder)))))))
    (cond
     ((not folder)
      (ebuttons-levels--unwatch level)
      (cons nil (and name '(:remark "not read through TRAMP"))))
     ((equal basis (ebuttons-levels--level-basis level))
      (cons basis (ebuttons-levels--level-last level)))
     (t (ebuttons-levels--watch level folder)
        (cons basis (ebuttons-levels--listing folder))))))

(defun ebuttons-levels--read-rows (level rows)
  "Return a cons of the basis of LEVEL and ROWS in the form for sending.
Exporting many rows after each command would make garbage, whose collection
delays keys.  Comparing them with a copy makes none."
  (let ((basis (ebuttons-levels--level-basis level))
        (ebuttons-data-is-plain t))
    (if (and basis (equal basis rows))
        (cons basis (ebuttons-levels--level-last level))
      (let ((exported (ebuttons-data-export-rows rows)))
        (cons (and ebuttons-data-is-plain (copy-tree rows t)) exported)))))

(defun ebuttons-levels--read (level value)
  "Return a cons of the basis of LEVEL and what to send, now that it has VALUE."
  (pcase (ebuttons-levels--level-kind level)
    ('rows (ebuttons-levels--read-rows level value))
    ('folder (ebuttons-levels--read-folder level value))
    ('file (cons nil (and (stringp value) (ebuttons-levels--local-name value))))
    (_ (cons nil (ebuttons-data-export value)))))

(defun ebuttons-levels--update (link)
  "Send LINK the levels that have changed."
  (dolist (level (ebuttons-levels--all link))
    (ebuttons-state-use-watch
     link (ebuttons-levels--level-watch level)
     (lambda (value)
       (let ((read (ebuttons-levels--read level value))
             (inhibit-quit t))
         (setf (ebuttons-levels--level-basis level) (car read))
         (unless (equal (cdr read) (ebuttons-levels--level-last level))
           (setf (ebuttons-levels--level-last level) (cdr read))
           (ebuttons-link-send link "level" :number (ebuttons-levels--level-number level)
                               :value (cdr read))))))))

(defun ebuttons-levels-follow (link &optional message)
  "Read the levels in MESSAGE for LINK from now on, and no others."
  (let* ((old (ebuttons-levels--all link))
         (known (mapcar (lambda (level) (cons (ebuttons-levels--level-number level) level)) old))
         (new (mapcar (lambda (asked)
                        (or (alist-get (plist-get asked :number) known)
                            (ebuttons-levels--make link asked)))
                      (plist-get message :levels))))
    (setf (ebuttons-levels--all link) new)
    (dolist (level old)
      (unless (memq level new) (ebuttons-levels--unwatch level)))
    (when new
      (ebuttons-state-schedule t))))

(add-hook 'ebuttons-state-later-functions #'ebuttons-levels--update)
(add-hook 'ebuttons-state-forget-functions #'ebuttons-levels-follow)
(add-hook 'ebuttons-link-connect-functions #'ebuttons-levels-follow)
(add-hook 'ebuttons-link-close-functions #'ebuttons-levels-follow)

(provide 'ebuttons-levels)

;;; ebuttons-levels.el ends here
