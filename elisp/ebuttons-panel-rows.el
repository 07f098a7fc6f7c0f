;;; ebuttons-panel-rows.el --- Ready-made items for the panel  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Use these as the `items' of a menu, a list or a tree in ebuttons.toml.

;;; Code:

(require 'ebuttons-lazy)
(require 'ebuttons-project)
(require 'ebuttons-state)

(declare-function ebuttons-problems-summary "ebuttons-problems")
(declare-function ebuttons-recent-files "ebuttons-recent")
(declare-function ebuttons-recent-note "ebuttons-recent")
(declare-function ebuttons-toolbar-rows "ebuttons-toolbar")
(dolist (function '(ebuttons-outline-here ebuttons-outline-rows ebuttons-outline-useful-p
                                          ebuttons-outline-visit))
  (ebuttons-lazy-load 'ebuttons-outline function))
(ebuttons-lazy-load 'ebuttons-problems 'ebuttons-problems-summary)
(ebuttons-lazy-load 'ebuttons-problems 'ebuttons-problems-visit)
(ebuttons-lazy-load 'ebuttons-recent 'ebuttons-recent-files)
(ebuttons-lazy-load 'ebuttons-recent 'ebuttons-recent-note)
(ebuttons-lazy-load 'ebuttons-toolbar 'ebuttons-toolbar-rows)

(defvar recentf-list)

(defcustom ebuttons-menus-remember-files t
  "Whether ebuttons keeps a list of recent files while `recentf-mode' is off."
  :type 'boolean
  :group 'ebuttons)

(defconst ebuttons-panel-rows--most-files 20
  "How many recent files are offered.")

(defvar ebuttons-panel-rows--noted nil
  "The files that this Emacs has put on that list.")

;;;###autoload
(defun ebuttons-menus-buffers ()
  "Return the user's buffers, the most recently used first."
  (let (rows)
    (dolist (buffer (buffer-list) (nreverse rows))
      (unless (string-prefix-p " " (buffer-name buffer))
        (push (list (buffer-name buffer) :checked (eq buffer (current-buffer))) rows)))))

;;;###autoload
(defun ebuttons-menus-recent-files ()
  "Return files that were opened lately, in this session and in earlier ones."
  (let ((files (append (mapcar #'buffer-file-name (buffer-list))
                       (bound-and-true-p recentf-list)
                       (and ebuttons-menus-remember-files (ebuttons-recent-files))
                       file-name-history))
        rows)
    (while (and files (< (length rows) ebuttons-panel-rows--most-files))
      (let ((file (pop files)))
        (when (and file (not (string-suffix-p "/" file)))
          (unless (file-remote-p file)
            (setq file (abbreviate-file-name file)))
          (unless (member file rows)
            (push file rows)))))
    (nreverse rows)))

(defun ebuttons-panel-rows--note-file (_link)
  "Remember the current buffer's file, the first time that the user is in it."
  (when (and buffer-file-name ebuttons-menus-remember-files
             (not (bound-and-true-p recentf-mode))
             (not (member buffer-file-name ebuttons-panel-rows--noted)))
    (push buffer-file-name ebuttons-panel-rows--noted)
    (ebuttons-recent-note buffer-file-name)))

(defun ebuttons-menus-tool-bar ()
  "Return the title and items of this buffer's own tool bar, if it has one."
  ;; Gnus and its mail buffers have none unless Emacs could show it.
  (when (or (local-variable-p 'tool-bar-map)
            (derived-mode-p 'message-mode) (derived-mode-p 'gnus-mode))
    (ebuttons-toolbar-rows)))

(defun ebuttons-panel-rows--problems (part)
  "Return PART of the summary of problems.  Load nothing until there can be any."
  (when (or (featurep 'compile) (featurep 'flymake) (featurep 'flycheck))
    (ebuttons-problems-summary part)))

;;;###autoload
(defun ebuttons-problems-rows ()
  "Return what Flymake, Flycheck and the last compilation have found.
`ebuttons-problems-visit' takes the value of a row."
  (ebuttons-panel-rows--problems 'rows))

;;;###autoload
(defun ebuttons-problems-count ()
  "Return the number of problems, or nil if there are none."
  (ebuttons-panel-rows--problems 'count))

;;;###autoload
(defun ebuttons-problems-color ()
  "Return the colour of the worst problem, or nil if there are none."
  (ebuttons-panel-rows--problems 'color))

(add-hook 'ebuttons-state-functions #'ebuttons-panel-rows--note-file)

(provide 'ebuttons-panel-rows)

;;; ebuttons-panel-rows.el ends here
