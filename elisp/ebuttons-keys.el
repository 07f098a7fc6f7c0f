;;; ebuttons-keys.el --- Accelerators for a panel on its own  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; An ebuttons window sees each key before Emacs does.  A panel on its
;; own never has the keyboard, so Emacs watches for its accelerators.

;;; Code:

(require 'ebuttons-link)

(defvar ebuttons-keys--maps nil
  "The accelerators of all panels, for `emulation-mode-map-alists'.")

(ebuttons-link-define-slot ebuttons-keys--map
  "The keymap of the panel's accelerators, or nil if it has none.")

(defun ebuttons-keys--gather (&optional _link)
  "Put the accelerators of the open links in force, and no others."
  (setq ebuttons-keys--maps
        (mapcan (lambda (link)
                  (let ((map (ebuttons-keys--map link)))
                    (and map (list (cons 'ebuttons-link-all map)))))
                ebuttons-link-all))
  (if ebuttons-keys--maps
      (add-to-list 'emulation-mode-map-alists 'ebuttons-keys--maps)
    (setq emulation-mode-map-alists (delq 'ebuttons-keys--maps emulation-mode-map-alists))))

(defun ebuttons-keys--receive (link message)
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
    (setf (ebuttons-keys--map link) (and (cdr map) map))
    (ebuttons-keys--gather)))

(add-hook 'ebuttons-link-close-functions #'ebuttons-keys--gather)
(ebuttons-link-on "accelerators" #'ebuttons-keys--receive)

(provide 'ebuttons-keys)

;;; ebuttons-keys.el ends here
