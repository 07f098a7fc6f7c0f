;;; ebuttons-popup.el --- Have the window show a menu or a question  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Emacs says how many events it has taken, and then waits for the choice,
;; which is an event too.  It drops the keys and clicks in between: the
;; window takes them back and gives them to the menu.
;; src/window/menus/emacs-popups.ts is the other half.
;;
;; This file is loaded at first use, by ebuttons-popup-hooks.el.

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
  "Alist of the menus and questions being waited for, and their answers.
There are several only if a timer or a process asks during a wait.")

;;;; Waiting for the choice

(defconst ebuttons-popup--waking '(no-record . ebuttons-popup--woken)
  "What is unread to end a wait.  It stays out of keyboard macros.")

(defun ebuttons-popup--wake ()
  "End the innermost wait if it has its answer, and drop no more input."
  (when (and (cdar ebuttons-popup--awaited) ebuttons-events-dropping)
    (setq ebuttons-events-dropping nil)
    (push ebuttons-popup--waking unread-command-events)))

(defun ebuttons-popup--end (id answer)
  "Give ANSWER to the wait for the menu or question ID, unless it has one."
  (let ((awaited (assq id ebuttons-popup--awaited)))
    (when (and awaited (not (cdr awaited)))
      (setcdr awaited answer)
      (ebuttons-popup--wake))))

(defun ebuttons-popup--chosen (_link message)
  "End the wait for the choice in MESSAGE."
  (ebuttons-popup--end (plist-get message :id) message))

(defun ebuttons-popup--refused (_link message)
  "End the wait for the choice that is refused in MESSAGE."
  (ebuttons-popup--end (plist-get message :id) '(:refused t)))

(defun ebuttons-popup--quit (link)
  "End any wait for a choice in LINK, where the user has quit."
  (when (eq link ebuttons-events-dropping)
    (ebuttons-popup--end (caar ebuttons-popup--awaited) '(:index nil))))

(defun ebuttons-popup--wait (awaited process)
  "Read events until AWAITED has its answer, a quit comes or PROCESS ends.
Events that have come by other ways than the window are put back."
  (let ((strays (prog1 unread-command-events (setq unread-command-events nil)))
        (last-input-event last-input-event)
        (executing-kbd-macro nil) (throw-on-input nil) (input-method-function nil)
        (help-form nil) (track-mouse nil) (mouse-autoselect-window nil)
        event)
    (unwind-protect
        (while (not (or (cdr awaited) quit-flag (eq event ?\a) (not (process-live-p process))))
          ;; With a time limit Emacs neither echoes keys nor counts as idle.
          (when (and (setq event (read-event nil nil 2))
                     (not (memq event '(?\a ebuttons-popup--woken))))
            (setq strays (nconc strays (list (cons t event))))))
      (setq quit-flag nil
            unread-command-events (nconc strays (delq ebuttons-popup--waking unread-command-events))))))

(defun ebuttons-popup--ask (type &rest properties)
  "Send the window a message of TYPE with PROPERTIES, and wait for the choice.
Return its index, or nil if there is none.  If the window refuses, throw
to `ebuttons-popup-hooks-refused'."
  (let ((link (ebuttons-link-of))
        (awaited (list (setq ebuttons-popup--last-id (1+ ebuttons-popup--last-id))))
        (inhibit-quit t))
    (ebuttons-mouse-let-go link)
    (unwind-protect
        (let ((ebuttons-popup--awaited (cons awaited ebuttons-popup--awaited))
              (ebuttons-events-dropping link))
          (apply #'ebuttons-link-send link type :id (car awaited) :taken (ebuttons-events-taken link) properties)
          (ebuttons-popup--wait awaited (ebuttons-link-process link)))
      (unless (plist-get (cdr awaited) :id)
        (ebuttons-link-send link "withdraw" :id (car awaited)))
      (ebuttons-popup--wake))
    (when (plist-get (cdr awaited) :refused)
      (throw 'ebuttons-popup-hooks-refused nil))
    (plist-get (cdr awaited) :index)))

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
  (let ((edges (if (windowp window) (window-edges window) '(0 0)))
        (origin (ebuttons-child-frames-origin (if (windowp window) (window-frame window) window))))
    (and (integerp x) (integerp y)
         (list :at (list :column (+ x (nth 0 edges) (car origin)) :row (+ y (nth 1 edges) (cdr origin)))))))

(defun ebuttons-popup--place (position)
  "Return the place for POSITION, as `x-popup-menu' takes it.  Nil is the pointer."
  (pcase position
    (`((,x ,y) ,window . ,_) (ebuttons-popup--cell x y window))
    ;; A real click has a time, and its menu opens at the pointer.  Lisp's own events have none.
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
  ;; The bar is that of the frame which fills the window, and not of a child frame.
  (select-frame (ebuttons-child-frames-root nil))
  (ebuttons-popup--bar-menu (plist-get message :index) (plist-get message :title) (plist-get message :how)))

(defun ebuttons-popup-bar (&rest _)
  "Do what `menu-bar-open' does."
  (cond
   ((not (ebuttons-menu-bar-shown-p))
    (ebuttons-popup-run-menu (mouse-menu-bar-map) (and (atom last-nonmenu-event) (posn-at-point))))
   ;; A keyboard macro has the chosen keys next.
   ((not executing-kbd-macro) (ebuttons-popup--bar-menu 0 nil "key"))))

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

(defun ebuttons-popup-char-choice (prompt characters &rest _)
  "Ask PROMPT in a notice that has a button for each of CHARACTERS."
  (ebuttons-popup-dialog
   t (cons prompt (mapcar (lambda (character)
                            (cons (pcase character (?y "Yes") (?n "No") (_ (single-key-description character)))
                                  character))
                          characters))))

(defun ebuttons-popup-message (format &rest arguments)
  "Do what `message-box' does with FORMAT and ARGUMENTS."
  (if (not format)
      (message nil)
    (let ((text (apply #'format-message format arguments)))
      (ebuttons-popup-dialog t (list text) t)
      text)))

;; `read-event' forgets a quit that comes while it reads a cue, so the window's own word ends the wait.
(add-hook 'ebuttons-quit-functions #'ebuttons-popup--quit)
(ebuttons-events-on "chosen" 'command #'ebuttons-popup--chosen)
(ebuttons-link-on "refused" #'ebuttons-popup--refused t)
(ebuttons-link-on "menu-help" #'ebuttons-popup--help t)

(provide 'ebuttons-popup)

;;; ebuttons-popup.el ends here
