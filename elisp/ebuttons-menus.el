;;; ebuttons-menus.el --- Ready-made items for the panel's menus  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Use these as the `items' of a menu or a list in ebuttons.toml.

;;; Code:

(defvar recentf-list)

(defconst ebuttons-menus--most-files 20
  "How many recent files are offered.")

;;;###autoload
(defun ebuttons-menus-buffers ()
  "Return the user's buffers, the most recently used first."
  (let (rows)
    (dolist (buffer (buffer-list) (nreverse rows))
      (unless (string-prefix-p " " (buffer-name buffer))
        (push (list (buffer-name buffer) :checked (eq buffer (current-buffer))) rows)))))

;;;###autoload
(defun ebuttons-menus-recent-files ()
  "Return files that were opened lately, from `recentf-mode' if that is on."
  (let ((files (append (mapcar #'buffer-file-name (buffer-list))
                       (bound-and-true-p recentf-list)
                       file-name-history))
        rows)
    (while (and files (< (length rows) ebuttons-menus--most-files))
      (let ((file (pop files)))
        (when (and file (not (string-suffix-p "/" file)))
          (unless (file-remote-p file)
            (setq file (abbreviate-file-name file)))
          (unless (member file rows)
            (push file rows)))))
    (nreverse rows)))

(provide 'ebuttons-menus)

;;; ebuttons-menus.el ends here
