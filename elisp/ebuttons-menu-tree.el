;;; ebuttons-menu-tree.el --- Read Emacs's menus into entries  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A menu becomes a flat list of entries, each (VALUE . PROPERTIES).
;; VALUE is what choosing it gives, and PROPERTIES go to the window.  The
;; entries of a submenu follow it, with a greater `:depth'.  The rules are
;; those of menu.c, for an Emacs with a toolkit.

;;; Code:

(require 'ebuttons-menu-bar)

(defconst ebuttons-menu-tree--deepest 10
  "How deeply menus nest, as in Emacs.  A keymap may contain itself.")

(defconst ebuttons-menu-tree--separator
  (rx bos (or (* "-")
              (seq "--" (or "space" "no-line" (seq (or "single" "double") (? "-dashed") "-line")
                            (seq "shadow-" (? "double-") "etched-" (or "in" "out") (? "-dash")))))
      eos)
  "Matches the label of a separator.")

(defun ebuttons-menu-tree--text (text)
  "Return TEXT as it is sent, if it is a string, and of bounded length."
  (and (stringp text) (substring-no-properties text 0 (min (length text) 1000))))

(defun ebuttons-menu-tree--entry (value depth kind label &rest properties)
  "Return the entry for VALUE at DEPTH, with KIND, LABEL and more PROPERTIES."
  (if (string-match-p ebuttons-menu-tree--separator label)
      `(nil :depth ,depth :kind "separator" :label "")
    `(,value :depth ,depth :kind ,kind :label ,(ebuttons-menu-tree--text label) ,@properties)))

(defun ebuttons-menu-tree--heading (title depth)
  "Return a list of the entry at DEPTH for TITLE, unless that is hidden."
  (and (stringp title) (not (equal title "")) (not (get-text-property 0 'hide title))
       (list (ebuttons-menu-tree--entry nil depth "separator" title))))

(defun ebuttons-menu-tree--keys (command properties)
  "Describe the keys that do the same as an item with COMMAND and PROPERTIES."
  (let ((given (plist-get properties :keys))
        (hint (plist-get properties :key-sequence)))
    (when (functionp given)
      (setq given (funcall given)))
    (if (and (stringp given) (not (plist-member properties :key-sequence)))
        (substitute-command-keys given)
      (let* ((command (if (consp given) (car given) command))
             (bound (and (arrayp hint) (key-binding hint)))
             (keys (if (and bound (or (eq bound command)
                                      (and (symbolp command) (eq bound (symbol-function command)))))
                       hint
                     (where-is-internal command nil t)))
             (around (cdr-safe given)))
        (and keys (concat (car-safe around) (key-description keys) (cdr-safe around)))))))

(defun ebuttons-menu-tree-definition (item)
  "Return what ITEM, from `ebuttons-menu-bar-item', stands for after its filter."
  (let ((filter (plist-get (cddr item) :filter)))
    (if filter (ebuttons-menu-bar-value `(funcall ',filter ',(cadr item))) (cadr item))))

(defun ebuttons-menu-tree--leaf (item definition keys depth)
  "Return the entry at DEPTH for ITEM, with its DEFINITION and its KEYS."
  (let* ((properties (cddr item))
         (button (plist-get properties :button))
         (kind (pcase (car-safe button) (:toggle "toggle") (:radio "radio"))))
    (ebuttons-menu-tree--entry
     keys depth (if definition (or kind "button") "label") (car item)
     :enabled (and definition (ebuttons-menu-bar-holds-p properties :enable))
     :checked (and kind (ebuttons-menu-bar-value (cdr button)) t)
     :keys (and definition (ebuttons-menu-tree--text
                            (ignore-errors (ebuttons-menu-tree--keys definition properties))))
     :help (ebuttons-menu-tree--text (ebuttons-menu-bar-value (plist-get properties :help))))))

(defun ebuttons-menu-tree-of-keymap (keymap prefix depth)
  "Return the entries of KEYMAP at DEPTH.  Their values are keys, after PREFIX."
  (let (entries panes)
    (map-keymap
     (lambda (key binding)
       (let* ((item (ebuttons-menu-bar-item binding))
              (definition (and item (ebuttons-menu-tree-definition item)))
              (keys (append prefix (list key))))
         (cond
          ((not item))
          ((not (keymapp definition))
           (push (list (ebuttons-menu-tree--leaf item definition keys depth)) entries))
          (t (let* ((enabled (ebuttons-menu-bar-holds-p (cddr item) :enable))
                    (is-pane (string-prefix-p "@" (car item)))
                    (inner (and enabled (< (length keys) ebuttons-menu-tree--deepest)
                                (ebuttons-menu-tree-of-keymap definition keys (if is-pane depth (1+ depth))))))
               (cond ((not is-pane)
                      (push (cons (ebuttons-menu-tree--entry nil depth "menu" (car item) :enabled enabled) inner)
                            entries))
                     (enabled
                      (push (nconc (ebuttons-menu-tree--heading (substring (car item) 1) depth) inner)
                            panes))))))))
     (keymap-canonicalize (ebuttons-menu-tree--loaded keymap)))
    (apply #'nconc (nreverse (nconc panes entries)))))

(defun ebuttons-menu-tree--loaded (keymap)
  "Return KEYMAP as a list, though it may be a symbol that is still to be loaded."
  (when (symbolp keymap)
    (autoload-do-load (indirect-function keymap) keymap))
  (indirect-function keymap))

(defun ebuttons-menu-tree--of-items (items depth)
  "Return the entries at DEPTH for ITEMS, each a string or (LABEL . VALUE)."
  (mapcan (lambda (item)
            (cond ((stringp item) (list (ebuttons-menu-tree--entry nil depth "label" item)))
                  ((consp item)
                   (list (ebuttons-menu-tree--entry (cdr item) depth "button" (car item) :enabled t)))))
          items))

(defun ebuttons-menu-tree--of-panes (panes read)
  "Return the entries for PANES, each (TITLE . CONTENTS).
READ makes entries of CONTENTS and a depth.  Several panes are submenus."
  (mapcan (lambda (pane)
            (if (and (cdr panes) (car pane) (not (equal (car pane) "")))
                (cons (ebuttons-menu-tree--entry nil 0 "menu" (car pane) :enabled t) (funcall read (cdr pane) 1))
              (funcall read (cdr pane) 0)))
          panes))

(defun ebuttons-menu-tree-of (menu)
  "Return the entries of MENU, which is in any form that `x-popup-menu' takes."
  (let ((keymaps (cond ((keymapp menu) (list menu)) ((keymapp (car menu)) menu))))
    (if keymaps
        (nconc (ebuttons-menu-tree--heading (car (delq nil (mapcar #'keymap-prompt keymaps))) 0)
               (ebuttons-menu-tree--of-panes
                (mapcar (lambda (keymap) (cons (keymap-prompt keymap) keymap)) keymaps)
                (lambda (keymap depth) (ebuttons-menu-tree-of-keymap keymap nil depth))))
      (unless (stringp (car menu))
        (signal 'wrong-type-argument (list 'stringp (car menu))))
      (nconc (ebuttons-menu-tree--heading (car menu) 0)
             (ebuttons-menu-tree--of-panes (cdr menu) #'ebuttons-menu-tree--of-items)))))

(provide 'ebuttons-menu-tree)

;;; ebuttons-menu-tree.el ends here
