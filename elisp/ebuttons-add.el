;;; ebuttons-add.el --- Make a button of a command or a macro  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `ebuttons-add-button', and the completion for the panel's own form.
;; The window writes the file, which may be on another machine.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'ebuttons)

(defconst ebuttons-add--macro "Last keyboard macro"
  "What stands for `last-kbd-macro' among the names of commands.")

(defconst ebuttons-add--most 100
  "How many commands the form is offered.")

(defconst ebuttons-add--dull
  '(ebuttons-add-button execute-extended-command self-insert-command ignore undefined
    keyboard-quit exit-minibuffer abort-minibuffers abort-recursive-edit minibuffer-keyboard-quit
    minibuffer-complete minibuffer-complete-word minibuffer-complete-and-exit
    mouse-set-point mouse-drag-region mwheel-scroll delete-backward-char)
  "Commands that are run on the way to others, and are not offered unasked.")

(defconst ebuttons-add--macro-commands
  '(kmacro-end-macro kmacro-end-or-call-macro kmacro-end-and-call-macro kmacro-call-macro
    kmacro-start-macro kmacro-start-macro-or-insert-counter end-kbd-macro call-last-kbd-macro)
  "Commands after which it is the macro that the user has in mind.")

(defconst ebuttons-add--useful
  '(kill-region kill-ring-save yank undo-redo query-replace goto-line mark-whole-buffer
    split-window-below split-window-right delete-other-windows other-window kill-current-buffer
    write-file revert-buffer dired-jump bookmark-set bookmark-jump imenu occur rgrep sort-lines
    fill-paragraph indent-region ispell count-words visual-line-mode whitespace-mode
    vc-diff vc-next-action recompile shell eshell calc calendar info list-packages)
  "Commands that are offered before anything has been typed.")

(defun ebuttons-add--worthy-p (command)
  "Return non-nil if COMMAND has a name, and might be wanted on a button."
  (and (symbolp command) (commandp command)
       (not (memq command ebuttons-add--dull))
       (not (memq command ebuttons-add--macro-commands))))

