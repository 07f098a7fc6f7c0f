;;; ebuttons-popup.el --- Have the window show a menu or a question  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Emacs says how many events it has taken, and then waits for the choice,
;; which is an event too.  It drops the keys and clicks in between: the
;; window takes them back and gives them to the menu.
;; src/window/emacs-popups.ts is the other half.
;;
;; This file is loaded at first use, by ebuttons-toolkit.el.

;;; Code:

(require 'ebuttons-events)
(require 'ebuttons-input)
(require 'ebuttons-link)
(require 'ebuttons-menu-bar)
(require 'ebuttons-menu-tree)
(require 'ebuttons-mouse)
(require 'ebuttons-quit)

(defvar ebuttons-popup--last-id 0
  "The number of the latest menu or question.")

(defvar ebuttons-popup--awaited nil
  "The number of the menu or question that Emacs is waiting for, if any.")

;;;; Waiting for the choice

(defun ebuttons-popup--chosen (_link message)
  "End the wait for the choice in MESSAGE, unless it has ended already."
  (when (eq (plist-get message :id) ebuttons-popup--awaited)
    (throw 'ebuttons-popup--chosen message)))

(defun ebuttons-popup--give-up (link &optional refused)
  "End any wait for a choice in LINK, and drop no more of its input.
REFUSED means that the window would not show the menu."
  (when (eq link ebuttons-events-dropping)
    (setq ebuttons-events-dropping nil)
    (push `(ebuttons-popup--given-up nil :refused ,refused) unread-command-events)))

(defun ebuttons-popup--refused (link message)
  "End the wait for the choice in LINK that MESSAGE refuses."
  (when (eq (plist-get message :id) ebuttons-popup--awaited)
    (ebuttons-popup--give-up link t)))

(defun ebuttons-popup--ask (type &rest properties)
  "Send the window a message of TYPE with PROPERTIES, and wait for the choice.
Return its index, or nil if there is none.  If the window refuses, throw
to `ebuttons-toolkit-refused'."
  (let* ((link (ebuttons-link-of))
         (process (ebuttons-link-process link))
         (ebuttons-popup--awaited (setq ebuttons-popup--last-id (1+ ebuttons-popup--last-id)))
         (ebuttons-events-dropping link)
         (last-input-event last-input-event)
         (strays (prog1 unread-command-events (setq unread-command-events nil)))
         (inhibit-quit t) (throw-on-input nil) (input-method-function nil) (help-form nil)
         (track-mouse nil) (mouse-autoselect-window nil)
         answer)
    (ebuttons-mouse-let-go link)
    (unwind-protect
        (setq answer
              (catch 'ebuttons-popup--chosen
                (apply #'ebuttons-link-send link type :id ebuttons-popup--awaited
                       :taken (ebuttons-events-taken link) properties)
                (while (process-live-p process)
                  ;; With a time limit Emacs neither echoes keys nor counts as idle.
                  (let ((event (read-event nil nil 2)))
                    (cond ((or quit-flag (eq event ?\a))
                           (setq quit-flag nil)
                           (throw 'ebuttons-popup--chosen nil))
                          ((eq (car-safe event) 'ebuttons-popup--given-up)
                           (throw 'ebuttons-popup--chosen (cddr event)))
                          (event (setq strays (nconc strays (list (cons t event))))))))))
      (setq unread-command-events
            (nconc strays (assq-delete-all 'ebuttons-popup--given-up unread-command-events)))
      (unless (plist-get answer :id)
        (ebuttons-link-send link "withdraw" :id ebuttons-popup--awaited)))
    (when (plist-get answer :refused)
      (throw 'ebuttons-toolkit-refused nil))
    (plist-get answer :index)))

(defun ebuttons-popup--choose (entries &rest properties)
  "Return the one of ENTRIES that the user chooses.  PROPERTIES place the menu."
  (let ((index (apply #'ebuttons-popup--ask "menu" :entries (vconcat (mapcar #'cdr entries)) properties)))
    (when show-help-function
      (funcall show-help-function nil))
    (and index (nth index entries))))

(defun ebuttons-popup--help (_link message)
  "Show the help in MESSAGE, which is that of the highlighted entry."
  (when (and ebuttons-popup--awaited show-help-function)
    (let ((text (plist-get message :text)))
      (funcall show-help-function (and text (substitute-command-keys text))))))

(defun ebuttons-popup--unread (keys)
  "Have KEYS read next, marked as from a menu as read_char_x_menu_prompt does."
  (setq unread-command-events
        (nconc (mapcar (lambda (key) (cons t (if (or (symbolp key) (fixnump key)) (cons key 'disabled) key)))
                       keys)
               unread-command-events)))

;;;; Pop-up menus

(defun ebuttons-popup--cell (x y window)
  "Return the place of a menu at X and Y of WINDOW, which may be a frame."
  (let ((edges (if (windowp window) (window-edges window) '(0 0))))
    (and (integerp x) (integerp y)
         (list :at (list :column (+ x (nth 0 edges)) :row (+ y (nth 1 edges)))))))

(defun ebuttons-popup--place (position)
  "Return the place for POSITION, as `x-popup-menu' takes it.  Nil is the pointer."
  (pcase position
    (`((,x ,y) ,window . ,_) (ebuttons-popup--cell x y window))
    ;; Only an event that Lisp has made up has no time.
    (`(,_ (,window ,_ (,x . ,y) ,(or 0 'nil) . ,_) . ,_) (ebuttons-popup--cell x y window))))

(defun ebuttons-popup--menu (menu place is-click)
  "Return the value chosen from MENU, shown at PLACE.
Dismissing it is a quit, unless it IS-CLICK that opened it."
  (let* ((menu-updating-frame (selected-frame))
         (entries (ebuttons-menu-tree-of menu))
         (entry (and entries (apply #'ebuttons-popup--choose entries
                                    :byKeyboard (not (listp last-nonmenu-event)) place))))
    (if (or entry is-click (not entries)) (car entry) (signal 'quit nil))))

(defun ebuttons-popup-x-menu (position menu)
  "Do what `x-popup-menu' does with POSITION and MENU."
  (and position
       (ebuttons-popup--menu menu (ebuttons-popup--place position)
                             (and (consp position) (atom (car position))
                                  (not (memq (car position) '(menu-bar tab-bar tool-bar)))))))

(defun ebuttons-popup-run-menu (menu &optional position prefix _from-menu-bar)
  "Do what `popup-menu' does with MENU, POSITION and PREFIX."
  (when (and (consp menu) (not (keymapp menu)) (not (keymapp (car menu))))
    (setq menu (easy-menu-create-menu (car menu) (cdr menu)))
    (let ((filter (and (symbolp menu) (plist-get (get menu 'menu-prop) :filter))))
      (when filter (setq menu (funcall filter (symbol-function menu))))))
  (when (integerp position)
    (setq position (posn-at-point position)))
  (let* ((place (and position (ebuttons-popup--place
                               (if (posnp position) (popup-menu-normalize-position position) position))))
         (keys (and (or (consp menu) (keymapp menu)) (ebuttons-popup--menu menu place nil)))
         (command (and keys (lookup-key (if (keymapp menu) menu (make-composed-keymap menu)) (vconcat keys)))))
    (when (commandp command)
      (setq prefix-arg prefix last-command-event (car (last keys)))
      (call-interactively command))))

(defun ebuttons-popup-keymap (keymap)
  "Show KEYMAP, to which a click is bound, and have the chosen keys read next."
  (let ((keys (ebuttons-popup--menu keymap nil t)))
    (if keys
        (ebuttons-popup--unread keys)
      ;; To read_key_sequence, the event t means that the menu was dismissed.
      (push '(no-record . t) unread-command-events))))

;;;; The menu bar

(defun ebuttons-popup--bar-menu (index title how)
  "Show the menu bar's menu at INDEX, or that with TITLE if it has moved.
HOW is \"click\", \"hover\" or \"key\".  Have the chosen keys read next."
  (with-current-buffer (window-buffer)
    (with-demoted-errors "Error in a hook of the menu bar: %S"
      (run-hooks 'activate-menubar-hook 'menu-bar-update-hook))
    (ebuttons-menu-bar-report (ebuttons-link-of))
    (let* ((menu-updating-frame (selected-frame))
           (menus (ebuttons-menu-bar-menus))
           (titles (mapcar #'ebuttons-menu-bar-title menus))
           (index (if (or (not title) (equal title (nth index titles)))
                      index
                    (- (length titles) (length (member title titles)))))
           (menu (nth index menus))
           (definitions (mapcar #'ebuttons-menu-tree-definition (cdr menu)))
           (is-command (and (car definitions) (not (keymapp (car definitions)))))
           (keymap (make-composed-keymap (delq nil (mapcar (lambda (one) (and (keymapp one) one)) definitions))))
           (entries (if is-command
                        `(((,(car menu)) :depth 0 :kind "button" :label ,(nth index titles) :enabled t))
                      (ebuttons-menu-tree-of-keymap keymap (list (car menu)) 0)))
           (entry (cond ((not menu) nil)
                        ((and is-command (equal how "click")) (car entries))
                        (t (ebuttons-popup--choose entries :title index :byKeyboard (equal how "key"))))))
      (when entry
        (ebuttons-input-clear-echo)
        (ebuttons-popup--unread (cons (list 'menu-bar) (car entry)))))))

(defun ebuttons-popup-title (message)
  "Open the menu of the title that MESSAGE names."
  (ebuttons-popup--bar-menu (plist-get message :index) (plist-get message :title) (plist-get message :how)))

(defun ebuttons-popup-bar (&rest _)
  "Do what `menu-bar-open' does."
  (if (ebuttons-menu-bar-shown-p)
      (ignore (ebuttons-popup--bar-menu 0 nil "key"))
    (ebuttons-popup-run-menu (mouse-menu-bar-map) (and (atom last-nonmenu-event) (posn-at-point)))))

;;;; Questions

(defun ebuttons-popup-dialog (_position contents &optional header)
  "Do what `x-popup-dialog' does with CONTENTS and HEADER."
  (let* ((items (or (delq nil (mapcar (lambda (item) (and (consp item) item)) (cdr contents)))
                    '(("OK" . t))))
         (index (ebuttons-popup--ask
                 "question" :text (substring-no-properties (car contents)) :informs (and header t)
                 :buttons (vconcat (mapcar (lambda (item) (substring-no-properties (car item))) items)))))
    (if index (cdr (nth index items)) (signal 'quit nil))))

(defun ebuttons-popup-yes-or-no (prompt)
  "Ask PROMPT in a notice, and return t if the answer is yes."
  (ebuttons-popup-dialog t `(,prompt ("Yes" . t) ("No" . nil))))

(defun ebuttons-popup-message (format &rest arguments)
  "Do what `message-box' does with FORMAT and ARGUMENTS."
  (if (not format)
      (message nil)
    (let ((text (apply #'format-message format arguments)))
      (ebuttons-popup-dialog t (list text) t)
      text)))

;; Emacs forgets a quit that comes while it reads a key.
(add-hook 'ebuttons-quit-functions #'ebuttons-popup--give-up)
(ebuttons-events-on "chosen" 'command #'ebuttons-popup--chosen)
(ebuttons-link-on "refused" #'ebuttons-popup--refused t)
(ebuttons-link-on "menu-help" #'ebuttons-popup--help t)

(provide 'ebuttons-popup)

;;; ebuttons-popup.el ends here
