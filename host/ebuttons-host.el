;;; ebuttons-host.el --- Keep an Emacs while its window comes and goes  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The holder is a batch Emacs that belongs to no connection.  It owns
;; the terminal of the user's Emacs, which so never sees a line fail.
;; Sessions knock at its door (see session.sh) to start that Emacs, to
;; resume after a break, to take it up for a new window, or to have it
;; described.

;;; Code:

(require 'ebuttons-host-channel)
(require 'ebuttons-host-folder)
(require 'ebuttons-host-ports)
(eval-when-compile (require 'cl-lib))

(defconst ebuttons-host--beat-seconds 2
  "How often each side shows that it is there.")

(defconst ebuttons-host--most-silent-beats 3
  "A window that has been silent for longer is lost.")

(defconst ebuttons-host--answer-seconds 3
  "How long a window has to answer, before another gets its Emacs.")

(defconst ebuttons-host--parcel-seconds 600
  "How long a lost window has to fetch what Emacs copied just before it ended.")

(defvar ebuttons-host--window nil
  "The name of the window that we serve.")

(defvar ebuttons-host--line nil
  "The line to that window.")

(defvar ebuttons-host--channels nil
  "Alist of numbers and channels, the oldest first.  Emacs starts on number 0.")

(defvar ebuttons-host--session nil
  "The name of the session that carries the line, and its three processes.")

(defvar ebuttons-host--silent-beats 0
  "For how many beats the window has said nothing.")

(defvar ebuttons-host--claim nil
  "The session that wants our Emacs, its timer, and whether it gets it anyhow.
Otherwise it does only if the window fails to answer.")

(defvar ebuttons-host--name nil
  "The name that the user gave our Emacs, in base 64, if it has one.")

(defvar ebuttons-host--status nil
  "How Emacs has ended, once it has.")

(defvar ebuttons-host--stay-until nil
  "Until when we then wait for a window that is lost.")

(defun ebuttons-host--remove-files (session)
  "Remove the files that SESSION has made."
  (dolist (suffix '(".in" ".out" ".word" ".launch"))
    (delete-file (ebuttons-host-folder-file (concat session suffix)))))

(defun ebuttons-host--read-launch (session)
  "Return what the window of SESSION asks for, as a property list.
Its strings come in base 64.  In them, NULs enclose the name of something
that only the host knows: see src/remote/launch.ts."
  (with-temp-buffer
    (insert-file-contents-literally (ebuttons-host-folder-file (concat session ".launch")))
    (let* ((sent (read (base64-decode-string (buffer-substring (point) (line-end-position)))))
           (files (decode-coding-string (buffer-substring (line-beginning-position 2) (point-max))
                                        locale-coding-system))
           (process-environment initial-environment)
           (fill (lambda (hole)
                   (encode-coding-string (pcase (substring hole 1 -1)
                                           ("files" files)
                                           ("socket" (ebuttons-host-folder-file "link"))
                                           (name (or (getenv name) "")))
                                         locale-coding-system)))
           (words (lambda (key)
                    (mapcar (lambda (word)
                              (replace-regexp-in-string "\0[^\0]*\0" fill (base64-decode-string word) t t))
                            (plist-get sent key))))
           (variables (funcall words :variables)))
      (list :window (plist-get sent :window) :token (plist-get sent :token) :files files
            :name (plist-get sent :name) :machine (base64-decode-string (plist-get sent :machine))
            :client (plist-get sent :client) :size (append (plist-get sent :size) nil)
            :command (funcall words :command) :visits (append (plist-get sent :visits) nil)
            :session (delq nil (mapcar (lambda (one) (and (string-prefix-p "EBUTTONS_" one) one)) variables))
            :environment (append variables
                                 ;; There may be no locale, and then names would show as octal.
                                 (unless (or (getenv "LC_ALL") (getenv "LC_CTYPE") (getenv "LANG"))
                                   '("LANG=C.UTF-8"))
                                 initial-environment)))))

(defun ebuttons-host--lost-p ()
  "Return non-nil if no window is known to be there."
  (or (not ebuttons-host--session) (> ebuttons-host--silent-beats ebuttons-host--most-silent-beats)))

(defun ebuttons-host--auto-save ()
  "Have Emacs auto-save, because it has lost its window."
  (ebuttons-host-channel-call (cdar ebuttons-host--channels) 'do-auto-save t))

(defun ebuttons-host--drop-session ()
  "End the session, if there is one."
  (when ebuttons-host--session
    (let ((session ebuttons-host--session))
      (setq ebuttons-host--session nil)
      (setf (ebuttons-host-line-sink ebuttons-host--line) nil)
      (mapc #'delete-process (cdr session))
      (ebuttons-host--remove-files (car session)))))

(defun ebuttons-host--refuse (session reason)
  "Send SESSION away with REASON."
  (let ((word (ebuttons-host-folder-fifo (concat session ".word"))))
    (process-send-string word (concat reason "\n"))
    (delete-process word)
    (ebuttons-host--remove-files session)))

(defun ebuttons-host--join (session)
  "Have SESSION carry the line from now on."
  (ebuttons-host--drop-session)
  (let ((in (ebuttons-host-folder-fifo (concat session ".in") #'ebuttons-host--hear))
        (out (ebuttons-host-folder-fifo (concat session ".out")))
        (word (ebuttons-host-folder-fifo (concat session ".word"))))
    (setq ebuttons-host--session (list session in out word)
          ebuttons-host--silent-beats 0)
    (process-send-string word "joined\n")
    (ebuttons-host-line-resume ebuttons-host--line out)))

(defun ebuttons-host--serve (session)
  "Make the window of SESSION ours.  Start Emacs for it, unless that runs."
  (let* ((launch (ebuttons-host--read-launch session))
         (all (mapcar #'cdr ebuttons-host--channels))
         ;; While others have links, a channel without one has no frame.
         (kept (or (delq nil (mapcar (lambda (one) (and (ebuttons-host-channel-link one) one)) all)) all))
         (number -1))
    (dolist (channel all)
      (unless (memq channel kept)
        (ebuttons-host-channel-close channel)))
    (setq ebuttons-host--channels (mapcar (lambda (channel) (cons (cl-incf number) channel)) kept))
    (ebuttons-host--drop-session)
    (ebuttons-host-ports-close-all ebuttons-host--line)
    (setq ebuttons-host--window (plist-get launch :window)
          ebuttons-host--name (plist-get launch :name)
          ebuttons-host--line (ebuttons-host-line #'ebuttons-host--receive))
    (ebuttons-host--join session)
    (if kept
        (ebuttons-host-channel-hand-over ebuttons-host--channels ebuttons-host--line launch)
      (setf (alist-get 0 ebuttons-host--channels)
            (ebuttons-host-channel-start 0 ebuttons-host--line launch #'ebuttons-host--ended)))))

(defun ebuttons-host--settle-claim (granted)
  "Answer the session that wants our Emacs, if one does.  It gets it if GRANTED."
  (pcase ebuttons-host--claim
    (`(,_ ,_ ,(and 't (guard (not granted)))) nil)
    (`(,session ,timer ,_)
     (setq ebuttons-host--claim nil)
     (cancel-timer timer)
     (if (and granted (not ebuttons-host--status))
         (progn (ebuttons-host--auto-save) (ebuttons-host--serve session))
       (ebuttons-host--refuse session "busy")))))

(defun ebuttons-host--make-claim (session is-forced)
  "Have SESSION wait for what the window does.  If IS-FORCED, that is to leave."
  (setq ebuttons-host--claim
        (list session (run-at-time ebuttons-host--answer-seconds nil #'ebuttons-host--settle-claim t)
              is-forced))
  (if (not is-forced)
      (ebuttons-host-line-confirm ebuttons-host--line t)
    (ebuttons-host-line-enqueue ebuttons-host--line ?x 0
                                (concat "taken " (plist-get (ebuttons-host--read-launch session) :machine)))
    (ebuttons-host-line-flush ebuttons-host--line)))

(defun ebuttons-host--description ()
  "Return the line that `describe' in door.sh expects."
  (format "%s %d %s,%s" (if (ebuttons-host--lost-p) "waiting" "attached")
          (float-time before-init-time) (or ebuttons-host--name "")
          (base64-encode-string (or (ebuttons-host-channel-title (cdar ebuttons-host--channels)) "") t)))

(defun ebuttons-host--knocked (session request &optional window)
  "Act on the REQUEST that SESSION has written to the door, perhaps for a WINDOW."
  (pcase request
    ("start" (ebuttons-host--serve session))
    ("resume" (if (equal window ebuttons-host--window)
                  (ebuttons-host--join session)
                (ebuttons-host--refuse session "taken")))
    ;; We may only be waiting for a lost window, and the name is wanted for a new Emacs.
    ((and "seize" (guard ebuttons-host--status))
     (ebuttons-host--refuse session "busy")
     (setq ebuttons-host--stay-until 0)
     (ebuttons-host--end-if-alone))
    ((and (or "take" "seize" "describe") (guard (or ebuttons-host--status (not ebuttons-host--channels))))
     (ebuttons-host--refuse session "busy"))
    ("describe" (ebuttons-host--refuse session (ebuttons-host--description)))
    ((and (or "take" "seize") (guard ebuttons-host--claim))
     (ebuttons-host--refuse session "busy"))
    ((and (or "take" "seize") (guard (ebuttons-host--lost-p)))
     (ebuttons-host--serve session))
    ;; The window's machine may have stopped a moment ago, without a word.
    ("take" (ebuttons-host--make-claim session nil))
    ("seize" (ebuttons-host--make-claim session t))
    ((and "gone" (guard (equal session (car ebuttons-host--session))))
     (let ((claim (prog1 ebuttons-host--claim (setq ebuttons-host--claim nil))))
       ;; The session's last bytes may not have been read yet.
       (while (accept-process-output (nth 1 ebuttons-host--session) 0 nil 0))
       (setq ebuttons-host--claim claim))
     (ebuttons-host--drop-session)
     (ebuttons-host--auto-save)
     (ebuttons-host--settle-claim t))))

(defun ebuttons-host--hear (_process bytes)
  "Take BYTES from the window."
  (setq ebuttons-host--silent-beats 0)
  (ebuttons-host-line-receive ebuttons-host--line bytes)
  (ebuttons-host--settle-claim nil)
  (dolist (entry ebuttons-host--channels)
    (ebuttons-host-channel-catch-up (cdr entry)))
  (when (and ebuttons-host--status (ebuttons-host-line-delivered-p ebuttons-host--line ?x))
    (kill-emacs 0)))

(defun ebuttons-host--receive (kind number bytes)
  "Give a packet of KIND with BYTES to the channel that has the NUMBER."
  (let ((channel (alist-get number ebuttons-host--channels)))
    (cond
     ((eq kind ?o)
      (pcase-let ((`(,rows ,columns ,token) (split-string bytes)))
        (let ((opened (ebuttons-host-channel-open number (cdar ebuttons-host--channels)
                                                  (mapcar #'string-to-number (list rows columns)) token)))
          (setq ebuttons-host--channels (append ebuttons-host--channels (list (cons number opened)))))))
     ((eq kind ?n) (ebuttons-host-ports-receive ebuttons-host--line bytes))
     ((not channel))
     ((not (eq kind ?c)) (ebuttons-host-channel-receive channel kind bytes))
     ;; When Emacs ends, all the windows but one close.
     ((cdr ebuttons-host--channels)
      (setq ebuttons-host--channels (assq-delete-all number ebuttons-host--channels))
      (ebuttons-host-channel-close channel)))))

(defun ebuttons-host--greeted (process bytes)
  "Collect BYTES from PROCESS, until its greeting says which channel's link it is."
  (let ((text (concat (process-get process 'greeting) bytes)))
    (if (not (string-match "\\`emacs \\([^ \n]+\\) \\(.*\\)\n" text))
        (if (string-search "\n" text) (delete-process process) (process-put process 'greeting text))
      (let ((token (match-string 1 text))
            (version (match-string 2 text))
            (rest (substring text (match-end 0))))
        (pcase-dolist (`(,_ . ,channel) ebuttons-host--channels)
          (when (equal token (plist-get (ebuttons-host-channel-launch channel) :token))
            (ebuttons-host-channel-connect channel process version rest)))))))

(defun ebuttons-host--end-if-alone ()
  "End if Emacs has, and its window is not there to hear of it."
  (when (and ebuttons-host--status (ebuttons-host--lost-p) (>= (float-time) ebuttons-host--stay-until))
    ;; The window will find it here when it comes back.
    (ignore-errors (write-region ebuttons-host--status nil (concat ebuttons-host-folder ".status") nil 0))
    (kill-emacs 0)))

(defun ebuttons-host--ended (status)
  "Tell the window the STATUS with which Emacs has ended, and end too."
  (ebuttons-host-ports-close-all ebuttons-host--line)
  (dolist (entry ebuttons-host--channels)
    (ebuttons-host-channel-finish (cdr entry)))
  (setq ebuttons-host--status status
        ebuttons-host--stay-until
        (+ (float-time) (if (ebuttons-host-messages-has-copy-p ebuttons-host--line) ebuttons-host--parcel-seconds 0)))
  (ebuttons-host-line-send-behind ebuttons-host--line "last" ?x 0 status)
  (ebuttons-host--end-if-alone))

(defun ebuttons-host--beat ()
  "Show the window that we are here, and notice if it is not."
  ;; A repeating timer would stand still while this waits for a dead line.
  (run-at-time ebuttons-host--beat-seconds nil #'ebuttons-host--beat)
  (ebuttons-host-folder-keep)
  (ebuttons-host--end-if-alone)
  (when ebuttons-host--session
    (when (= (cl-incf ebuttons-host--silent-beats) (1+ ebuttons-host--most-silent-beats))
      (ebuttons-host--auto-save))
    (ebuttons-host-line-confirm ebuttons-host--line)))

(defun ebuttons-host-run (folder)
  "Be the holder that has FOLDER, until its Emacs ends."
  (setq process-adaptive-read-buffering nil
        read-process-output-max 16000
        gc-cons-threshold (* 8 1024 1024)
        ;; In batch, an error in a filter would end us, and the user's Emacs with us.
        command-error-function (lambda (failure &rest _) (message "%s" (error-message-string failure))))
  (ebuttons-host-folder-open folder #'ebuttons-host--knocked #'ebuttons-host--greeted)
  (run-at-time 30 nil (lambda () (unless ebuttons-host--channels (kill-emacs 1))))
  (ebuttons-host--beat)
  (send-string-to-terminal "\nebuttons-ready\n")
  ;; In batch, a wait does not notice a timer that another timer sets during it.
  (while t
    (accept-process-output nil (max 0 (- (timer-until (car timer-list) nil))))))

(provide 'ebuttons-host)

;;; ebuttons-host.el ends here