(defun ebuttons-add--recent ()
  "Return the commands that were run lately, the last first."
  (let ((run (mapcar (lambda (event) (and (consp event) (null (car event)) (cdr event)))
                     (reverse (recent-keys t)))))
    (seq-filter #'ebuttons-add--worthy-p
                (delete-dups (append (list last-command) run
                                     (mapcar #'intern-soft extended-command-history))))))

(defun ebuttons-add--macro-source (macro)
  "Return Lisp for running the keyboard macro MACRO."
  (let* ((events (vconcat (listify-key-sequence macro)))
         (text (key-description events)))
    (unless (seq-every-p (lambda (event) (or (integerp event) (and (symbolp event) (intern-soft event))))
                         events)
      (user-error "The macro has a click or a button's press in it, which cannot be saved"))
    (ebuttons-data-print
     `(execute-kbd-macro
       ,(if (equal (vconcat (listify-key-sequence (kbd text))) events) `(kbd ,text) events)
       current-prefix-arg))))

(defun ebuttons-add--source (command)
  "Return what a button's `command' must be for it to run COMMAND."
  (cond ((and (stringp command) (not (eq command last-kbd-macro))) command)
        ((arrayp command) (ebuttons-add--macro-source command))
        ((and (symbolp command) (commandp command)) (symbol-name command))
        ((and (consp command) (not (functionp command))) (ebuttons-data-print command))
        (t (user-error "`%s' is not the name of a command" command))))

(defun ebuttons-add--help (command)
  "Return the first line of the documentation of COMMAND, if it has any."
  (let ((text (and (symbolp command) (ignore-errors (documentation command)))))
    (and text (string-match "\\`\\(.*[^.\n]\\)" text)
         (substring-no-properties (match-string 1 text)))))

(defun ebuttons-add--state (command)
  "If COMMAND is a minor mode, return the name of the variable that is its state.
Only its documentation tells of a mode that has not been loaded, or of one
with a variable of another name, such as `read-only-mode'."
  (when (and (symbolp command) (commandp command))
    (let ((text (or (ignore-errors (documentation command t)) ""))
          (name (symbol-name command)))
      (cond ((string-match (concat "To check whether the minor mode is enabled[^`]*`"
                                   "\\(?:(default-value [\\=]*'\\)?\\([^ \n'()]+\\))?'")
                           text)
             (match-string-no-properties 1 text))
            ((or (memq command minor-mode-list)
                 (and (string-suffix-p "-mode" name) (boundp command)
                      (booleanp (symbol-value command))))
             name)))))

(defun ebuttons-add--read ()
  "Ask for the arguments of `ebuttons-add-button'."
  (let* ((recent (car (ebuttons-add--recent)))
         (default (if (and last-kbd-macro
                           (or (not recent) (memq last-command ebuttons-add--macro-commands)))
                      ebuttons-add--macro
                    (and recent (symbol-name recent))))
         (choices (completion-table-merge
                   (and last-kbd-macro (list ebuttons-add--macro))
                   (apply-partially #'completion-table-with-predicate obarray #'commandp t)))
         (name (completing-read (format-prompt "Button for the command" default)
                                choices nil t nil nil default))
         (command (if (equal name ebuttons-add--macro) last-kbd-macro (intern name)))
         (words (if (symbolp command) (string-replace "-" " " name) "macro")))
    (when (equal name "")
      (user-error "A button needs a command"))
    (let ((label (concat (upcase (substring words 0 1)) (substring words 1))))
      (list command
            (read-string (format-prompt "Label" label) nil nil label)
            (and (y-or-n-p (format "Show it only in %s? " major-mode)) (list major-mode))))))

;;;###autoload
(defun ebuttons-add-button (command label &optional modes)
  "Add a button for COMMAND, with LABEL, to your ebuttons.toml.
COMMAND is a command's name, a form, or a keyboard macro, which is a vector
or `last-kbd-macro'.  With MODES, a mode or a list, it is shown only in those.
Interactively, offer the last command and the last keyboard macro."
  (interactive (progn (ebuttons-add--link) (ebuttons-add--read)))
  (let* ((answer (ebuttons-link-ask
                  (ebuttons-add--link) "add-button"
                  :command (substring-no-properties (ebuttons-add--source command))
                  :label (substring-no-properties label)
                  :help (ebuttons-add--help command)
                  :state (ebuttons-add--state command)
                  :modes (vconcat (mapcar #'symbol-name (flatten-tree modes)))))
         (failure (plist-get answer :error)))
    (when failure
      (user-error "%s" failure))))

(defun ebuttons-add--link ()
  "Return the link to the panel."
  (or (ebuttons--link) (user-error "There is no panel; `M-x ebuttons' opens one")))

(defun ebuttons-add--matches (text)
  "Return the names of commands that have each word of TEXT, or else are near it."
  (let ((words (split-string (downcase text) "[- ]+" t)) found near)
    (mapatoms
     (lambda (symbol)
       (when (and (commandp symbol) (not (get symbol 'byte-obsolete-info)))
         (let ((name (symbol-name symbol)))
           (cond ((let ((lower (downcase name)))
                    (seq-every-p (lambda (word) (string-search word lower)) words))
                  (push name found))
                 ((and (not found) (<= (string-distance text name) 3))
                  (push name near)))))))
    (seq-sort-by (lambda (name) (+ (length name) (if (string-prefix-p text name) 0 1000)))
                 #'< (sort (or found near) #'string<))))

(defun ebuttons-add--offers ()
  "Return the rows for a form in which no command has been typed."
  (let ((macro (and last-kbd-macro (ignore-errors (ebuttons-add--macro-source last-kbd-macro))))
        (commands (append (seq-take (ebuttons-add--recent) 5) ebuttons-add--useful nil)))
    (append (and macro `((:label ,ebuttons-add--macro :value ,macro)))
            (mapcar #'symbol-name (seq-filter #'commandp (delete-dups commands))))))

(defun ebuttons-add-complete (text)
  "Say what the panel's form needs to know of TEXT, which is in its command field."
  (let ((command (intern-soft text)))
    (list :mode (symbol-name major-mode)
          :known (and (commandp command) t)
          :help (and (commandp command) (ebuttons-add--help command))
          :state (ebuttons-add--state command)
          :rows (vconcat (if (string-match-p "\\`\\(\\'\\|[(;]\\)" text)
                             (ebuttons-add--offers)
                           (seq-take (ebuttons-add--matches text) ebuttons-add--most))))))

(provide 'ebuttons-add)

;;; ebuttons-add.el ends here
