;;; ebuttons-job.el --- Run programs and watch folders for plugins  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A plugin may be on another machine than Emacs's files, so it reaches
;; them through jobs.  A job goes on in the background until it ends, the
;; window stops it, or its link breaks.  This file is loaded at first use.

;;; Code:

(require 'ebuttons-link)
(require 'ebuttons-exec)

(declare-function file-notify-add-watch "filenotify")
(declare-function file-notify-rm-watch "filenotify")

(defconst ebuttons-job--settle 0.15
  "Seconds for which changes to a folder are gathered into one report.")

(ebuttons-link-define-slot ebuttons-job--all
  "Alist of the numbers of the jobs under way, and a function that stops each.")

(defun ebuttons-job--take (link job)
  "Forget JOB of LINK, and return the function that stops it."
  (let ((entry (assq job (ebuttons-job--all link))))
    (setf (ebuttons-job--all link) (remq entry (ebuttons-job--all link)))
    (or (cdr entry) #'ignore)))

(defun ebuttons-job--fail (link job text)
  "Tell LINK that JOB has come to nothing, for the reason in TEXT."
  (ebuttons-job--take link job)
  (ebuttons-link-send link "job-failed" :job job :error (substring-no-properties text)))

(defun ebuttons-job--exec (link job message)
  "Start the program in MESSAGE as JOB of LINK, and return what stops it."
  (ebuttons-exec-start
   (ebuttons-exec-make
    :argv (append (plist-get message :argv) nil)
    :environment (append (plist-get message :environment) nil)
    :limit (plist-get message :limit)
    :failed (lambda (text) (ebuttons-job--fail link job text))
    :ended (lambda (status stdout stderr)
             (ebuttons-job--take link job)
             (ebuttons-link-send link "exec-exited" :job job)
             (ebuttons-link-send link "exec-ended"
                                 :job job :status status :stdout stdout :stderr stderr)))))

(defun ebuttons-job--watch (link job)
  "Watch `default-directory' as JOB of LINK, and return what stops that."
  ;; It would take a login, and a program that few hosts have.
  (when (file-remote-p default-directory)
    (error "A folder cannot be watched through TRAMP"))
  (unless (file-directory-p default-directory)
    (error "There is no folder %s" default-directory))
  (require 'filenotify)
  (let* ((timer nil)
         (report (lambda ()
                   (setq timer nil)
                   (ebuttons-link-send link "folder-changed" :job job)))
         (watch (file-notify-add-watch
                 default-directory '(change attribute-change)
                 (lambda (_)
                   (unless timer
                     (setq timer (run-at-time ebuttons-job--settle nil report)))))))
    (ebuttons-link-send link "watching" :job job)
    (lambda ()
      (file-notify-rm-watch watch)
      (when timer (cancel-timer timer)))))

(defun ebuttons-job-start (link message find-buffer)
  "Start the job in MESSAGE from LINK, in the buffer from FIND-BUFFER."
  (let ((job (plist-get message :job))
        (inhibit-interaction (not (plist-get message :mayPrompt)))
        (failure "Quit"))
    (unwind-protect
        (with-local-quit
          (condition-case condition
              (with-current-buffer (funcall find-buffer)
                (let* ((default-directory (ebuttons-job--folder (plist-get message :directory)))
                       (stop (if (equal (plist-get message :type) "exec")
                                 (ebuttons-job--exec link job message)
                               (ebuttons-job--watch link job))))
                  (push (cons job stop) (ebuttons-job--all link))
                  (setq failure nil)))
            (error (setq failure (error-message-string condition)))))
      (when failure (ebuttons-job--fail link job failure)))))

(defun ebuttons-job--folder (name)
  "Return the folder NAME, or the current buffer's if that is nil."
  (let ((remote (or (and name (file-remote-p name))
                    (and (not (and name (file-name-absolute-p name)))
                         (file-remote-p default-directory)))))
    (when (and remote (not (file-remote-p remote nil t)) inhibit-interaction)
      (error "Emacs is not connected to %s" remote))
    (file-name-as-directory (expand-file-name (or name default-directory)))))

(defun ebuttons-job-stop (link job)
  "Stop JOB of LINK, if it is under way."
  (funcall (ebuttons-job--take link job)))

(defun ebuttons-job--stop-all (link)
  "Stop the jobs of LINK, whose window has forgotten them."
  (while (ebuttons-job--all link)
    (ebuttons-job-stop link (caar (ebuttons-job--all link)))))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-job--stop-all)
(add-hook 'ebuttons-link-close-functions #'ebuttons-job--stop-all)

(provide 'ebuttons-job)

;;; ebuttons-job.el ends here
