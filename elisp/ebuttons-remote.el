;;; ebuttons-remote.el --- Serve a window on another machine  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Only an Emacs behind `--ssh' or `--via' loads this.  Its functions are
;; called over the link, by the window or by the holder that keeps this
;; Emacs's terminal (host/ebuttons-host.el).

;;; Code:

(require 'ebuttons-advice)
(require 'ebuttons-lazy)
(require 'ebuttons-link)
(require 'ebuttons-request)
(eval-when-compile (require 'cl-lib))

(ebuttons-lazy-require 'ebuttons-foreground)
(ebuttons-lazy-require 'ebuttons-remote-files)
(ebuttons-lazy-require 'ebuttons-download)
(ebuttons-lazy-require 'ebuttons-remote-web)

;; The holder has this file loaded over each of its links.  A daemon may have others.
(when ebuttons-request-link
  (setf (ebuttons-link-remote ebuttons-request-link) t)
  (ebuttons-advice-set 'remote t))

(defun ebuttons-remote-redraw ()
  "Draw everything again, for a window that has missed some output."
  (redraw-display))

(defun ebuttons-remote-draw-whole (token)
  "Draw all of the frame whose link has TOKEN, with a sign at each end.
The holder sends that in place of older output: see ebuttons-host-picture.el."
  (let ((frame (cl-loop for link in ebuttons-link-all
                        when (equal (ebuttons-link-token link) token) return (ebuttons-link-frame link)))
        (inhibit-quit t))
    (unwind-protect
        ;; In these cases nothing would be drawn, so there is no picture to start.
        (unless (or inhibit-redisplay executing-kbd-macro)
          (send-string-to-terminal "\e]7772;start\a" frame)
          (redraw-frame frame)
          (redisplay t))
      (send-string-to-terminal "\e]7772;end\a" frame))))

(defun ebuttons-remote--visit (words &optional socket)
  "Visit the files among WORDS, each at any +LINE:COLUMN before it.
Relative names start where the link `start' beside the holder's SOCKET leads."
  (let* ((start (and socket (file-symlink-p (expand-file-name "../start" socket))))
         (folder (if (and start (file-accessible-directory-p start)) start "~"))
         place)
    (dolist (word words)
      (if (string-match-p "\\`\\+[0-9]+\\(:[0-9]+\\)?\\'" word)
          (setq place (mapcar #'string-to-number (split-string word ":")))
        (let ((buffer (find-file-noselect (expand-file-name word folder))))
          (select-window (or (get-buffer-window buffer) (ebuttons-link-window (ebuttons-link-of))))
          (switch-to-buffer buffer))
        (when place
          (goto-char (point-min))
          (forward-line (1- (car place)))
          (move-to-column (max 0 (1- (or (cadr place) 1))))
          (setq place nil))))))

(declare-function ebuttons-lazy-require "ebuttons-lazy")
(declare-function ebuttons-several-frames-rejoin "ebuttons-several-frames")

(defun ebuttons-remote-start-over (start session visits &optional tokens)
  "Serve a new window, which has taken the place of one that is gone.
START is the file that loads its Lisp, and SESSION the variables which that
reads.  VISITS are the files on its command line, in base 64.  TOKENS are
those of the links whose frames get further windows.

START may replace all of our Lisp by a later release's, so what this calls
after that must keep its name and its arguments."
  (let ((frame (selected-frame))
        (socket (getenv-internal "EBUTTONS_SOCKET" session))
        others)
    (dolist (link ebuttons-link-all)
      (cond ((member (ebuttons-link-token link) tokens)
             (push (cons (ebuttons-link-frame link) (ebuttons-link-token link)) others))
            ((equal (ebuttons-link-socket link) socket)
             (setq frame (ebuttons-link-frame link)))))
    ;; From a timer, because this request's link is about to be closed, and because a
    ;; request's change of the selected window would be undone.
    (run-at-time
     0 nil
     (lambda ()
       (select-frame frame)
       (dolist (one (cons frame (mapcar #'car others)))
         (ebuttons-link-close (and (frame-live-p one) (ebuttons-link-of one))))
       (let ((process-environment (append session (copy-sequence process-environment))))
         (load start nil t t))
       (redraw-frame)
       (when others
         (ebuttons-lazy-require 'ebuttons-several-frames)
         (ebuttons-several-frames-rejoin others))
       (ebuttons-remote--visit
        (mapcar (lambda (word)
                  (decode-coding-string (base64-decode-string word)
                                        (or file-name-coding-system default-file-name-coding-system)))
                visits)
        socket)))))

(provide 'ebuttons-remote)

;;; ebuttons-remote.el ends here
