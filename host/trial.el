;;; trial.el --- See whether an Emacs starts on our terminal  -*- lexical-binding: t -*-

;;; Commentary:

;; `ebuttons doctor' runs this in batch, here and on a host, with our
;; terminal's variables set.  The arguments are the words that run Emacs.
;; A batch Emacs is the one program that every host has which can open a
;; terminal.  src/emacs/trial.ts reads the line that this prints.

;;; Code:

(let* ((said "")
       (deadline (+ (float-time) 20))
       (process-environment initial-environment)
       (greeting "(progn (send-string-to-terminal (format \"colours=%d;\" (display-color-cells))) (kill-emacs))")
       (emacs (make-process :name "trial" :connection-type 'pty :noquery t :coding 'utf-8 :sentinel #'ignore
                            :command (append (cdr command-line-args-left) (list "-Q" "-nw" "--eval" greeting))
                            :filter (lambda (_ text) (setq said (concat said text))))))
  (while (and (< (float-time) deadline) (or (accept-process-output emacs 0.1) (process-live-p emacs))))
  (setq said (replace-regexp-in-string "\\(?:\e\\[[0-9;?]*[A-Za-z]\\|[\0- ]\\)+" " " said))
  (princ
   (if (string-match "colours=\\([0-9]+\\);" said)
       (format "\ntrial started %s\n" (match-string 1 said))
     (format "\ntrial %s %s\n" (if (process-live-p emacs) "waited" "ended")
             ;; The end of a screenful has the echo area, where Emacs complains or asks.
             (substring said (max 0 (- (length said) 300))))))
  (delete-process emacs)
  (kill-emacs 0))

;;; trial.el ends here
