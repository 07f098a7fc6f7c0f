;;; ebuttons-link.el --- The connection to an ebuttons window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A link is one Unix socket to one window.  Each message is a property
;; list on a line of its own, and is read as data, never evaluated.

;;; Code:

(require 'ebuttons-child-frames)
(require 'ebuttons-lanes)
(require 'ebuttons-messages)
(eval-when-compile (require 'cl-lib))

(cl-defstruct (ebuttons-link (:constructor ebuttons-link--make) (:copier nil))
  "A connection to a window."
  (socket nil :documentation "The file name of the window's socket.")
  (token nil :documentation "The secret by which the window knows us.")
  (terminal nil :documentation "The terminal inside the window, if it has one.")
  (process nil :documentation "The connection, which may have broken.")
  (pieces nil :documentation "The parts of an unfinished line, the last first.")
  (lines nil :documentation "Whole lines that have not been handled.")
  (starting nil :documentation "Non-nil until Emacs is through with its init file.")
  (put-off nil :documentation "The messages that wait for that, the last first.")
  (remote nil :documentation "Non-nil once the window is known to be on another machine.")
  (attempts 0 :documentation "How often connecting has been tried since the last message.")
  (properties nil :documentation "The values of the slots that other files define."))

(defvar ebuttons-link-all nil
  "The open links.")

(defvar ebuttons-link-handlers nil
  "Alist of message types and functions, called with the link and the message.")

(defvar ebuttons-link--urgent nil
  "The types of the messages that are handled even while Emacs is starting.")

(defvar ebuttons-link-connect-functions nil
  "Called with a link when it has connected, also after a break.")

(defvar ebuttons-link-close-functions nil
  "Called with a link once it is closed for good.")

(defconst ebuttons-link--most-attempts 20
  "How often to try to restore a broken link.")

(defvar ebuttons-link-patience 60
  "Seconds to wait for an answer.
The window has a shorter limit of its own for other programs.")

(defvar ebuttons-link--last-question 0
  "The number of the latest question to a window.")

(defvar ebuttons-link--answers nil
  "Alist of the questions being waited for, and their answers.")

(defun ebuttons-link-get (link property)
  "Return PROPERTY of LINK."
  (plist-get (ebuttons-link-properties link) property))

(defun ebuttons-link-put (link property value)
  "Set PROPERTY of LINK to VALUE, and return VALUE."
  (setf (ebuttons-link-properties link)
        (plist-put (ebuttons-link-properties link) property value))
  value)

(defmacro ebuttons-link-define-slot (name docstring)
  "Give each link a slot that is nil at first, and is described by DOCSTRING.
NAME is the function that reads it from a link, and a place for `setf'."
  (declare (indent 1) (doc-string 2))
  `(progn
     (defun ,name (link) ,docstring (plist-get (ebuttons-link-properties link) ',name))
     (gv-define-setter ,name (value link) (list 'ebuttons-link-put link '',name value))))

(defun ebuttons-link-on (type function &optional urgent)
  "Have messages of TYPE handled by FUNCTION.
Unless they are URGENT, they wait until the init file has finished."
  (when urgent (push type ebuttons-link--urgent))
  (setf (alist-get type ebuttons-link-handlers nil nil #'equal) function))

(defun ebuttons-link-of (&optional frame)
  "Return the link to the window that FRAME is in, if it is in one.
It is kept in the terminal parameter `ebuttons-link'."
  (terminal-parameter frame 'ebuttons-link))

(defun ebuttons-link-remote-p (&optional frame)
  "Return non-nil if the window of FRAME is on another machine."
  (and (ebuttons-link-of frame) (ebuttons-link-remote (ebuttons-link-of frame))))

(defun ebuttons-link-require-remote ()
  "Return the selected frame's link, which must lead to another machine."
  (if (ebuttons-link-remote-p)
      (ebuttons-link-of)
    (user-error "This frame's window is not on another machine")))

(defun ebuttons-link-filled-by (frame)
  "Return the link to the window that FRAME fills.  A child frame fills none."
  (and (or (null frame) (frame-live-p frame)) (not (ebuttons-child-frames-parent frame))
       (ebuttons-link-of frame)))

(defun ebuttons-link-undrawn-child-p (frame)
  "Return non-nil if FRAME is a child frame of ours, which Emacs cannot draw."
  (and (not ebuttons-child-frames-drawn) (or (null frame) (frame-live-p frame))
       (ebuttons-child-frames-parent frame) (ebuttons-link-of frame)))

(defun ebuttons-link-selected-frame (link)
  "Return the frame that the user of LINK is in, which may be a child frame."
  (let ((terminal (ebuttons-link-terminal link)))
    (if (or (not terminal) (eq terminal (frame-terminal)))
        (selected-frame)
      (or (tty-top-frame terminal) (selected-frame)))))

(defun ebuttons-link-frame (link)
  "Return the frame that fills the window of LINK."
  (ebuttons-child-frames-root (ebuttons-link-selected-frame link)))

(defun ebuttons-link-window (link)
  "Return the window that the user of LINK is editing in."
  (let ((window (frame-selected-window (ebuttons-link-selected-frame link))))
    (or (and (window-minibuffer-p window) (minibuffer-selected-window))
        window)))

(defun ebuttons-link-open (socket token &optional terminal)
  "Connect to the window at SOCKET, which knows us by TOKEN.
TERMINAL is the terminal inside that window, if it has one."
  (let ((link (ebuttons-link--make :socket socket :token token :terminal terminal)))
    (push link ebuttons-link-all)
    (when terminal
      (set-terminal-parameter terminal 'ebuttons-link link))
    link))

(defun ebuttons-link-close (link)
  "Close LINK for good."
  (when (memq link ebuttons-link-all)
    (setq ebuttons-link-all (delq link ebuttons-link-all))
    (when (terminal-live-p (or (ebuttons-link-terminal link) 'none))
      (set-terminal-parameter (ebuttons-link-terminal link) 'ebuttons-link nil))
    (when (ebuttons-link-process link)
      (delete-process (ebuttons-link-process link)))
    (run-hook-with-args 'ebuttons-link-close-functions link)))

(defun ebuttons-link-live-p (link)
  "Return non-nil if LINK is connected."
  (process-live-p (ebuttons-link-process link)))

(defun ebuttons-link-connect (link)
  "Connect LINK unless it is connected, and try again later on failure."
  (when (and (memq link ebuttons-link-all) (not (ebuttons-link-live-p link)))
    (condition-case nil
        (let ((process (make-network-process
                        :name "ebuttons-link" :family 'local :noquery t :coding 'utf-8-unix
                        :service (ebuttons-link-socket link)
                        :filter (lambda (_ text) (ebuttons-link--receive link text))
                        :sentinel (lambda (_ _) (ebuttons-link--broken link)))))
          (setf (ebuttons-link-process link) process
                (ebuttons-link-pieces link) nil)
          (process-send-string process (format "emacs %s %s\n" (ebuttons-link-token link)
                                               ebuttons-messages-version))
          (unless (ebuttons-link-starting link)
            (ebuttons-link-send link "started"))
          (run-hook-with-args 'ebuttons-link-connect-functions link))
      (file-error
       ;; A panel on its own that refuses the connection has ended.  A window with a
       ;; terminal is tried again, since Emacs notices by itself when a terminal ends.
       (if (ebuttons-link-terminal link)
           (ebuttons-link--broken link)
         (ebuttons-link-close link))))))

(defun ebuttons-link--broken (link)
  "Arrange for LINK to be connected again."
  (when (and (memq link ebuttons-link-all)
             (< (ebuttons-link-attempts link) ebuttons-link--most-attempts))
    (setf (ebuttons-link-attempts link) (1+ (ebuttons-link-attempts link)))
    (run-at-time (* 0.05 (ebuttons-link-attempts link)) nil #'ebuttons-link-connect link)))

(defun ebuttons-link--print (type properties)
  "Return the message of TYPE with PROPERTIES as one line, without its end."
  (let ((print-escape-newlines t)
        (print-length nil)
        (print-level nil)
        (print-circle nil)
        (print-escape-multibyte nil)
        (print-integers-as-characters nil)
        (float-output-format nil))
    (prin1-to-string `(:type ,type ,@properties))))

(defun ebuttons-link-send (link type &rest properties)
  "Send a message of TYPE over LINK, with PROPERTIES that are in exported form."
  (when (ebuttons-link-live-p link)
    (let ((lane (and (ebuttons-link-remote link) (ebuttons-lanes-of type properties)))
          (inhibit-quit t))
      (ignore-errors
        (process-send-string (ebuttons-link-process link)
                             (concat lane (and lane "\t") (ebuttons-link--print type properties) "\n"))))))

(defun ebuttons-link-send-in-stream (link type &rest properties)
  "Send LINK a message of TYPE with PROPERTIES among the terminal's output.
That keeps its place behind what has been drawn."
  (let ((print-escape-control-characters t) (inhibit-quit t))
    (ignore-errors
      (send-string-to-terminal (concat "\e]7771;" (ebuttons-link--print type properties) "\a")
                               (ebuttons-link-terminal link)))))

(defun ebuttons-link-report (link text)
  "Show TEXT as an error in the footer of LINK."
  (ebuttons-link-send link "error" :text (substring-no-properties text)))

(defun ebuttons-link--fits-p (value shape)
  "Return non-nil if VALUE has SHAPE, as in `ebuttons-messages-shapes'."
  (pcase shape
    ('text (stringp value))
    ('integer (integerp value))
    ('flag (booleanp value))
    ('data t)
    (`(optional ,inner) (or (null value) (ebuttons-link--fits-p value inner)))
    (`(either ,one ,other) (or (ebuttons-link--fits-p value one) (ebuttons-link--fits-p value other)))
    (`(one-of . ,words) (member value words))
    (`(list ,inner)
     (and (vectorp value) (not (memq nil (mapcar (lambda (one) (ebuttons-link--fits-p one inner)) value)))))
    (`(record . ,fields)
     (while (and fields (listp value) (ebuttons-link--fits-p (plist-get value (car fields)) (cadr fields)))
       (setq fields (cddr fields)))
     (null fields))))

(defun ebuttons-link--handle (link message)
  "Check MESSAGE, which came over LINK, and give it to its handler."
  (let* ((type (and (listp message) (plist-get message :type)))
         (shape (cdr (assoc type ebuttons-messages-shapes)))
         (handler (cdr (assoc type ebuttons-link-handlers))))
    (cond ((not handler) (error "The window sent an unknown message, %S" type))
          ((not (ebuttons-link--fits-p message shape))
           (error "The window sent a malformed %S message" type))
          ((and (ebuttons-link-starting link) (not (member type ebuttons-link--urgent)))
           (push message (ebuttons-link-put-off link)))
          (t (funcall handler link message)))))

(defun ebuttons-link-catch-up (link)
  "Tell LINK that the init file has run, and handle the messages that waited."
  (setf (ebuttons-link-starting link) nil)
  (ebuttons-link-send link "started")
  (dolist (message (nreverse (prog1 (ebuttons-link-put-off link) (setf (ebuttons-link-put-off link) nil))))
    (condition-case failure (ebuttons-link--handle link message)
      (error (ebuttons-link-report link (error-message-string failure))))))

(defun ebuttons-link--receive (link text)
  "Handle each message that TEXT completes on LINK."
  (setf (ebuttons-link-attempts link) 0)
  (let ((start 0) end)
    (while (setq end (string-search "\n" text start))
      (push (substring text start end) (ebuttons-link-pieces link))
      (setf (ebuttons-link-lines link)
            (nconc (ebuttons-link-lines link)
                   (list (apply #'concat (nreverse (ebuttons-link-pieces link)))))
            (ebuttons-link-pieces link) nil
            start (1+ end)))
    (when (< start (length text))
      (push (substring text start) (ebuttons-link-pieces link))))
  ;; A handler may wait for input and so come here again, hence the queue.
  (while (ebuttons-link-lines link)
    (condition-case failure
        (ebuttons-link--handle link (car (read-from-string (pop (ebuttons-link-lines link)))))
      (error (ebuttons-link-report link (error-message-string failure))))))

(defun ebuttons-link-drain (link)
  "Handle the messages that have arrived on LINK, without waiting for more."
  (while (and (ebuttons-link-live-p link) (accept-process-output (ebuttons-link-process link) 0 nil 0))))

(defun ebuttons-link-wait (link seconds predicate)
  "Read from LINK until PREDICATE is satisfied, for SECONDS at most."
  (let ((deadline (+ (float-time) seconds))
        (read-process-output-max (* 1024 1024))
        result)
    (ebuttons-link-connect link)
    (while (and (not (setq result (funcall predicate)))
                (ebuttons-link-live-p link)
                (< (float-time) deadline))
      (accept-process-output (ebuttons-link-process link) 0.1 nil 0)
      ;; The answer may need a text that Emacs has promised to another window.
      (when (ebuttons-link-remote link)
        (mapc #'ebuttons-link-drain (remq link ebuttons-link-all))))
    result))

(defun ebuttons-link-ask (link type &rest properties)
  "Send a question of TYPE with PROPERTIES over LINK, and return the answer."
  (let* ((answer (list (setq ebuttons-link--last-question (1+ ebuttons-link--last-question))))
         (ebuttons-link--answers (cons answer ebuttons-link--answers)))
    (ebuttons-link-connect link)
    (apply #'ebuttons-link-send link type :id (car answer) properties)
    (or (ebuttons-link-wait link ebuttons-link-patience (lambda () (cdr answer)))
        (error "The ebuttons window does not answer"))))

(ebuttons-link-on "answer"
                  (lambda (_ message)
                    (let ((answer (assq (plist-get message :id) ebuttons-link--answers)))
                      (when answer (setcdr answer message))))
                  t)

(provide 'ebuttons-link)

;;; ebuttons-link.el ends here
