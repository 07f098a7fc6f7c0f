;;; ebuttons-exec.el --- Run a program in the background, here or through TRAMP  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; TRAMP logs in again for each asynchronous process, and Emacs waits
;; while it does.  So programs on a remote host are run by a shell that
;; stays for the next one, and only starting that shell takes a login.

;;; Code:

(eval-when-compile (require 'cl-lib))

(cl-defstruct (ebuttons-exec (:constructor ebuttons-exec-make) (:copier nil))
  "One run of a program.  Either ENDED or FAILED is called, once, unless it is stopped."
  (argv nil :documentation "The program and its arguments.")
  (environment nil :documentation "More variables, each as NAME=VALUE.")
  (limit nil :documentation "How many more bytes it may write.")
  (ended nil :documentation "Called with its status, standard output and standard error.")
  (failed nil :documentation "Called with the reason why there is no outcome.")
  (kill nil :documentation "The function that ends its processes; nil once it is over."))

(defconst ebuttons-exec--grace 1
  "Seconds that a program has to clean up when it is stopped.")

(defconst ebuttons-exec--linger 600
  "Seconds for which an unused remote shell is kept.")

(defvar ebuttons-exec--idle-shells nil
  "Remote shells that wait for a program to run.")

(defvar ebuttons-exec--locked-hosts nil
  "Remote prefixes where logging in failed, so that only the user may try again.")

(defun ebuttons-exec-start (run)
  "Start RUN in `default-directory', and return a function that stops it."
  (let ((remote (file-remote-p default-directory))
        (process-adaptive-read-buffering nil)
        (coding-system-for-read nil)
        (coding-system-for-write nil))
    (if remote (ebuttons-exec--start-remote run remote) (ebuttons-exec--start-local run))
    (lambda () (ebuttons-exec--stop run))))

(defun ebuttons-exec--finish (run)
  "Mark RUN as over.  Unless it already was, return its KILL function."
  (prog1 (ebuttons-exec-kill run) (setf (ebuttons-exec-kill run) nil)))

(defun ebuttons-exec--stop (run &optional reason)
  "End RUN if it is under way, and report that it failed if there is a REASON."
  (let ((kill (ebuttons-exec--finish run)))
    (when kill
      (funcall kill)
      (when reason (funcall (ebuttons-exec-failed run) reason)))))

(defun ebuttons-exec--admit (run text)
  "Count TEXT against the limit of RUN, and return non-nil if it is wanted."
  (when (< (cl-decf (ebuttons-exec-limit run) (string-bytes text)) 0)
    (ebuttons-exec--stop run "It wrote more output than the limit"))
  (ebuttons-exec-kill run))

(defun ebuttons-exec--join (pieces)
  "Return the text of PIECES, of which the last is first."
  (mapconcat #'identity (reverse pieces) ""))

;;;; On this machine

(defun ebuttons-exec--find (name)
  "Return the file of the program called NAME."
  (let ((file (if (string-search "/" name)
                  (file-name-unquote (expand-file-name (if (string-prefix-p "/" name)
                                                           (file-name-quote name t)
                                                         (concat "./" name))))
                (executable-find name))))
    (if (and file (file-regular-p (file-name-quote file t))
             (file-executable-p (file-name-quote file t)))
        file
      (error "There is no such program"))))

(defun ebuttons-exec--terminate (process)
  "End PROCESS and its group, but first let them remove their lock files."
  (when (process-live-p process)
    (let ((group (- (process-id process))))
      (signal-process group 'term)
      (run-at-time ebuttons-exec--grace nil #'signal-process group 'kill))))

(defun ebuttons-exec--start-local (run)
  "Start RUN as a subprocess."
  (unless (file-accessible-directory-p default-directory)
    (error "There is no folder %s" default-directory))
  (let* ((argv (ebuttons-exec-argv run))
         (program (ebuttons-exec--find (car argv)))
         (process-environment (append (ebuttons-exec-environment run) process-environment))
         (stdout nil)
         (stderr nil)
         ;; `make-pipe-process' insists on a buffer.
         (pipe (with-temp-buffer
                 (let ((pipe (make-pipe-process
                              :name "ebuttons-exec-errors" :buffer (current-buffer) :noquery t
                              :coding 'utf-8-unix :sentinel #'ignore
                              :filter (lambda (_ text)
                                        (when (ebuttons-exec--admit run text) (push text stderr))))))
                   (set-process-buffer pipe nil)
                   pipe)))
         (sentinel (lambda (process _)
                     (unless (process-live-p process)
                       (while (and (ebuttons-exec-kill run) (accept-process-output pipe 0 nil 0)))
                       (delete-process pipe)
                       (when (ebuttons-exec--finish run)
                         (funcall (ebuttons-exec-ended run)
                                  (+ (process-exit-status process)
                                     (if (eq (process-status process) 'signal) 128 0))
                                  (ebuttons-exec--join stdout) (ebuttons-exec--join stderr))))))
         (process nil))
    (unwind-protect
        (setq process (make-process
                       :name "ebuttons-exec" :command (cons program (cdr argv)) :noquery t
                       :connection-type 'pipe :coding 'utf-8-unix :stderr pipe :sentinel sentinel
                       :filter (lambda (_ text)
                                 (when (ebuttons-exec--admit run text) (push text stdout)))))
      (unless process (delete-process pipe)))
    (setf (ebuttons-exec-kill run) (lambda () (ebuttons-exec--terminate process)))
    ;; It may have ended already.
    (ignore-errors (process-send-eof process))))

;;;; Through TRAMP

(defun ebuttons-exec--word (text)
  "Return shell code to add TEXT to the positional parameters.
The code crosses a terminal, so its lines are short and only printable ASCII."
  (let ((count 0))
    (concat "w=$(printf \""
            (mapconcat (lambda (byte)
                         (format (if (zerop (% (cl-incf count) 100)) "\\%03o\\\n" "\\%03o") byte))
                       (encode-coding-string text 'utf-8-unix) "")
            ".\"); set -- \"$@\" \"${w%.}\"\n")))

(defun ebuttons-exec--script (run mark)
  "Return shell code for RUN, with MARK after its output and after its errors.
The last line ends with its status, or with a word for what is missing."
  (let ((folder (file-name-unquote (file-local-name default-directory))))
    (concat
     "(set --\n"
     (mapconcat (lambda (variable) (concat (ebuttons-exec--word variable) "export \"$1\"; shift\n"))
                (ebuttons-exec-environment run) "")
     (mapconcat #'ebuttons-exec--word (cons folder (ebuttons-exec-argv run)) "")
     (format "cd \"$1\" || { echo %s-folder; exit; }; shift\n" mark)
     (format "command -v \"$1\" >/dev/null || { echo %s-program; exit; }\n" mark)
     (format "e=$({ (exec \"$@\" 2>&1 >&3 3>&-); echo %s-$?; } | head -c %d)\n"
             mark (ebuttons-exec-limit run))
     (format "printf '%s%%s\\n' \"$e\") </dev/null 3>&1\n" mark))))

(defun ebuttons-exec--new-shell (remote)
  "Log in to REMOTE, and return a shell there."
  (when (and inhibit-interaction (member remote ebuttons-exec--locked-hosts))
    (error "Emacs could not log in to %s without asking" remote))
  (cl-pushnew remote ebuttons-exec--locked-hosts :test #'equal)
  (let* ((default-directory (concat remote "/"))
         (inhibit-message inhibit-interaction)
         ;; Between the two `cat's, neither the shell nor a program sees a terminal.
         (shell (or (make-process :name "ebuttons-exec" :noquery t :coding 'utf-8-unix :file-handler t
                                  :command '("sh" "-c" "echo ready; cat | sh 2>/dev/null | cat" "sh")
                                  :filter #'ignore :sentinel #'ignore)
                    (error "No program can be run at %s" remote))))
    (setq ebuttons-exec--locked-hosts (delete remote ebuttons-exec--locked-hosts))
    (process-put shell 'ebuttons-exec-remote remote)
    shell))

(defun ebuttons-exec--idle-shell (remote)
  "Take one of the idle shells at REMOTE, if there is one."
  (catch 'found
    (dolist (shell ebuttons-exec--idle-shells)
      (when (equal (process-get shell 'ebuttons-exec-remote) remote)
        (setq ebuttons-exec--idle-shells (remq shell ebuttons-exec--idle-shells))
        (throw 'found shell)))))

(defun ebuttons-exec--keep (shell)
  "Keep SHELL for a while, for the next program."
  (let ((timer (run-at-time ebuttons-exec--linger nil #'delete-process shell)))
    (process-put shell 'ebuttons-exec-timer timer)
    (push shell ebuttons-exec--idle-shells)
    (set-process-filter shell #'ignore)
    (set-process-sentinel
     shell (lambda (_ _)
             (cancel-timer timer)
             (setq ebuttons-exec--idle-shells (remq shell ebuttons-exec--idle-shells))))))

(defun ebuttons-exec--report (run folder output mark)
  "Report how RUN in FOLDER ended, from its script's OUTPUT, which has MARK."
  (pcase (split-string output mark)
    (`(,_ "-folder\n") (funcall (ebuttons-exec-failed run) (format "There is no folder %s" folder)))
    (`(,_ "-program\n") (funcall (ebuttons-exec-failed run) "There is no such program"))
    (`(,stdout ,stderr ,status)
     (funcall (ebuttons-exec-ended run) (string-to-number (substring status 1)) stdout stderr))))

(defun ebuttons-exec--start-remote (run remote)
  "Start RUN in a shell at REMOTE."
  (let* ((mark (md5 (format "%s%s" (random) (current-time))))
         (folder default-directory)
         (script (ebuttons-exec--script run mark))
         (idle (ebuttons-exec--idle-shell remote))
         (shell (or idle (ebuttons-exec--new-shell remote)))
         (ready idle)
         (pieces nil)
         (tail ""))
    ;; Hanging up ends all that the shell started.
    (setf (ebuttons-exec-kill run) (lambda () (delete-process shell)))
    (set-process-sentinel shell (lambda (_ _) (ebuttons-exec--stop run "The connection broke")))
    (set-process-filter
     shell
     (lambda (_ text)
       (setq tail (concat (substring tail (max 0 (- (length tail) 64))) text))
       (cond ((not ready)
              ;; Until now the login shell might have read the script.
              (when (setq ready (string-match-p "ready\r?\n" tail))
                (process-send-string shell script)))
             ((ebuttons-exec--admit run text)
              (push text pieces)
              (when (string-match-p (concat mark "-[a-z0-9]+\n") tail)
                (ebuttons-exec--finish run)
                (ebuttons-exec--keep shell)
                (ebuttons-exec--report run folder (ebuttons-exec--join pieces) mark))))))
    (when idle
      (cancel-timer (process-get shell 'ebuttons-exec-timer))
      (process-send-string shell script))))

(provide 'ebuttons-exec)

;;; ebuttons-exec.el ends here
