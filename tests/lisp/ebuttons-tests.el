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

(defun ebuttons-tests--feed (&rest pieces)
  "Return the events that PIECES make, each a byte or text to send as digits."
  (let ((unread-command-events nil) (last-event-frame (selected-frame)))
    (set-terminal-parameter nil 'ebuttons-input (list 'native))
    (dolist (piece pieces)
      (dolist (byte (if (integerp piece) (list piece)
                      (mapcan (lambda (char) (list (aref ebuttons-input--digits (/ char 16))
                                                   (aref ebuttons-input--digits (% char 16))))
                              piece)))
        (let ((last-input-event byte))
          (call-interactively (nth 2 (alist-get byte (ebuttons-input--bindings)))))))
    (set-terminal-parameter nil 'ebuttons-input nil)
    (mapcar #'cdr unread-command-events)))

(ert-deftest ebuttons-the-stream-yields-characters-and-function-keys ()
  (should (equal (ebuttons-tests--feed 30 30 "134217848" 31 30 "\"C-up\"" 31) '(?\M-x C-up))))

(ert-deftest ebuttons-a-piece-of-an-event-yields-nothing ()
  (should (equal (ebuttons-tests--feed "48" 31 30 "1342" 30 "1" 31 30 "4" 1 31 31) '(1))))

(ert-deftest ebuttons-the-stream-is-never-evaluated ()
  (should-not (ebuttons-tests--feed 30 "(error \"no\")" 31 30 "#.(x)" 31)))

(ert-deftest ebuttons-the-stream-is-hidden-from-other-terminals ()
  (should-not (ebuttons-input--if-offered 'command)))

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

(ert-deftest ebuttons-commands-wait-for-their-turn-and-a-quit-cancels-them ()
  (ebuttons-tests--with-link
    (dolist (id '(1 2))
      (ebuttons-command--receive link (list :id id :ordered t :command "ignore")))
    (should-not unread-command-events)
    (ebuttons-command-turn link 1)
    (ebuttons-command--cancel link nil)
    (should (equal (length unread-command-events) 1))
    (should (equal sent '(("done" :id 2))))))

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

(ert-deftest ebuttons-a-release-elsewhere-is-a-drag ()
  (cl-letf (((symbol-function 'ebuttons-mouse--position) (lambda (column row) (list column row)))
            ((terminal-parameter nil 'ebuttons-link) (ebuttons-link--make)))
    (should (equal (list (ebuttons-mouse-button t 1 2 1 2 "C-") (ebuttons-mouse-button nil 5 2 1 2 "C-")
                         (ebuttons-mouse-button nil 5 2 1 1 ""))
                   '((C-double-down-mouse-1 (1 2) 2) (C-double-drag-mouse-1 (1 2) (5 2) 2) nil)))))

(ert-deftest ebuttons-widths-are-those-of-char-width ()
  (let ((runs (append (ebuttons-frame-widths) nil)))
    (should (> (length runs) 300))
    (while runs
      (let ((first (pop runs)) (last (pop runs)) (width (pop runs)))
        (when (< 160 first #x110000)
          (should (equal (list (char-width first) (char-width last)) (list width width))))))))

(ert-deftest ebuttons-the-mode-undoes-all-that-it-did ()
  (let ((look (lambda () (list (copy-sequence post-command-hook) mouse-position-function
                               (symbol-function 'suspend-frame) (key-binding [C-f9])
                               (copy-sequence special-event-map) while-no-input-ignore-events))))
    (let ((before (funcall look)))
      (ebuttons-terminal-mode 1)
      (ebuttons-input-enable)
      (ebuttons-terminal-mode -1)
      (set-terminal-parameter nil 'ebuttons-input nil)
      (should (equal (funcall look) before)))))

;;; ebuttons-tests.el ends here
