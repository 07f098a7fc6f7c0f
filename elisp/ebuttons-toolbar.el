;;; ebuttons-toolbar.el --- A buffer's own tool bar, for the panel  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; This reads `tool-bar-map' as it is written, and never makes an image, so
;; it works on a terminal and in an Emacs that was built without X.

;;; Code:

(require 'tool-bar)

(declare-function gmm-tool-bar-from-list "gmm-utils")

(defconst ebuttons-toolbar-icons
  '(("attach" . "paperclip") ("back-arrow" . "arrow-left") ("bookmark_add" . "bookmark-plus")
    ("cancel" . "circle-x") ("checked" . "square-check") ("close" . "x") ("connect" . "plug")
    ("contact" . "contact") ("cut" . "scissors") ("data-save" . "database")
    ("delete" . "trash-2") ("describe" . "file-text") ("diropen" . "folder-open")
    ("disconnect" . "unplug") ("exit" . "log-out") ("fwd-arrow" . "arrow-right")
    ("help" . "circle-question-mark") ("home" . "house") ("index" . "list")
    ("jump-to" . "corner-down-right") ("left-arrow" . "arrow-left") ("letter" . "mail")
    ("lock-broken" . "lock-open") ("lock-ok" . "shield-check") ("new" . "file-plus")
    ("next-node" . "chevron-right") ("next-page" . "chevrons-down") ("open" . "folder-open")
    ("paste" . "clipboard-paste") ("preferences" . "settings") ("prev-node" . "chevron-left")
    ("print" . "printer") ("redo" . "redo-2") ("refresh" . "refresh-cw")
    ("right-arrow" . "arrow-right") ("saveas" . "save-all") ("search-replace" . "replace")
    ("show" . "eye") ("sort-ascending" . "arrow-up-narrow-wide")
    ("sort-column-ascending" . "arrow-up-narrow-wide") ("sort-criteria" . "arrow-up-down")
    ("sort-descending" . "arrow-down-wide-narrow") ("sort-row-ascending" . "arrow-up-narrow-wide")
    ("spell" . "spell-check") ("unchecked" . "square") ("undo" . "undo-2")
    ("up-arrow" . "arrow-up") ("up-node" . "chevron-up")

    ("gud/all" . "layers") ("gud/break" . "circle-stop") ("gud/cont" . "step-forward")
    ("gud/down" . "arrow-down") ("gud/finish" . "arrow-up-from-dot") ("gud/go" . "play")
    ("gud/next" . "redo-dot") ("gud/nexti" . "redo") ("gud/pp" . "braces") ("gud/print" . "eye")
    ("gud/pstar" . "asterisk") ("gud/rcont" . "step-back") ("gud/recstart" . "disc")
    ("gud/recstop" . "square") ("gud/remove" . "circle-off") ("gud/rfinish" . "corner-left-up")
    ("gud/rnext" . "undo-dot") ("gud/rnexti" . "undo") ("gud/rstep" . "corner-left-down")
    ("gud/rstepi" . "corner-down-left") ("gud/run" . "play") ("gud/step" . "arrow-down-to-dot")
    ("gud/stepi" . "corner-down-right") ("gud/stop" . "pause") ("gud/thread" . "spool")
    ("gud/until" . "arrow-right-to-line") ("gud/up" . "arrow-up") ("gud/watch" . "glasses")

    ("mail/compose" . "square-pen") ("mail/flag-for-followup" . "flag")
    ("mail/move" . "folder-input") ("mail/not-spam" . "shield-check") ("mail/outbox" . "send")
    ("mail/preview" . "eye") ("mail/repack" . "package") ("mail/reply-from" . "reply")
    ("mail/reply-to" . "reply") ("mail/save-draft" . "file-pen") ("mail/spam" . "shield-alert")

    ("gnus/catchup" . "check-check") ("gnus/cu-exit" . "list-checks")
    ("gnus/describe-group" . "info") ("gnus/exit-gnus" . "log-out") ("gnus/exit-summ" . "log-out")
    ("gnus/followup" . "reply-all") ("gnus/fuwo" . "message-square-quote")
    ("gnus/get-news" . "refresh-cw") ("gnus/gnntg" . "refresh-ccw-dot")
    ("gnus/important" . "chevrons-up") ("gnus/kill-group" . "trash-2")
    ("gnus/mail-reply" . "reply") ("gnus/mail-send" . "send") ("gnus/next-ur" . "arrow-right")
    ("gnus/post" . "square-pen") ("gnus/prev-ur" . "arrow-left") ("gnus/preview" . "eye")
    ("gnus/receipt" . "mail-check") ("gnus/reply-wo" . "message-square-reply")
    ("gnus/rot13" . "rotate-cw") ("gnus/save-aif" . "save") ("gnus/save-art" . "save")
    ("gnus/subscribe" . "bell") ("gnus/toggle-subscription" . "bell-dot")
    ("gnus/unimportant" . "chevrons-down") ("gnus/unsubscribe" . "bell-off")
    ("gnus/uu-decode" . "package-open") ("gnus/uu-post" . "package")

    ("mpc/add" . "plus") ("mpc/ffwd" . "fast-forward") ("mpc/next" . "skip-forward")
    ("mpc/prev" . "skip-back") ("mpc/stop" . "square"))
  "The panel's icon for each of Emacs's images.
Any other image's name is tried as it is.")

(defconst ebuttons-toolbar--labels
  '((previous-error-no-select . "Previous") (next-error-no-select . "Next")
    (kill-compilation . "Stop") (recompile . "Run again")
    (help-go-back . "Back") (help-go-forward . "Forward")
    (Info-history-back . "Back") (Info-history-forward . "Forward")
    (isearch-repeat-backward . "Previous") (isearch-repeat-forward . "Next")
    (gud-break . "Break") (gud-remove . "Clear") (gud-print . "Print") (gud-pstar . "Print *")
    (gud-watch . "Watch") (gud-until . "Until") (gud-next . "Next") (gud-step . "Step")
    (gud-finish . "Finish") (gud-nexti . "Next instr.") (gud-stepi . "Step instr.")
    (gud-up . "Up") (gud-down . "Down") (gud-goto-info . "Manual")
    (message-send-and-exit . "Send") (message-dont-send . "Postpone")
    (message-kill-buffer . "Discard") (mml-attach-file . "Attach")
    (message-insert-importance-high . "Important") (message-insert-importance-low . "Low priority")
    (message-insert-disposition-notification-to . "Receipt")
    (quit-window . "Close") (Info-goto-node . "Go to") (Info-search . "Search")
    (eww-back-url . "Back") (eww-forward-url . "Forward") (eww-view-source . "Source")
    (eww-copy-page-url . "Copy URL") (eww-add-bookmark . "Bookmark")
    (gnus-group-get-new-news . "Get news") (gnus-group-get-new-news-this-group . "This group")
    (gnus-group-exit . "Exit") (gnus-summary-prev-unread-article . "Previous")
    (gnus-summary-next-unread-article . "Next") (gnus-summary-post-news . "Compose")
    (gnus-summary-followup-with-original . "Quote to all")
    (gnus-summary-reply-with-original . "Quote") (gnus-summary-save-article . "Save")
    (gnus-summary-save-article-file . "Save as"))
  "Labels for commands whose own are too long, or are only their names.")

