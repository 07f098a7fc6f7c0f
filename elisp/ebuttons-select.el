;;; ebuttons-select.el --- The X selections, from inside an ebuttons window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; These methods are the selection backend for our terminals, so killing,
;; yanking and selecting work as select.el has them work under X.  Each
;; asks for the context `window-system' alone, and looks for the link
;; itself: any new kind of context would have the byte compiler loaded.

;;; Code:

(require 'ebuttons-link)

(defconst ebuttons-select--large 100000
  "A region of more characters than this becomes PRIMARY only once Emacs is idle.")

(defvar ebuttons-select--timer nil
  "The timer that will publish a large region.")

(ebuttons-link-define-slot ebuttons-select--owned
  "The selections that LINK's window holds for us, as far as we know.
Each is a name and, if the window is far away, a promise's number and its text.")

(defvar ebuttons-select--last-promise 0
  "The number under which a text was last promised to a window.")

(ebuttons-link-define-slot ebuttons-select--holders
  "Alist of selections' names and who holds them, if LINK's window is far away.")

(defun ebuttons-select--forget (link name)
  "Note that LINK's window does not hold the selection NAME for us."
  (setf (ebuttons-select--owned link) (assoc-delete-all name (ebuttons-select--owned link))))

(defun ebuttons-select--receive-holders (link message)
  "Note the holders of the selections, which are in MESSAGE from LINK."
  (setf (ebuttons-select--holders link)
        (mapcar (lambda (one)
                  (unless (equal (plist-get one :holder) "self")
                    (ebuttons-select--forget link (plist-get one :name)))
                  (cons (plist-get one :name) (plist-get one :holder)))
                (plist-get message :holders))))

(defun ebuttons-select--lost (link message)
  "Note that the selection which MESSAGE from LINK names has gone to someone else."
  (ebuttons-select--forget link (plist-get message :name))
  (let ((entry (assoc (plist-get message :name) (ebuttons-select--holders link))))
    (when entry (setcdr entry "other"))))

(defun ebuttons-select--owned-p (selection)
  "Return t if SELECTION is known to be ours, so that the window need not be asked."
  (and (assoc (symbol-name selection) (ebuttons-select--owned (ebuttons-link-of))) t))

(defun ebuttons-select--text (value)
  "Return the text of VALUE, which is anything that `gui-set-selection' takes."
  (if (stringp value)
      value
    (pcase (xselect--selection-bounds value)
      (`(,start ,end ,buffer) (with-current-buffer buffer (buffer-substring start end)))
      (_ (format "%s" value)))))

(defun ebuttons-select--encode (text)
  "Return TEXT as the window takes it, or nil for none."
  (and text (base64-encode-string (encode-coding-string text 'utf-8-unix) t)))

(defun ebuttons-select--keep-promise (link name promise)
  "Send LINK the text of the selection NAME, unless PROMISE is an old one."
  (let ((owned (cdr (assoc name (ebuttons-select--owned link)))))
    (when (eql promise (car owned))
      (ebuttons-link-send link "selection-text" :name name :promise promise
                          :base64 (ebuttons-select--encode (cdr owned))))))

(cl-defmethod gui-backend-set-selection :extra "ebuttons" (selection value &context (window-system nil))
  "In an ebuttons window, own SELECTION with VALUE."
  (if (not (ebuttons-link-of))
      (cl-call-next-method)
    (let* ((link (ebuttons-link-of))
           (name (symbol-name selection))
           (text (and value (substring-no-properties (ebuttons-select--text value))))
           (promise (and text (ebuttons-link-remote link)
                         (setq ebuttons-select--last-promise (1+ ebuttons-select--last-promise)))))
      (ebuttons-select--forget link name)
      (when value
        (push (cons name (and promise (cons promise text))) (ebuttons-select--owned link)))
      (ebuttons-link-send
       link "set-selection" :name name :promise promise :base64 (and (not promise) (ebuttons-select--encode text))
       :endsWithUs (and (boundp 'x-select-enable-clipboard-manager)
                        (not (symbol-value 'x-select-enable-clipboard-manager))))
      ;; PRIMARY changes with every command, and is seldom asked for.
      (when (and promise (not (eq selection 'PRIMARY)))
        (ebuttons-select--keep-promise link name promise)))))

(defun ebuttons-select--decode (bytes)
  "Decode BYTES from another program, line ends included, as under X.
Left to `gui-get-selection', Emacs 30 would take them for Latin-1."
  (let ((coding (or next-selection-coding-system selection-coding-system 'utf-8)))
    (setq next-selection-coding-system nil)
    (decode-coding-string bytes coding)))

(define-error 'ebuttons-select-paste-failed "Cannot paste" 'quit)

(defun ebuttons-select--ask (&rest properties)
  "Ask the window for the selection that PROPERTIES name, and return the answer.
That takes as long as a slow line needs, and the user can quit."
  (let ((link (ebuttons-link-of)) answer)
    (condition-case failure
        (let ((ebuttons-link-patience (if (ebuttons-link-remote link) 1.0e+INF ebuttons-link-patience)))
          (unwind-protect
              (setq answer (apply #'ebuttons-link-ask link "get-selection" properties))
            (unless answer
              (ebuttons-link-send link "paste-given-up")))
          (if (plist-get answer :error) (error "%s" (plist-get answer :error)) answer))
      ;; `gui--selection-value-internal' hides any error, and `current-kill' would then give
      ;; the kill ring's old text.  That suits a broken owner, as under X, but not a line
      ;; that has failed.  A kind of quit gets through.
      (error (if (and (ebuttons-link-remote link) (backtrace-frame 0 'current-kill))
                 (signal 'ebuttons-select-paste-failed (list (error-message-string failure)))
               (signal (car failure) (cdr failure)))))))

(cl-defmethod gui-backend-get-selection :extra "ebuttons" (selection target &context (window-system nil))
  "In an ebuttons window, return SELECTION as TARGET."
  (if (not (ebuttons-link-of))
      (cl-call-next-method)
    (let* ((is-text (memq target '(STRING UTF8_STRING TEXT COMPOUND_TEXT C_STRING)))
           (own (and is-text (cddr (assoc (symbol-name selection) (ebuttons-select--owned (ebuttons-link-of))))))
           (answer (unless own
                     (ebuttons-select--ask :name (symbol-name selection)
                                           :target (and (not is-text) (symbol-name target)))))
           (data (plist-get answer :base64)))
      (cond
       (own (copy-sequence own))
       ((plist-get answer :atoms) (vconcat (mapcar #'intern (plist-get answer :atoms))))
       ((not data) nil)
       ((not is-text) (base64-decode-string data))
       ((plist-get answer :holder) (decode-coding-string (base64-decode-string data) 'utf-8-unix))
       (t (ebuttons-select--decode (base64-decode-string data)))))))

(defun ebuttons-select--holder (selection)
  "Return \"self\", \"other\" or \"none\" for the owner of SELECTION."
  (setq selection (or selection 'PRIMARY))
  (or (and (ebuttons-select--owned-p selection) "self")
      (cdr (assoc (symbol-name selection) (ebuttons-select--holders (ebuttons-link-of))))
      (ignore-errors
        (plist-get (ebuttons-link-ask (ebuttons-link-of) "selection-holder" :name (symbol-name selection))
                   :holder))))

(cl-defmethod gui-backend-selection-owner-p :extra "ebuttons" (selection &context (window-system nil))
  "In an ebuttons window, return non-nil if Emacs owns SELECTION."
  (if (ebuttons-link-of)
      (equal (ebuttons-select--holder selection) "self")
    (cl-call-next-method)))

(cl-defmethod gui-backend-selection-exists-p :extra "ebuttons" (selection &context (window-system nil))
  "In an ebuttons window, return non-nil if SELECTION has an owner."
  (if (ebuttons-link-of)
      (and (member (ebuttons-select--holder selection) '("self" "other")) t)
    (cl-call-next-method)))

(defun ebuttons-select--publish-region ()
  "Make the region PRIMARY, if it is active and not empty."
  (when (and mark-active (mark t) (ebuttons-link-of))
    (let ((text (funcall region-extract-function nil)))
      (unless (zerop (length text))
        (gui-set-selection 'PRIMARY text)))))

(defun ebuttons-select-after-command ()
  "Obey `select-active-regions', as the command loop does in a window system."
  (when (and mark-active select-active-regions (mark t) (not deactivate-mark) (ebuttons-link-of)
             (if (eq select-active-regions 'only)
                 (eq (car-safe transient-mark-mode) 'only)
               transient-mark-mode)
             (not (memq this-command selection-inhibit-update-commands)))
    (cond
     ((< (abs (- (point) (mark t))) ebuttons-select--large) (ebuttons-select--publish-region))
     ((not (memq ebuttons-select--timer timer-idle-list))
      (setq ebuttons-select--timer (run-with-idle-timer 0.2 nil #'ebuttons-select--publish-region))))))

(ebuttons-link-on "selection-holders" #'ebuttons-select--receive-holders)
(ebuttons-link-on "selection-wanted"
                  (lambda (link message)
                    (ebuttons-select--keep-promise link (plist-get message :name) (plist-get message :promise))))
(ebuttons-link-on "selection-lost" #'ebuttons-select--lost)

(provide 'ebuttons-select)

;;; ebuttons-select.el ends here
