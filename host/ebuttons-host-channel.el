;;; ebuttons-host-channel.el --- A terminal and a link that the holder keeps  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A channel is the terminal that the user's Emacs runs on, and the link
;; to our Lisp in it.  Both are always read, so Emacs never waits for
;; the line.  A message waits here until the output before it has gone.

;;; Code:

(require 'ebuttons-host-line)
(require 'ebuttons-host-messages)
(require 'ebuttons-host-picture)
(eval-when-compile (require 'cl-lib))

(defconst ebuttons-host-channel--most-messages (* 64 1024 1024)
  "With a backlog of this many bytes, the link's messages are dropped.
Once the window has caught up, the link is broken, so that Lisp starts again.")

(defconst ebuttons-host-channel--nearly-full 4000
  "A terminal that holds this many bytes soon looks at no more.")

(defconst ebuttons-host-channel--auto-save-seconds 8
  "How long an Emacs that has been hung up on has before it is killed.")

(defconst ebuttons-host-channel--shell "stty sane noflsh; trap : HUP INT; \"$@\"; exit"
  "What runs on a terminal, which Emacs has set up for a shell buffer.
With noflsh, a quit does not take unread output with it.
The shell stays as our child, because Emacs refuses to write to a child that
is stopped, and the user's Emacs sometimes is.")

(defvar ebuttons-host-channel--gathering nil
  "Non-nil while nothing may be written, because filters run while a write waits.")

(cl-defstruct (ebuttons-host-channel (:constructor ebuttons-host-channel--make) (:copier nil))
  "What one window shows."
  (number nil :documentation "Its number in packets.")
  (line nil :documentation "The line to the window.")
  (launch nil :documentation "What it was started with: see `ebuttons-host--read-launch'.")
  (terminal nil :documentation "The sink of the terminal.")
  (runner nil :documentation "The process that runs Emacs, if that is on another channel's terminal.")
  (size nil :documentation "The terminal's rows and columns.")
  (title nil :documentation "Its window's title, for a list of sessions.")
  (unanswered 0 :documentation "How many bytes the terminal has got since it last had output.")
  (flooded-at 0 :documentation "When it last had much output at once.")
  (modes-timer nil :documentation "The timer that will look at the terminal's modes.")
  (reads-lines nil :documentation "Non-nil if the terminal was last seen to give whole lines.")
  (link nil :documentation "The sink of the link, while Lisp is connected.")
  (pieces nil :documentation "The parts of the window's unfinished message, the last first.")
  (picture (ebuttons-host-picture) :documentation "The output that waits for the line.")
  (messages (ebuttons-host-messages) :documentation "Those from Lisp that wait for that output.")
  (is-dropping nil :documentation "Non-nil while messages are being dropped."))

(defun ebuttons-host-channel--process (channel)
  "Return the process on the terminal of CHANNEL."
  (ebuttons-host-sink-process (ebuttons-host-channel-terminal channel)))

(defun ebuttons-host-channel--enqueue (channel kind bytes)
  "Put BYTES in line for the window of CHANNEL, in packets of KIND."
  (ebuttons-host-line-enqueue (ebuttons-host-channel-line channel) kind
                              (ebuttons-host-channel-number channel) bytes))

(defun ebuttons-host-channel--ask-for-picture (channel)
  "Have the Emacs of CHANNEL draw a picture that replaces the output that waits."
  (let ((picture (ebuttons-host-channel-picture channel)))
    (cond
     ((and (ebuttons-host-channel-link channel) (not (ebuttons-host-channel-reads-lines channel)))
      (setf (ebuttons-host-picture-asked-at picture) (float-time)
            (ebuttons-host-picture-is-lost picture) nil)
      (run-at-time ebuttons-host-picture-patience nil #'ebuttons-host-channel--flush channel)
      (ebuttons-host-channel-call channel 'ebuttons-remote-draw-whole
                                  (plist-get (ebuttons-host-channel-launch channel) :token)))
     ((ebuttons-host-picture-is-lost picture)
      (setf (ebuttons-host-picture-is-lost picture) nil)
      (ebuttons-host-channel--redraw channel)))))

(defun ebuttons-host-channel--flush (channel)
  "Send the window of CHANNEL as much as its line has room for."
  (pcase-let (((cl-struct ebuttons-host-channel picture size) channel))
    (when (ebuttons-host-picture-outdated-p
           picture (ebuttons-host-line-room (ebuttons-host-channel-line channel)) (apply #'* size))
      (ebuttons-host-channel--ask-for-picture channel)))
  (pcase-let (((cl-struct ebuttons-host-channel picture messages line number) channel) (bytes nil))
    (while (setq bytes (ebuttons-host-picture-take picture (ebuttons-host-line-room line)))
      (ebuttons-host-channel--enqueue channel ?t bytes))
    (when (zerop (ebuttons-host-picture-size picture))
      (ebuttons-host-messages-send messages line number))
    (ebuttons-host-line-flush line)))

(defun ebuttons-host-channel-finish (channel)
  "Send the last of what CHANNEL has, room or not, because its Emacs has ended."
  (pcase-let (((cl-struct ebuttons-host-channel picture messages line number link) channel))
    ;; What Emacs copied with its last command may not have been read yet.
    (while (and link (accept-process-output (ebuttons-host-sink-process link) 0 nil 0)))
    (ebuttons-host-channel--enqueue channel ?t (ebuttons-host-picture-take-last picture))
    (ebuttons-host-messages-send messages line number)))

(defun ebuttons-host-channel--forget-waiting (channel)
  "Drop the output and the messages of CHANNEL that have not been sent."
  (ebuttons-host-picture-take-last (ebuttons-host-channel-picture channel))
  (setf (ebuttons-host-channel-messages channel) (ebuttons-host-messages)))

(defun ebuttons-host-channel--backlog (channel)
  "Return how many bytes the window of CHANNEL has yet to get, output aside."
  (+ (ebuttons-host-line-backlog (ebuttons-host-channel-line channel))
     (ebuttons-host-messages-size (ebuttons-host-channel-messages channel))))

(defun ebuttons-host-channel--status (shell)
  "Return the status and the fatal signal, or 0, of what SHELL has run."
  (let ((status (+ (process-exit-status shell) (if (eq (process-status shell) 'signal) 128 0))))
    (format "%d %d" status (if (< 130 status 160) (- status 128) 0))))

(defun ebuttons-host-channel-start (number line launch ended)
  "Run what LAUNCH says as channel NUMBER of LINE, and return the channel.
ENDED is called with the status and the fatal signal, or 0, as one string."
  (let* ((channel (ebuttons-host-channel--make :number number :line line :launch launch))
         (process-environment (plist-get launch :environment))
         (process
          (make-process
           :name "terminal" :connection-type 'pty :coding 'binary :noquery t
           :command `("sh" "-c" ,ebuttons-host-channel--shell "sh" ,@(plist-get launch :command))
           :filter (lambda (_ bytes) (ebuttons-host-channel--output channel bytes))
           :sentinel (lambda (process _)
                       (unless (process-live-p process)
                         (funcall ended (ebuttons-host-channel--status process)))))))
    (setf (ebuttons-host-channel-terminal channel) (ebuttons-host-sink process))
    (ebuttons-host-channel--resize channel (plist-get launch :size))
    channel))

(defun ebuttons-host-channel--prompt-p (channel bytes)
  "Return non-nil if BYTES from CHANNEL may end in another program's prompt.
What Emacs draws ends in an escape sequence, unless it comes in parts."
  (let ((now (float-time)))
    (when (> (length bytes) 512)
      (setf (ebuttons-host-channel-flooded-at channel) now))
    (and (> now (+ (ebuttons-host-channel-flooded-at channel) 0.05))
         (string-match-p "\\(?:\\`\\|\a\\|\e\\[[0-9;?]*[A-Za-z]\\)[\b\t\n\r ]*[^\0- ][^\e\a]*\\'" bytes))))

(defun ebuttons-host-channel-open (number other size token)
  "Return channel NUMBER, a bare terminal of SIZE for the Emacs of channel OTHER.
Its link will have TOKEN."
  (let* ((launch (ebuttons-host-channel-launch other))
         ;; Like a client's terminal, this one sends Emacs no signals.
         (channel (ebuttons-host-channel--make
                   :number number :line (ebuttons-host-channel-line other)
                   :runner (ebuttons-host-channel--runs other)
                   :launch `(:token ,token :client t :first-token ,(ebuttons-host-channel--first-token other)
                                    ,@(copy-sequence launch))))
         (process (make-process :name "terminal" :command nil :connection-type 'pty :coding 'binary :noquery t
                                :filter (lambda (_ bytes) (ebuttons-host-channel--output channel bytes)))))
    (setf (ebuttons-host-channel-terminal channel) (ebuttons-host-sink process))
    (ebuttons-host-channel--resize channel size)
    (ebuttons-host-channel--enqueue channel ?d (process-tty-name process))
    (ebuttons-host-channel--flush channel)
    channel))

(defun ebuttons-host-channel--first-token (channel)
  "Return the token that the Emacs of CHANNEL was started with."
  (let ((launch (ebuttons-host-channel-launch channel)))
    (or (plist-get launch :first-token) (plist-get launch :token))))

(defun ebuttons-host-channel--runs (channel)
  "Return the process that runs the Emacs of CHANNEL, or its client."
  (or (ebuttons-host-channel-runner channel) (ebuttons-host-channel--process channel)))

(defun ebuttons-host-channel-close (channel)
  "Let go of CHANNEL.  The terminal that Emacs was started on has to stay."
  (let ((link (ebuttons-host-channel-link channel)))
    (setf (ebuttons-host-channel-link channel) nil)
    (when link
      (delete-process (ebuttons-host-sink-process link))))
  (when (ebuttons-host-channel-modes-timer channel)
    (cancel-timer (ebuttons-host-channel-modes-timer channel)))
  (set-process-filter (ebuttons-host-channel--process channel) #'ignore)
  (ebuttons-host-channel--forget-waiting channel)
  (ebuttons-host-picture-free (ebuttons-host-channel-picture channel))
  ;; Emacs says that a frame is going before it has let go of the terminal.
  (when (ebuttons-host-channel-runner channel)
    (run-at-time 0.5 nil #'delete-process (ebuttons-host-channel--process channel))))

(defun ebuttons-host-channel--output (channel bytes)
  "Pass on BYTES, which the terminal of CHANNEL has printed."
  (setf (ebuttons-host-channel-unanswered channel) 0)
  (when (or (ebuttons-host-channel-reads-lines channel) (ebuttons-host-channel--prompt-p channel bytes))
    (ebuttons-host-channel--look-at-modes channel t))
  (ebuttons-host-picture-add (ebuttons-host-channel-picture channel) bytes)
  (unless ebuttons-host-channel--gathering
    (ebuttons-host-channel--flush channel)))

(defun ebuttons-host-channel--look-at-modes (channel &optional again)
  "Tell the window of CHANNEL if the terminal has begun or ceased to give lines.
While it gives them, or with AGAIN, look once more in a moment."
  (let* ((terminal (process-tty-name (ebuttons-host-channel--process channel)))
         (reads-lines (with-temp-buffer
                        ;; A subshell opens the terminal.  If a session leader did, it could
                        ;; become that one's controlling terminal, whose closing would kill it.
                        (ignore-errors (call-process "sh" nil t nil "-c" "(stty -a <\"$0\"); :" terminal))
                        (and (string-match-p "[ \t\n]icanon" (buffer-string)) t))))
    (when (ebuttons-host-channel-modes-timer channel)
      (cancel-timer (ebuttons-host-channel-modes-timer channel)))
    (setf (ebuttons-host-channel-modes-timer channel)
          (and (or again reads-lines) (run-at-time 0.1 nil #'ebuttons-host-channel--look-at-modes channel)))
    (unless (eq reads-lines (ebuttons-host-channel-reads-lines channel))
      (setf (ebuttons-host-channel-reads-lines channel) reads-lines)
      (ebuttons-host-channel--enqueue channel ?m (if reads-lines "lines" "")))
    (unless again
      (ebuttons-host-channel--flush channel))))

(defun ebuttons-host-channel--resize (channel size)
  "Give the terminal of CHANNEL the SIZE, a list of rows and columns."
  (setf (ebuttons-host-channel-size channel) size)
  (apply #'set-process-window-size (ebuttons-host-channel--process channel) size))

(defun ebuttons-host-channel--signal (channel signal)
  "Send SIGNAL to what runs on the first terminal of CHANNEL's Emacs.
Emacs has its own process group there, apart from the shell that started it.
SIGSTOP and SIGUSR2 go to Emacs alone, since they would stop or end that shell."
  (when (process-live-p (ebuttons-host-channel--runs channel))
    (let ((shell (process-id (ebuttons-host-channel--runs channel)))
          (emacs (process-running-child-p (ebuttons-host-channel--runs channel))))
      (when (integerp emacs)
        (signal-process (if (eq signal 'SIGUSR2) emacs (- emacs)) signal))
      (unless (memq signal '(SIGSTOP SIGUSR2))
        (signal-process (- shell) signal)))))

(defun ebuttons-host-channel--type (channel bytes)
  "Give BYTES to the terminal of CHANNEL.
If the terminal may be full while a write to the link is waiting, they are
only queued.  Waiting here would keep that write from finishing, and Emacs
may read no more of the terminal until it has the message."
  (let ((terminal (ebuttons-host-channel-terminal channel))
        (link (ebuttons-host-channel-link channel)))
    (if (and (> (cl-incf (ebuttons-host-channel-unanswered channel) (length bytes))
                ebuttons-host-channel--nearly-full)
             link (ebuttons-host-sink-busy link))
        (push bytes (ebuttons-host-sink-pending terminal))
      (ebuttons-host-pour terminal bytes))))

(defun ebuttons-host-channel--tell (channel line)
  "Give LINE to the link of CHANNEL, and return non-nil if it has one."
  (let ((link (ebuttons-host-channel-link channel)))
    (when link
      (ebuttons-host-pour link line)
      (unless (ebuttons-host-sink-busy link)
        (ebuttons-host-pour (ebuttons-host-channel-terminal channel)))
      t)))

(defun ebuttons-host-channel--interrupt (channel bytes)
  "Have the terminal of CHANNEL act on BYTES, whatever input is in their way."
  (let ((terminal (ebuttons-host-channel-terminal channel)))
    (if (or (< (ebuttons-host-channel-unanswered channel) ebuttons-host-channel--nearly-full)
            (plist-get (ebuttons-host-channel-launch channel) :client))
        (ebuttons-host-pour terminal bytes)
      ;; Lisp cannot empty a terminal.  This is the signal that the terminal would send.
      (setf (ebuttons-host-sink-pending terminal) nil)
      (ebuttons-host-channel--signal channel 'SIGINT))))

(defun ebuttons-host-channel-call (channel function &rest arguments)
  "Have the Emacs of CHANNEL call FUNCTION with ARGUMENTS, if it is connected.
No window has a request with the number 0, so the reply is ignored."
  (ebuttons-host-channel--tell
   channel
   (let ((print-escape-newlines t) (print-escape-nonascii t) (print-escape-multibyte t))
     (format "%S\n" (list :type "call" :id 0 :name (symbol-name function) :arguments (vconcat arguments))))))

(defun ebuttons-host-channel--message (channel bytes)
  "Pass BYTES to the link of CHANNEL once they end a message.
Otherwise a call of the holder's own could land in the middle of one."
  (push bytes (ebuttons-host-channel-pieces channel))
  (when (string-suffix-p "\n" bytes)
    (let ((message (apply #'concat (nreverse (ebuttons-host-channel-pieces channel)))))
      (setf (ebuttons-host-channel-pieces channel) nil)
      (ebuttons-host-channel--tell channel message))))

(defun ebuttons-host-channel--from-lisp (channel kind bytes)
  "Send the window of CHANNEL the BYTES of KIND, after what Emacs had printed."
  (let ((ebuttons-host-channel--gathering t))
    (accept-process-output (ebuttons-host-channel--process channel) 0 nil 0))
  (ebuttons-host-messages-add (ebuttons-host-channel-messages channel) kind bytes)
  (ebuttons-host-channel--flush channel))

(defun ebuttons-host-channel--heard (channel bytes)
  "Pass on BYTES, which have come over the link of CHANNEL."
  (when (> (ebuttons-host-channel--backlog channel) ebuttons-host-channel--most-messages)
    (setf (ebuttons-host-channel-is-dropping channel) t)
    (ebuttons-host-messages-drop-unfinished (ebuttons-host-channel-messages channel)))
  (unless (ebuttons-host-channel-is-dropping channel)
    (ebuttons-host-channel--from-lisp channel ?l bytes)))

(defun ebuttons-host-channel--unlink (channel)
  "Break the link of CHANNEL, if it has one.  Lisp will connect again."
  (let ((link (ebuttons-host-channel-link channel)))
    (when link
      (setf (ebuttons-host-channel-link channel) nil
            (ebuttons-host-picture-asked-at (ebuttons-host-channel-picture channel)) nil)
      (delete-process (ebuttons-host-sink-process link))
      (ebuttons-host-channel--from-lisp channel ?c ""))))

(defun ebuttons-host-channel-connect (channel process version rest)
  "Make PROCESS the link of CHANNEL.  Its Lisp has VERSION, and has sent REST."
  (ebuttons-host-channel--unlink channel)
  (let* ((launch (ebuttons-host-channel-launch channel))
         (link (setf (ebuttons-host-channel-link channel) (ebuttons-host-sink process)))
         (current-p (lambda () (eq link (ebuttons-host-channel-link channel)))))
    (set-process-sentinel
     process (lambda (_ _) (when (funcall current-p) (ebuttons-host-channel--unlink channel))))
    (set-process-filter
     process (lambda (_ bytes) (when (funcall current-p) (ebuttons-host-channel--heard channel bytes))))
    (ebuttons-host-messages-add (ebuttons-host-channel-messages channel) ?o version)
    (ebuttons-host-messages-add (ebuttons-host-channel-messages channel) ?l rest)
    (ebuttons-host-channel-call
     channel 'load (expand-file-name "elisp/ebuttons-remote.el" (plist-get launch :files)) nil t t)
    ;; Emacs may have missed a resize that came before it was listening for them.
    (ebuttons-host-channel--signal channel 'SIGWINCH)
    (ebuttons-host-channel--from-lisp channel ?l "")))

(defun ebuttons-host-channel--redraw (channel)
  "Have the Emacs of CHANNEL draw everything.  Without our Lisp, a resize does it."
  (unless (ebuttons-host-channel-call channel 'ebuttons-remote-redraw)
    (pcase-let ((`(,rows ,columns) (ebuttons-host-channel-size channel)))
      (set-process-window-size (ebuttons-host-channel--process channel) (1- rows) columns))
    (run-at-time 0.2 nil (lambda ()
                           (ebuttons-host-channel--resize channel (ebuttons-host-channel-size channel))))))

(defun ebuttons-host-channel-catch-up (channel)
  "Go on with CHANNEL, whose window has confirmed more."
  (when (and (ebuttons-host-channel-is-dropping channel)
             (< (ebuttons-host-channel--backlog channel) (/ ebuttons-host-channel--most-messages 64)))
    (setf (ebuttons-host-channel-is-dropping channel) nil)
    (ebuttons-host-channel--unlink channel))
  (ebuttons-host-channel--flush channel))

(defun ebuttons-host-channel-hand-over (channels line launch)
  "Give CHANNELS to the new window on LINE, which asked for LAUNCH.
They are an alist by their new numbers.  That window shows the first, and is
told to open one for each of the others."
  (let* ((first (cdar channels))
         (files (plist-get launch :files))
         (get (lambda (channel key) (plist-get (ebuttons-host-channel-launch channel) key))))
    (setf (plist-get (ebuttons-host-channel-launch first) :token) (ebuttons-host-channel--first-token first))
    (pcase-dolist (`(,number . ,channel) channels)
      (setf (ebuttons-host-channel-line channel) line
            (ebuttons-host-channel-number channel) number
            (plist-get (ebuttons-host-channel-launch channel) :files) files
            (ebuttons-host-channel-pieces channel) nil
            (ebuttons-host-channel-reads-lines channel) nil
            (ebuttons-host-channel-is-dropping channel) nil)
      (ebuttons-host-channel--forget-waiting channel)
      (unless (eq channel first)
        (ebuttons-host-channel--enqueue channel ?F (apply #'format "%d %d" (ebuttons-host-channel-size channel)))))
    (ebuttons-host-channel--flush first)
    ;; The old window may have stopped it, for another program's sake.
    (ebuttons-host-channel--signal first 'SIGCONT)
    (ebuttons-host-channel--resize first (plist-get launch :size))
    (ebuttons-host-channel-call first 'ebuttons-remote-start-over
                                (expand-file-name "elisp/boot/start.el" files)
                                (vconcat (funcall get first :session))
                                (vconcat (plist-get launch :visits))
                                (vconcat (mapcar (lambda (entry) (funcall get (cdr entry) :token)) (cdr channels))))
    ;; Without our Lisp, or while the init file asks a question, that call has no effect.
    (run-at-time (if (ebuttons-host-channel-link first) 2 0) nil
                 (lambda ()
                   (unless (ebuttons-host-channel-link first)
                     (ebuttons-host-channel--redraw first))))
    ;; What still comes over the old links was meant for the old windows.
    (pcase-dolist (`(,_ . ,channel) channels)
      (setf (ebuttons-host-channel-link channel) nil))))

(defun ebuttons-host-channel-receive (channel kind bytes)
  "Act on a packet of KIND with BYTES, which has come for CHANNEL."
  (pcase kind
    (?t (ebuttons-host-channel--type channel bytes))
    (?l (ebuttons-host-channel--message channel bytes))
    (?i (ebuttons-host-channel--interrupt channel bytes))
    (?r (ebuttons-host-channel--resize channel (mapcar #'string-to-number (split-string bytes))))
    (?s (ebuttons-host-channel--signal channel (intern bytes)))
    (?d (ebuttons-host-channel--redraw channel))
    (?T (setf (ebuttons-host-channel-title channel) bytes))
    (?h (ebuttons-host-channel--signal channel 'SIGHUP)
        (ebuttons-host-channel--signal channel 'SIGCONT)
        (run-at-time ebuttons-host-channel--auto-save-seconds nil
                     #'ebuttons-host-channel--signal channel 'SIGKILL))))

(provide 'ebuttons-host-channel)

;;; ebuttons-host-channel.el ends here