(defconst ebuttons-toolbar--gnus-bars
  '((message-mode message-tool-bar message-mode-map)
    (gnus-group-mode gnus-group-tool-bar gnus-group-mode-map)
    (gnus-summary-mode gnus-summary-tool-bar gnus-summary-mode-map)
    (gnus-article-mode gnus-summary-tool-bar gnus-summary-mode-map))
  "Modes that make a tool bar only if Emacs can show it, and its ingredients.")

(defvar-local ebuttons-toolbar--made nil
  "A list of the tool bar that was made for this buffer, which may be nil.")

(defun ebuttons-toolbar--map ()
  "Return the current buffer's own tool bar, if it has one."
  (or (and (local-variable-p 'tool-bar-map) (keymapp tool-bar-map) tool-bar-map)
      (car (or ebuttons-toolbar--made
               (setq ebuttons-toolbar--made (list (ebuttons-toolbar--make)))))))

(defun ebuttons-toolbar--make ()
  "Return the tool bar that this buffer would have in a graphical frame."
  ;; Grep builds on the global tool bar, which is empty in an Emacs without X.
  (let ((map (and (derived-mode-p 'grep-mode) (bound-and-true-p compilation-mode-tool-bar-map))))
    (pcase-dolist (`(,mode ,icons ,keys) ebuttons-toolbar--gnus-bars)
      (when (derived-mode-p mode)
        (setq map (and (boundp icons) (gmm-tool-bar-from-list (symbol-value icons) t keys)))))
    map))

(defun ebuttons-toolbar--value (form)
  "Return the value of FORM.  As in Emacs's own tool bar, an error counts as nil."
  (ignore-errors (eval form t)))

(defun ebuttons-toolbar--properties (binding)
  "Return the properties of BINDING, an extended menu item."
  (let ((rest (nthcdr 3 binding)))
    (if (keywordp (car rest)) rest (cdr rest))))

(defun ebuttons-toolbar--holds-p (binding property)
  "Return non-nil unless BINDING has a form for PROPERTY that yields nil."
  (let ((found (plist-member (ebuttons-toolbar--properties binding) property)))
    (or (not found) (ebuttons-toolbar--value (cadr found)))))

(defun ebuttons-toolbar--command (binding)
  "Return what BINDING would run now."
  (let ((filter (plist-get (ebuttons-toolbar--properties binding) :filter)))
    (if filter (ignore-errors (funcall filter (nth 2 binding))) (nth 2 binding))))

(defun ebuttons-toolbar--icon (image)
  "Return the name of an icon for IMAGE, which is a specification or yields one."
  (let* ((parts (flatten-tree (if (symbolp image) (ebuttons-toolbar--value image) image)))
         (file (or (cadr (memq :file parts)) (car (last parts))))
         (path (and (stringp file) (nreverse (split-string (file-name-sans-extension file) "/")))))
    (cdr (or (assoc (format "%s/%s" (cadr path) (car path)) ebuttons-toolbar-icons)
             (assoc (car path) ebuttons-toolbar-icons)
             (cons nil (car path))))))

(defun ebuttons-toolbar--text (form)
  "Return the text that FORM yields, unless it yields none."
  (let ((text (ebuttons-toolbar--value form)))
    (and (stringp text) (not (equal text "")) text)))

(defun ebuttons-toolbar--label (key binding)
  "Return a label for BINDING, the item at KEY."
  (let ((command (nth 2 binding))
        (name (ebuttons-toolbar--text (nth 1 binding))))
    (cond ((alist-get command ebuttons-toolbar--labels))
          ((ebuttons-toolbar--text (plist-get (ebuttons-toolbar--properties binding) :label)))
          ((and name (not (equal name (format "%s" key))))
           (replace-regexp-in-string "\\(\\.\\.\\.\\|…\\)\\'" "" name))
          ;; `tool-bar-local-item' has only the key for a name.
          (t (let* ((words (file-name-nondirectory (format "%s" key)))
                    (prefix (concat (car (split-string (symbol-name major-mode) "-")) "-")))
               (when (and (string-prefix-p prefix words t) (length> words (length prefix)))
                 (setq words (substring words (length prefix))))
               (concat (upcase (substring words 0 1))
                       (string-replace "-" " " (substring words 1))))))))

(defun ebuttons-toolbar--row (key binding)
  "Return the row for BINDING, the item at KEY, or nil if it is not to be shown."
  (let ((command (ebuttons-toolbar--command binding))
        (properties (ebuttons-toolbar--properties binding)))
    (when (and (commandp command) (ebuttons-toolbar--holds-p binding :visible))
      `(,(ebuttons-toolbar--label key binding)
        :command ,(if (symbolp command) command `(ebuttons-toolbar-press ',key))
        :icon ,(ebuttons-toolbar--icon (plist-get properties :image))
        :help ,(ebuttons-toolbar--text (or (plist-get properties :help) (nth 1 binding)))
        :enabled ,(and (ebuttons-toolbar--holds-p binding :enable) t)
        ,@(pcase (plist-get properties :button)
            (`(,_ . ,form) (list :checked (and (ebuttons-toolbar--value form) t))))))))

(defun ebuttons-toolbar--bindings (map)
  "Return an alist of the keys and items of MAP, but for the global tool bar's."
  (let (seen bindings)
    (map-keymap (lambda (key binding)
                  (unless (or (memq key seen)
                              (equal binding (cdr (assq key (default-value 'tool-bar-map)))))
                    (push (cons key binding) bindings))
                  (push key seen))
                map)
    (nreverse bindings)))

(defun ebuttons-toolbar--title (map)
  "Return the heading for the tool bar MAP."
  (cond (isearch-mode "Search")
        ((eq map (bound-and-true-p gud-tool-bar-map)) "Debugger")
        (t (format-mode-line mode-name))))

(defun ebuttons-toolbar-rows ()
  "Return the title and items of this buffer's own tool bar, if it has one."
  (let ((map (ebuttons-toolbar--map)) rows)
    (pcase-dolist (`(,key . ,binding) (and map (ebuttons-toolbar--bindings map)))
      (pcase binding
        ((or `(,(and (pred stringp) name) . ,_) `(menu-item ,(and (pred stringp) name)))
         (when (and (string-prefix-p "--" name) (car rows))
           (push nil rows)))
        (`(menu-item . ,_)
         (let ((row (ebuttons-toolbar--row key binding)))
           (when row (push row rows))))))
    (and rows (cons (ebuttons-toolbar--title map) (nreverse (if (car rows) rows (cdr rows)))))))

(defun ebuttons-toolbar-press (key)
  "Run the tool bar's item at KEY, whose command has no name."
  (let ((binding (cdr (assq key (ebuttons-toolbar--bindings (ebuttons-toolbar--map))))))
    (command-execute (or (ebuttons-toolbar--command binding)
                         (user-error "The tool bar no longer has that item")))))

(provide 'ebuttons-toolbar)

;;; ebuttons-toolbar.el ends here
