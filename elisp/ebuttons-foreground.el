;;; ebuttons-foreground.el --- Keep the use of the first terminal  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; An Emacs that a shell runs without job control, as on a host or behind
;; a wrapper script, makes a process group of its own.  `reset_sys_modes'
;; (Emacs 28 to 31) leaves that group when any terminal is deleted, be it
;; one of ours or that of an emacsclient.  The next key on the first
;; terminal would then end Emacs.

;;; Code:

(defun ebuttons-foreground--restore (_frame)
  "Get the first terminal back, if deleting a frame has cost Emacs its use.
Setting the quit character is the one way to have the group made again."
  (let ((attributes (let ((default-directory "/")) (process-attributes (emacs-pid)))))
    (when (and (eql (alist-get 'tpgid attributes) (emacs-pid))
               (not (eql (alist-get 'pgrp attributes) (emacs-pid))))
      (set-quit-char (nth 3 (current-input-mode))))))

;; It comes first, since any other function there could read a key.
(add-hook 'after-delete-frame-functions #'ebuttons-foreground--restore -100)

(provide 'ebuttons-foreground)

;;; ebuttons-foreground.el ends here
