;;; ebuttons-menu-bar.el --- Tell the window the titles of the menu bar  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window draws the bar over the row that Emacs keeps for its own.
;; The rules are those of menu_bar_items and parse_menu_item in keyboard.c.
;; What is in the menus is left to ebuttons-menu-tree.el, until one is opened.

;;; Code:

(require 'ebuttons-cues)
(require 'ebuttons-link)
(require 'ebuttons-state)

(defun ebuttons-menu-bar-value (form)
  "Return the value of FORM, a property of a menu item, or nil if it fails."
  (let ((inhibit-redisplay t))
    (condition-case nil (eval form t) (error nil))))

(defun ebuttons-menu-bar-item (binding)
  "Return BINDING as (LABEL DEFINITION . PROPERTIES), if it is a visible menu item."
  (pcase (pcase binding
           (`(menu-item ,label . ,(and rest (pred listp)))
            ;; Items may still have a slot for a cache of keys.
            `(,label ,(car rest) . ,(if (consp (car-safe (cdr rest))) (cddr rest) (cdr rest))))
           (`(,(and label (pred stringp)) . ,rest)
            (let ((help (and (stringp (car-safe rest)) (pop rest))))
              (when (and (consp (car-safe rest)) (or (null (caar rest)) (vectorp (caar rest))))
                (pop rest))
              (list label rest :help help :enable (or (and (symbolp rest) (get rest 'menu-enable)) t)))))
    (`(,label ,definition . ,properties)
     (and (ebuttons-menu-bar-holds-p properties :visible)
          (stringp (setq label (ebuttons-menu-bar-value label)))
          `(,(substring-no-properties label) ,definition . ,properties)))))

(defun ebuttons-menu-bar-holds-p (properties key)
  "Return t unless PROPERTIES have a form under KEY whose value is nil."
  (let ((found (and (listp properties) (memq key properties))))
    (or (not found)
        (and (eq key :enable) enable-disabled-menus-and-buttons t)
        (and (ebuttons-menu-bar-value (car-safe (cdr found))) t))))

(defun ebuttons-menu-bar-menus ()
  "Return the current buffer's menu bar, as a list of (KEY . ITEMS).
ITEMS are what each keymap has for KEY, the most local first."
  (let ((menu-updating-frame (selected-frame)) menus)
    (dolist (map (reverse (current-active-maps overriding-local-map-menu-flag)))
      (let ((bar (lookup-key map [menu-bar])))
        (when (keymapp bar)
          (map-keymap
           (lambda (key binding)
             (let ((item (ebuttons-menu-bar-item binding)))
               (cond ((eq binding 'undefined) (setq menus (assq-delete-all key menus)))
                     ((and (or (cadr item) (plist-get (cddr item) :filter))
                           (ebuttons-menu-bar-holds-p (cddr item) :enable))
                      (push item (alist-get key menus))))))
           (keymap-canonicalize bar)))))
    (dolist (key menu-bar-final-items)
      (let ((menu (assq key menus)))
        (when menu (setq menus (cons menu (delq menu menus))))))
    (nreverse menus)))

(defun ebuttons-menu-bar-title (menu)
  "Return the title of MENU, which the first keymap to have it gave it."
  (caar (last menu)))

(defun ebuttons-menu-bar-shown-p (&optional frame)
  "Return non-nil if FRAME has a menu bar."
  (> (or (frame-parameter frame 'menu-bar-lines) 0) 0))

(defun ebuttons-menu-bar-report (link)
  "Send LINK the titles of its menu bar, if they have changed."
  (when (ebuttons-cues-enabled link)
    (let ((frame (ebuttons-link-frame link)))
      (with-current-buffer (window-buffer (frame-selected-window frame))
        (ebuttons-state-send-if-changed
         link "menu-bar"
         :titles (and (ebuttons-menu-bar-shown-p frame)
                      ;; The window's bar would hide the first row of a child frame.
                      (not (ebuttons-child-frames-covering frame 0 0 (frame-width frame) 1))
                      (vconcat (mapcar #'ebuttons-menu-bar-title (ebuttons-menu-bar-menus)))))))))

(add-hook 'ebuttons-state-functions #'ebuttons-menu-bar-report)

(provide 'ebuttons-menu-bar)

;;; ebuttons-menu-bar.el ends here
