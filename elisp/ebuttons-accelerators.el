;;; ebuttons-accelerators.el --- Accelerators for a panel on its own  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; An ebuttons window sees each key before Emacs does.  A panel on its
;; own never has the keyboard, so Emacs watches for its accelerators.

;;; Code:

(require 'ebuttons-link)

(defvar ebuttons-accelerators--maps nil
  "The accelerators of all panels, for `emulation-mode-map-alists'.")

(ebuttons-link-define-slot ebuttons-accelerators--map
  "The keymap of the panel's accelerators, or nil if it has none.")

(defun ebuttons-accelerators--gather (&optional _link)
  "Put the accelerators of the open links in force, and no others."
  (setq ebuttons-accelerators--maps
        (mapcan (lambda (link)
                  (let ((map (ebuttons-accelerators--map link)))
                    (and map (list (cons 'ebuttons-link-all map)))))
                ebuttons-link-all))
  (if ebuttons-accelerators--maps
      (add-to-list 'emulation-mode-map-alists 'ebuttons-accelerators--maps)
    (setq emulation-mode-map-alists (delq 'ebuttons-accelerators--maps emulation-mode-map-alists))))

(defun ebuttons-accelerators--receive (link message)
  "Bind the accelerators in MESSAGE to press the buttons of LINK."
  (let ((map (make-sparse-keymap)))
    (mapc (lambda (entry)
            (ignore-errors
              (define-key map (kbd (plist-get entry :key))
                (lambda ()
                  (interactive)
                  (setq this-command last-command)
                  (ebuttons-link-send link "accelerator" :id (plist-get entry :id))))))
          (plist-get message :keys))
    (setf (ebuttons-accelerators--map link) (and (cdr map) map))
    (ebuttons-accelerators--gather)))

(add-hook 'ebuttons-link-close-functions #'ebuttons-accelerators--gather)
(ebuttons-link-on "accelerators" #'ebuttons-accelerators--receive)

(provide 'ebuttons-accelerators)

;;; ebuttons-accelerators.el ends here
