;;; ebuttons-tests.el --- Tests of the Lisp side  -*- lexical-binding: t -*-

;;; Code:

(require 'cl-lib)
(require 'ebuttons-terminal)
(require 'ert)

(defmacro ebuttons-tests--with-link (&rest body)
  "Run BODY with `link' open, and its messages in `sent', newest first."
  (declare (indent 0))
  `(let* ((ebuttons-link-all nil) (unread-command-events nil) (ebuttons-command--waiting nil)
          (link (ebuttons-link-open "nowhere" "token"))
          (sent nil))
     (cl-letf (((symbol-function 'ebuttons-link-send)
                (lambda (_link type &rest properties) (push (cons type properties) sent))))
       (with-temp-buffer
         (set-window-buffer nil (current-buffer))
         (ignore link sent)
         ,@body))))

(defmacro ebuttons-tests--with-cues (&rest body)
  "Run BODY with `link' as the selected terminal's, and ringing cues."
  (declare (indent 0))
  `(ebuttons-tests--with-link
     (cl-letf (((terminal-parameter nil 'ebuttons-link) link)
               (timer-list nil))
       (setf (ebuttons-cues-enabled link) t)
       ,@body)))

(defun ebuttons-tests--type (link first last)
  "Have LINK receive the keys numbered FIRST to LAST.  Each key is its own number."
  (dolist (number (number-sequence first last))
    (ebuttons-link--handle link (list :type "key" :number number :key number))))

(defun ebuttons-tests--hear (bytes &optional more-input)
  "Return the events that BYTES bring.  MORE-INPUT says that others follow."
  (let ((last-event-frame (selected-frame)) events)
    (while bytes
      (let* ((last-input-event (pop bytes))
             (unread-command-events (and (or bytes more-input) (list '(t . waiting)))))
        (ebuttons-cues--hear)
        (setq events (append events (delq 'waiting (mapcar #'cdr unread-command-events))))))
    events))

(defun ebuttons-tests--cues (&rest numbers)
  "Return the bytes of the short cues for NUMBERS."
  (mapcan (lambda (number) (list 30 (nth (% number 12) ebuttons-cues--last-digits))) numbers))

(ert-deftest ebuttons-each-cue-brings-one-event-once ()
  (ebuttons-tests--with-cues
    (ebuttons-tests--type link 1 3)
    (ebuttons-tests--type link 2 3)
    (should (equal (ebuttons-tests--hear (ebuttons-tests--cues 1 2 2 1 3 3)) '(1 2 3)))))

(ert-deftest ebuttons-a-cue-needs-no-start-and-a-long-one-reaches-far ()
  (ebuttons-tests--with-cues
    (ebuttons-tests--type link 1 100)
    (should (equal (ebuttons-tests--hear '(1) t) '(1)))
    (ebuttons-tests--type link 101 101)
    (should (equal (ebuttons-tests--hear '(30 31 31 31 20 22 8)) '(101)))
    (should (= (ebuttons-events-taken link) 101))))

(ert-deftest ebuttons-events-whose-cues-were-discarded-are-dropped ()
  (ebuttons-tests--with-cues
    (ebuttons-tests--type link 1 3)
    (should (equal (ebuttons-tests--hear (ebuttons-tests--cues 1) t) '(1)))
    (ebuttons-tests--type link 4 4)
    (should (equal (ebuttons-tests--hear (ebuttons-tests--cues 4)) '(4)))))

(ert-deftest ebuttons-events-whose-cues-were-lost-keep-their-order-and-are-cued-again ()
  (ebuttons-tests--with-cues
    (ebuttons-tests--type link 1 4)
    (should (equal (ebuttons-tests--hear (ebuttons-tests--cues 1 4)) '(1 2)))
    (should (equal sent '(("cue-again" :first 3 :last 4))))
    (should (equal (ebuttons-tests--hear (ebuttons-tests--cues 3 4)) '(3 4)))))

(ert-deftest ebuttons-a-cue-that-was-cut-short-loses-nothing ()
  (ebuttons-tests--with-cues
    (ebuttons-tests--type link 1 3)
    (should (equal (ebuttons-tests--hear (cons 30 (ebuttons-tests--cues 3))) '(1)))))

(ert-deftest ebuttons-the-end-of-a-discarded-cue-stands-for-no-other ()
  (ebuttons-tests--with-cues
    (ebuttons-tests--type link 1 302)
    (ebuttons-events--discard link 301)
    (should-not (ebuttons-tests--hear (cdr (ebuttons-tests--cues 302)) t))
    (should (equal (ebuttons-tests--hear (ebuttons-tests--cues 301 302)) '(301 302)))))

(ert-deftest ebuttons-another-window-counts-from-one-again ()
  (ebuttons-tests--with-cues
    (dolist (step '(("a" 1) ("a") ("b" 1)))
      (ebuttons-link--handle link (list :type "numbering" :series (car step)))
      (ebuttons-tests--type link 1 1)
      (should (equal (ebuttons-tests--hear (ebuttons-tests--cues 1)) (cdr step))))))

(ert-deftest ebuttons-cues-are-hidden-from-other-terminals ()
  (should-not (ebuttons-cues--filter 'command)))

(ert-deftest ebuttons-messages-are-whole-however-they-arrive ()
  (ebuttons-tests--with-link
    (let* ((got nil)
           (ebuttons-messages-shapes '(("a" record :n integer)))
           (ebuttons-link-handlers `(("a" . ,(lambda (_ message) (push (plist-get message :n) got))))))
      (dolist (text '("(:type \"a\"" " :n 1)\n(broken\n(:type \"a\" :n 2)" "\n"))
        (ebuttons-link--receive link text))
      (should (equal got '(2 1)))
      (should (equal (mapcar #'car sent) '("error"))))))

(ert-deftest ebuttons-each-declared-message-has-a-handler ()
  (dolist (file (directory-files (file-name-directory (locate-library "ebuttons-link")) nil "\\.el\\'"))
    (require (intern (file-name-base file))))
  (should (equal (sort (mapcar #'car ebuttons-link-handlers) #'string<)
                 (sort (mapcar #'car ebuttons-messages-shapes) #'string<))))

(ert-deftest ebuttons-unknown-and-malformed-messages-are-reported ()
  (ebuttons-tests--with-link
    (ebuttons-link--receive link "(:type \"nonsense\")\n(:type \"watch\" :items [(:id 5 :menus [])])\n7\n")
    (should (equal (mapcar (lambda (message) (nth 2 message)) (reverse sent))
                   '("The window sent an unknown message, \"nonsense\""
                     "The window sent a malformed \"watch\" message"
                     "The window sent an unknown message, nil")))
    (should-not (ebuttons-state--watches link))))

(ert-deftest ebuttons-values-are-exported-and-imported ()
  (let ((value '(1 "a" sym (:key (t nil)))))
    (should (equal (ebuttons-data-export value) [1 "a" (:symbol "sym") (:key [t nil])]))
    (should (equal (ebuttons-data-import (ebuttons-data-export value)) value))))

(ert-deftest ebuttons-circular-values-are-exported-too ()
  (let ((ring (list 1)) (nest (list 1)))
    (setcdr ring ring)
    (setcar nest nest)
    (should (equal (ebuttons-data-export nest) ["..."]))
    (should (equal (ebuttons-data-export ring) "#1=(1 . #1#)"))))

(ert-deftest ebuttons-rows-take-several-shapes ()
  (should (equal (ebuttons-data-export-rows '("a" b ("c" . 3) nil ("d" :command (undo) :enabled nil)))
                 ["a" (:label "b" :value (:symbol "b")) (:label "c" :value 3) (:kind "separator" :label "")
                  (:label "d" :command "(undo)" :enabled nil)]))
  (should-error (ebuttons-data-export-rows 5)))

(ert-deftest ebuttons-a-value-reaches-a-command-as-data ()
  (with-temp-buffer
    (call-interactively (ebuttons-command-make "(insert value) ; done" "\") (error \"no"))
    (should (equal (buffer-string) "\") (error \"no"))))

(ert-deftest ebuttons-a-name-is-the-command-itself-after-remapping ()
  (with-temp-buffer
    (use-local-map (make-sparse-keymap))
    (local-set-key [remap undo] #'ignore)
    (should (eq (ebuttons-command-make " undo " nil) #'ignore))))

(ert-deftest ebuttons-commands-outlast-discarding-but-not-a-quit ()
  (ebuttons-tests--with-cues
    (ebuttons-tests--type link 1 1)
    (dolist (id '(2 3))
      (ebuttons-link--handle link (list :type "command" :number id :id id :command "ignore")))
    (ebuttons-events--tend link)
    (should (equal (pop sent) '("cue-again" :first 2 :last 3)))
    (should (equal (mapcar #'symbol-name (ebuttons-tests--hear (ebuttons-tests--cues 2) t)) '("button")))
    (ebuttons-link--handle link '(:type "quit" :number 4 :forced nil))
    (ebuttons-tests--type link 5 5)
    (should (equal (ebuttons-tests--hear (ebuttons-tests--cues 5)) '(5)))
    (should (equal sent '(("done" :id 3))))))

(ert-deftest ebuttons-only-differences-are-sent ()
  (ebuttons-tests--with-link
    (ebuttons-state--receive-items
     link '(:items [(:id "a" :value "(buffer-size)") (:id "b" :modes ["text-mode"] :enabled "(car 1)")]))
    (cl-flet ((changes () (setq sent nil) (ebuttons-state--update-link link)
                       (plist-get (cdr (assoc "state" sent)) :changes)))
      (should (equal (changes) [(:id "a" :value 0) (:id "b" :visible nil)]))
      (should-not (changes))
      (outline-mode)
      (should (equal (changes) [(:id "b" :visible t) (:id "b" :enabled t)]))
      (should (assoc "set-aside" sent)))))

(ert-deftest ebuttons-a-form-is-not-slow-because-the-machine-is-busy ()
  (dolist (busy '(t nil))
    (ebuttons-tests--with-link
      (ebuttons-state--receive-items link '(:items [(:id "a" :value "(sleep-for 0.03)")]))
      (cl-letf (((symbol-function 'ebuttons-state--kept-waiting) (if busy #'float-time (lambda () 0))))
        (ebuttons-state--evaluate link (car (ebuttons-state--watches link)) t))
      (should (eq busy (not (assoc "set-aside" sent)))))))

(ert-deftest ebuttons-an-update-that-comes-due-inside-a-form-waits ()
  (ebuttons-tests--with-link
    (let* ((updates 0) (ebuttons-state--timer nil) (timer-list nil))
      (cl-letf (((symbol-function 'ebuttons-state--update-links)
                 (lambda () (when (= (cl-incf updates) 1) (ebuttons-state--update)) t)))
        (ebuttons-state--update))
      (should (= updates 1))
      (should (memq ebuttons-state--timer timer-list)))))

(ert-deftest ebuttons-a-release-elsewhere-is-a-drag ()
  (cl-letf (((symbol-function 'ebuttons-mouse--position) (lambda (column row) (list column row)))
            ((terminal-parameter nil 'ebuttons-link) (ebuttons-link--make)))
    (should (equal (list (ebuttons-mouse-button t 1 2 1 2 "C-") (ebuttons-mouse-button nil 5 2 1 2 "C-")
                         (ebuttons-mouse-button nil 5 2 1 1 ""))
                   '((C-double-down-mouse-1 (1 2) 2) (C-double-drag-mouse-1 (1 2) (5 2) 2) nil)))))

(ert-deftest ebuttons-widths-are-those-of-char-width ()
  (let ((runs (append (ebuttons-appearance-widths) nil)))
    (should (> (length runs) 300))
    (while runs
      (let ((first (pop runs)) (last (pop runs)) (width (pop runs)))
        (when (< 160 first #x110000)
          (should (equal (list (char-width first) (char-width last)) (list width width))))))))

(ert-deftest ebuttons-state-passes-input-on-to-an-outer-wait ()
  (let (unread-command-events went-on)
    (while-no-input
      (ebuttons-state--until-input
       (lambda ()
         (setq unread-command-events (list ?a) quit-flag throw-on-input)
         (eval '(ignore) t)))
      (eval '(ignore) t)
      (setq went-on t))
    (should-not went-on)))

(ert-deftest ebuttons-the-mode-undoes-all-that-it-did ()
  (let ((look (lambda () (list (copy-sequence post-command-hook) mouse-position-function
                               (symbol-function 'suspend-frame) (key-binding [C-f9])
                               (copy-sequence special-event-map) (get-variable-watchers 'double-click-time)))))
    (let ((before (funcall look)))
      (ebuttons-terminal-mode 1)
      (ebuttons-cues-listen t)
      (ebuttons-terminal--bind-panel-key)
      (ebuttons-terminal-mode -1)
      (should (equal (funcall look) before)))))

(ert-deftest ebuttons-advice-is-all-in-one-table ()
  (require 'ebuttons-remote-web)
  (require 'ebuttons-several-frames)
  (pcase-dolist (`(,_ . ,advice) (apply #'append (mapcar #'cdr ebuttons-advice-table)))
    (should (fboundp advice)))
  (dolist (file (directory-files "elisp" t "\\.el\\'"))
    (with-temp-buffer
      (insert-file-contents file)
      (should (eq (and (re-search-forward "(\\(advice-add\\|define-advice\\) " nil t) t)
                  (string-suffix-p "/ebuttons-advice.el" file))))))

;;; ebuttons-tests.el ends here
