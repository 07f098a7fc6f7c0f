;;; ebuttons-host-channel.el --- A terminal and a link that the holder keeps  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A channel is the terminal that the user's Emacs runs on, and the link
;; to our Lisp in it.  Both are always read, so Emacs never waits for
;; the line.  What a window is too far behind for is dropped, and is
;; made again once it has caught up.

;;; Code:

(require 'ebuttons-host-line)
(eval-when-compile (require 'cl-lib))

(defconst ebuttons-host-channel--most-output (* 4 1024 1024)
  "With a backlog of this many bytes, the terminal's output is dropped.")

(defconst ebuttons-host-channel--most-messages (* 64 1024 1024)
  "With a backlog of this many bytes, the link's messages are dropped.")

(defconst ebuttons-host-channel--nearly-full 4000
  "A terminal that holds this many bytes soon looks at no more.")

(defconst ebuttons-host-channel--auto-save-seconds 8
  "How long an Emacs that has been hung up on has before it is killed.")

(cl-defstruct (ebuttons-host-channel (:constructor ebuttons-host-channel--make) (:copier nil))
  "What one window shows."
  (number nil :documentation "Its number in frames.")
  (line nil :documentation "The line to the window.")
  (launch nil :documentation "What it was started with: see `ebuttons-host--read-launch'.")
  (terminal nil :documentation "The sink of Emacs, or of its daemon's client.")
  (size nil :documentation "The terminal's rows and columns.")
  (unanswered 0 :documentation "How many bytes the terminal has got since it last had output.")
  (link nil :documentation "The sink of the link, while Lisp is connected.")
  (pieces nil :documentation "The parts of the window's unfinished message, the last first.")
  (dropped nil :documentation "Which of `output' and `messages' are being dropped."))

(defun ebuttons-host-channel--process (channel)
  "Return the process on the terminal of CHANNEL."
  (ebuttons-host-sink-process (ebuttons-host-channel-terminal channel)))

(defun ebuttons-host-channel--send (channel kind bytes)
  "Send the window of CHANNEL the BYTES, in frames of KIND."
  (ebuttons-host-line-send (ebuttons-host-channel-line channel) kind
                           (ebuttons-host-channel-number channel) bytes))

(defun ebuttons-host-channel--keeps-up-p (channel what most)
  "Return non-nil unless CHANNEL drops WHAT, which starts at a backlog of MOST."
  (unless (memq what (ebuttons-host-channel-dropped channel))
    (or (< (ebuttons-host-line-backlog (ebuttons-host-channel-line channel)) most)
        (ignore (push what (ebuttons-host-channel-dropped channel))))))

(defun ebuttons-host-channel-start (number line launch ended)
  "Run what LAUNCH says as channel NUMBER of LINE, and return the channel.
ENDED is called with the status and the fatal signal, or 0, as one string."
  (let* ((channel (ebuttons-host-channel--make :number number :line line :launch launch))
         (process-environment (plist-get launch :environment))
         (process
          (make-process
           :name "terminal" :connection-type 'pty :coding 'binary :noquery t
           ;; Emacs sets a terminal up for a shell buffer: without echo, for one.
           :command `("sh" "-c" "stty sane; exec \"$@\"" "sh" ,@(plist-get launch :command))
           :filter (lambda (_ bytes) (ebuttons-host-channel--output channel bytes))
           :sentinel (lambda (process _)
                       (let ((code (process-exit-status process)))
                         (pcase (process-status process)
                           ('exit (funcall ended (format "%d 0" code)))
                           ('signal (funcall ended (format "%d %d" (+ 128 code) code)))
                           (_ (ebuttons-host-pour (ebuttons-host-channel-terminal channel)))))))))
    (setf (ebuttons-host-channel-terminal channel) (ebuttons-host-sink process))
    (ebuttons-host-channel--resize channel (plist-get launch :size))
    channel))

(defun ebuttons-host-channel--output (channel bytes)
  "Pass on BYTES, which the terminal of CHANNEL has printed."
  (setf (ebuttons-host-channel-unanswered channel) 0)
  (when (ebuttons-host-channel--keeps-up-p channel 'output ebuttons-host-channel--most-output)
    (ebuttons-host-channel--send channel ?t bytes)))

(defun ebuttons-host-channel--resize (channel size)
  "Give the terminal of CHANNEL the SIZE, a list of rows and columns."
  (setf (ebuttons-host-channel-size channel) size)
  (apply #'set-process-window-size (ebuttons-host-channel--process channel) size))

(defun ebuttons-host-channel--signal (channel signal &optional group)
  "Send SIGNAL to the process of CHANNEL or, with GROUP, to its process group."
  (let ((process (ebuttons-host-channel--process channel)))
    (when (process-live-p process)
      (signal-process (* (if group -1 1) (process-id process)) signal))))

(defun ebuttons-host-channel--interrupt (channel bytes)
  "Have the terminal of CHANNEL act on BYTES, whatever input is in their way."
  (let ((terminal (ebuttons-host-channel-terminal channel)))
    (if (or (< (ebuttons-host-channel-unanswered channel) ebuttons-host-channel--nearly-full)
            (plist-get (ebuttons-host-channel-launch channel) :client))
        (ebuttons-host-pour terminal bytes)
      ;; Lisp cannot empty a terminal.  This is the signal that the terminal would send.
      (setf (ebuttons-host-sink-pending terminal) nil)
      (ebuttons-host-channel--signal channel 'SIGINT t))))

(defun ebuttons-host-channel-call (channel function &rest arguments)
  "Have the Emacs of CHANNEL call FUNCTION with ARGUMENTS, if it is connected.
No window has a request with the number 0, so the reply is ignored."
  (when (ebuttons-host-channel-link channel)
    (let ((print-escape-newlines t) (print-escape-nonascii t) (print-escape-multibyte t))
      (ebuttons-host-pour
       (ebuttons-host-channel-link channel)
       (format "%S\n" (list :type "call" :id 0 :name (symbol-name function)
                            :arguments (vconcat arguments)))))
    t))

(defun ebuttons-host-channel--message (channel bytes)
  "Pass BYTES to the link of CHANNEL once they end a message.
So no call of ours comes in the middle of one."
  (push bytes (ebuttons-host-channel-pieces channel))
  (when (string-suffix-p "\n" bytes)
    (let ((message (apply #'concat (nreverse (ebuttons-host-channel-pieces channel)))))
      (setf (ebuttons-host-channel-pieces channel) nil)
      (when (ebuttons-host-channel-link channel)
        (ebuttons-host-pour (ebuttons-host-channel-link channel) message)))))

(defun ebuttons-host-channel--unlink (channel)
  "Break the link of CHANNEL, if it has one.  Lisp will connect again."
  (let ((link (ebuttons-host-channel-link channel)))
    (when link
      (setf (ebuttons-host-channel-link channel) nil)
      (delete-process (ebuttons-host-sink-process link))
      (ebuttons-host-channel--send channel ?c ""))))

(defun ebuttons-host-channel-connect (channel process version rest)
  "Make PROCESS the link of CHANNEL.  Its Lisp has VERSION, and has sent REST."
  (ebuttons-host-channel--unlink channel)
  (let* ((link (ebuttons-host-sink process))
         (current-p (lambda () (eq link (ebuttons-host-channel-link channel))))
         (filter (lambda (_ bytes)
                   (when (and (funcall current-p)
                              (ebuttons-host-channel--keeps-up-p
                               channel 'messages ebuttons-host-channel--most-messages))
                     (ebuttons-host-channel--send channel ?l bytes)))))
    (setf (ebuttons-host-channel-link channel) link)
    (set-process-sentinel
     process (lambda (_ _) (when (funcall current-p) (ebuttons-host-channel--unlink channel))))
    (ebuttons-host-channel-call
     channel 'load (expand-file-name "elisp/ebuttons-remote.el"
                                     (plist-get (ebuttons-host-channel-launch channel) :files))
     nil t t)
    ;; Emacs may have missed a resize that came before it was listening for them.
    (ebuttons-host-channel--signal channel 'SIGWINCH)
    ;; Nothing more is read until these are on their way, even if they have to wait.
    (set-process-filter process t)
    (ebuttons-host-channel--send channel ?o version)
    (funcall filter process rest)
    (set-process-filter process filter)))

(defun ebuttons-host-channel--redraw (channel)
  "Have the Emacs of CHANNEL draw everything.  Without our Lisp, a resize does it."
  (unless (ebuttons-host-channel-call channel 'ebuttons-remote-redraw)
    (pcase-let ((`(,rows ,columns) (ebuttons-host-channel-size channel)))
      (set-process-window-size (ebuttons-host-channel--process channel) (1- rows) columns))
    (run-at-time 0.2 nil (lambda ()
                           (ebuttons-host-channel--resize channel (ebuttons-host-channel-size channel))))))

(defun ebuttons-host-channel-catch-up (channel)
  "Make up for what CHANNEL has dropped, if its window is nearly up to date."
  (let ((dropped (ebuttons-host-channel-dropped channel)))
    (when (and dropped (< (ebuttons-host-line-backlog (ebuttons-host-channel-line channel))
                          (/ ebuttons-host-channel--most-output 4)))
      (setf (ebuttons-host-channel-dropped channel) nil)
      (ebuttons-host-channel--redraw channel)
      (when (memq 'messages dropped)
        (ebuttons-host-channel--unlink channel)))))

(defun ebuttons-host-channel-hand-over (channel line launch)
  "Give CHANNEL to the new window on LINE, which asked for LAUNCH."
  (let ((own (ebuttons-host-channel-launch channel))
        (files (plist-get launch :files)))
    (setf (ebuttons-host-channel-line channel) line
          (ebuttons-host-channel-launch channel) (plist-put own :files files)
          (ebuttons-host-channel-pieces channel) nil
          (ebuttons-host-channel-dropped channel) nil)
    (ebuttons-host-channel--resize channel (plist-get launch :size))
    (if (ebuttons-host-channel-call channel 'ebuttons-remote-start-over
                                    (expand-file-name "elisp/boot/start.el" files)
                                    (vconcat (plist-get own :session))
                                    (vconcat (plist-get launch :visits)))
        ;; What still comes over the old link was meant for the old window.
        (setf (ebuttons-host-channel-link channel) nil)
      (ebuttons-host-channel--redraw channel))))

(defun ebuttons-host-channel-receive (channel kind bytes)
  "Act on a frame of KIND with BYTES, which has come for CHANNEL."
  (pcase kind
    (?t (cl-incf (ebuttons-host-channel-unanswered channel) (length bytes))
        (ebuttons-host-pour (ebuttons-host-channel-terminal channel) bytes))
    (?l (ebuttons-host-channel--message channel bytes))
    (?i (ebuttons-host-channel--interrupt channel bytes))
    (?r (ebuttons-host-channel--resize channel (mapcar #'string-to-number (split-string bytes))))
    (?s (ebuttons-host-channel--signal channel (intern bytes)))
    (?d (ebuttons-host-channel--redraw channel))
    (?h (ebuttons-host-channel--signal channel 'SIGHUP t)
        (ebuttons-host-channel--signal channel 'SIGCONT t)
        (run-at-time ebuttons-host-channel--auto-save-seconds nil
                     #'ebuttons-host-channel--signal channel 'SIGKILL t))))

(provide 'ebuttons-host-channel)

;;; ebuttons-host-channel.el ends here
