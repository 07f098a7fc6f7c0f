;;; ebuttons-outline.el --- A buffer's definitions as a tree  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Imenu can take long, so the panel's forms never run it.  They give what
;; was last found, and ask for a new outline if that is out of date.  It is
;; made in a pause, and input interrupts the work.

;;; Code:

(require 'ebuttons-state)
(require 'imenu)
(eval-when-compile (require 'cl-lib))

(cl-defstruct (ebuttons-outline--node (:constructor ebuttons-outline--node) (:copier nil))
  "A definition of some KIND, called NAME, at POSITION, with CHILDREN.
ITEM is what `imenu' takes to go there, and KEY is its row's value."
  name kind position item children key)

(defconst ebuttons-outline--largest 2000000
  "A buffer with more characters has no outline.")

(defconst ebuttons-outline--calm 0.7
  "Seconds without an edit after which the outline is made again.")

(defconst ebuttons-outline--icons
  '(("class\\|struct\\|type\\|interface\\|enum" . "box")
    ("var\\|const\\|field\\|propert" . "variable")
    ("package\\|module\\|namespace" . "package"))
  "Icons, by a regular expression for the kind of definition.")

(defvar-local ebuttons-outline--tick nil
  "The value of `buffer-chars-modified-tick' when the outline was made.")

(defvar-local ebuttons-outline--rows nil
  "The outline's rows.")

(defvar-local ebuttons-outline--places nil
  "The nodes that have a position, the last in the buffer first.")

(defvar-local ebuttons-outline--here nil
  "The key of the definition that point was last found in.")

(defvar-local ebuttons-outline--timer nil
  "The timer that waits for the edits to stop, after the tick that started it.")

(defvar-local ebuttons-outline--due nil
  "Non-nil if the outline is to be made at the next pause.")

;;;; From Imenu's index to rows

(defun ebuttons-outline--position (place)
  "Return the position of PLACE, in any of the forms that modes give it."
  (cond ((overlayp place) (overlay-start place))
        ((markerp place) (marker-position place))
        ((integerp place) place)
        ((consp place) (ebuttons-outline--position (car place)))))

(defun ebuttons-outline--make-node (name kind place item children)
  "Return a node for NAME of KIND at PLACE, with Imenu's ITEM and CHILDREN."
  ;; Python writes "run (def)".
  (let ((has-kind (and (derived-mode-p 'prog-mode) (string-match " (\\([a-z ]+\\))\\'" name))))
    (ebuttons-outline--node :name (substring-no-properties name 0 has-kind)
                            :kind (if has-kind (match-string 1 name) kind)
                            :position (ebuttons-outline--position place)
                            :item item :children children)))

(defun ebuttons-outline--parent (name entries)
  "Return the node for NAME, under which Imenu has ENTRIES."
  (let* ((itself (and (stringp (car-safe (car entries))) (not (imenu--subalist-p (car entries)))
                      (string-match-p "\\`\\(\\*.* definition\\*\\|\\.\\| *\\)\\'" (caar entries))
                      (pop entries)))
         (place (ebuttons-outline--position
                 (or (cdr itself)
                     (get-text-property 0 'org-imenu-marker name)
                     (get-text-property 0 'imenu-region name)
                     (get-text-property 0 'breadcrumb-region name)))))
    (ebuttons-outline--make-node name nil place (or itself (and place (cons name place)))
                                 (ebuttons-outline--nodes entries nil))))

(defun ebuttons-outline--start (node)
  "Return where NODE begins, or else its first child."
  (or (ebuttons-outline--node-position node)
      (let ((child (car (ebuttons-outline--node-children node))))
        (if child (ebuttons-outline--start child) 0))))

(defun ebuttons-outline--nodes (entries kind)
  "Return the nodes for Imenu's ENTRIES, which are of KIND, in the buffer's order."
  (sort (mapcan (lambda (entry)
                  (let ((name (car-safe entry)))
                    (cond ((or (not (stringp name)) (equal entry imenu--rescan-item)) nil)
                          ((not (imenu--subalist-p entry))
                           (list (ebuttons-outline--make-node name kind (cdr entry) entry nil)))
                          ;; A title such as "Variables" only sorts the menu.
                          ((assoc name imenu-generic-expression)
                           (ebuttons-outline--nodes (cdr entry) name))
                          (t (list (ebuttons-outline--parent name (cdr entry)))))))
                entries)
        (lambda (one other) (< (ebuttons-outline--start one) (ebuttons-outline--start other)))))

(defun ebuttons-outline--icon (node)
  "Return the name of the icon for NODE."
  (let ((case-fold-search t))
    (or (assoc-default (or (ebuttons-outline--node-kind node) "") ebuttons-outline--icons
                       #'string-match-p)
        (if (derived-mode-p 'prog-mode) "square-function" "hash"))))

(defun ebuttons-outline--label (name)
  "Return NAME without the file's own name, with which all in a Lisp file begin."
  (if (and buffer-file-name (derived-mode-p 'emacs-lisp-mode)
           (string-match (concat "\\`" (regexp-quote (file-name-base buffer-file-name)) "-+\\([^-].*\\)")
                         name))
      (match-string 1 name)
    name))

(defun ebuttons-outline--make-rows (nodes prefix keys)
  "Return the rows for NODES, whose keys begin with PREFIX.
The table KEYS gets each node under its key, which stays the same when the
definition moves."
  (let ((seen (make-hash-table :test #'equal :size (length nodes))))
    (mapcar (lambda (node)
              (let* ((name (ebuttons-outline--node-name node))
                     (label (ebuttons-outline--label name))
                     (number (cl-incf (gethash name seen 0)))
                     (key (concat prefix name (and (> number 1) (format " <%d>" number))))
                     (children (ebuttons-outline--node-children node)))
                (setf (ebuttons-outline--node-key node) key)
                (puthash key node keys)
                `(,label :value ,key :icon ,(ebuttons-outline--icon node)
                         ,@(unless (eq label name) (list :help name))
                         ,@(when (and children (ebuttons-outline--node-item node))
                             '(:command (ebuttons-outline-visit value)))
                         ,@(when children
                             (list :open t
                                   :items (ebuttons-outline--make-rows children (concat key " › ") keys))))))
            nodes)))

(defun ebuttons-outline--make ()
  "Make the current buffer's outline."
  (let* ((tick (buffer-chars-modified-tick))
         ;; Markers would slow each edit until the next garbage collection.
         (imenu-use-markers nil)
         ;; A mode's indexer may well fail on text that is half written.
         (nodes (condition-case nil
                    (ebuttons-outline--nodes
                     (save-excursion (save-restriction (widen) (funcall imenu-create-index-function)))
                     nil)
                  (error nil)))
         (keys (make-hash-table :test #'equal))
         (rows (ebuttons-outline--make-rows nodes "" keys))
         (places (sort (cl-loop for node being the hash-values of keys
                                when (ebuttons-outline--node-item node) collect node)
                       (lambda (one other)
                         (> (ebuttons-outline--start one) (ebuttons-outline--start other)))))
         (inhibit-quit t))
    (setq ebuttons-outline--rows rows ebuttons-outline--places places ebuttons-outline--tick tick)))

;;;; Keeping it up to date

(defun ebuttons-outline--fresh-p ()
  "Return non-nil if the outline is that of the text as it is now."
  (eql ebuttons-outline--tick (buffer-chars-modified-tick)))

(defun ebuttons-outline--update (_link)
  "Make the current buffer's outline if it is due."
  (when ebuttons-outline--due
    (ebuttons-outline--make)
    (setq ebuttons-outline--due nil)
    (run-at-time 0 nil #'ebuttons-state-schedule)))

(defun ebuttons-outline--calmed (buffer)
  "Note that the edits in BUFFER have stopped."
  (when (buffer-live-p buffer)
    (with-current-buffer buffer (setq ebuttons-outline--due t))
    (ebuttons-state-schedule)))

(defun ebuttons-outline--want ()
  "Have the outline made: at once if there is none, else when the edits stop."
  (let ((tick (buffer-chars-modified-tick)))
    (cond ((not ebuttons-outline--tick) (setq ebuttons-outline--due t))
          ((or (ebuttons-outline--fresh-p) (eql tick (car ebuttons-outline--timer))))
          (t (when ebuttons-outline--timer
               (cancel-timer (cdr ebuttons-outline--timer)))
             (setq ebuttons-outline--due nil
                   ebuttons-outline--timer
                   (cons tick (run-at-time ebuttons-outline--calm nil
                                           #'ebuttons-outline--calmed (current-buffer))))))))

(defun ebuttons-outline--possible-p ()
  "Return non-nil if this buffer is a text whose mode can find definitions."
  (and (< (buffer-size) ebuttons-outline--largest)
       ;; Magit, Dired and the like index what is on the screen anyway.
       (not (eq (get major-mode 'mode-class) 'special))
       (not (derived-mode-p 'special-mode))
       (or imenu-generic-expression imenu-extract-index-name-function
           (not (eq imenu-create-index-function #'imenu-default-create-index-function)))))

(defun ebuttons-outline-useful-p ()
  "Return non-nil if this buffer has definitions, or is about to be searched."
  (when (ebuttons-outline--possible-p)
    (unless ebuttons-outline--rows
      (ebuttons-outline--want))
    (or ebuttons-outline--rows (not ebuttons-outline--tick))))

(defun ebuttons-outline-rows ()
  "Return this buffer's definitions, as the rows of a tree."
  (when (ebuttons-outline--possible-p)
    (ebuttons-outline--want)
    ebuttons-outline--rows))

(defun ebuttons-outline-here ()
  "Return the value of the row for the definition that point is in."
  ;; After an edit the positions are wrong, until the outline is made again.
  (when (ebuttons-outline--fresh-p)
    (let ((places ebuttons-outline--places) (end (line-end-position)))
      (while (and places (> (ebuttons-outline--start (car places)) end))
        (pop places))
      (setq ebuttons-outline--here (and places (ebuttons-outline--node-key (car places))))))
  ebuttons-outline--here)

(defun ebuttons-outline-visit (key)
  "Go to the definition whose row has the value KEY."
  (unless (ebuttons-outline--fresh-p)
    (ebuttons-outline--make))
  (imenu (or (cl-loop for node in ebuttons-outline--places
                      when (equal (ebuttons-outline--node-key node) key)
                      return (ebuttons-outline--node-item node))
             (user-error "There is no definition of %s here" key))))

;; Last, so that a long search keeps no other tree waiting.
(add-hook 'ebuttons-state-later-functions #'ebuttons-outline--update 90)

(provide 'ebuttons-outline)

;;; ebuttons-outline.el ends here
