;;; replace.el --- Make way for this release's Lisp  -*- lexical-binding: t -*-

;;; Commentary:

;; start.el loads this in an Emacs that has ebuttons's Lisp already, such
;; as a daemon that has outlived an upgrade.  Another release's is set
;; aside, unless a window still depends on it.  `unload-feature' would
;; take the user's settings and hook functions away as well.

;;; Code:

(declare-function ebuttons-link-close "ebuttons-link")
(declare-function ebuttons-link-socket "ebuttons-link")
(declare-function ebuttons-terminal-mode "ebuttons-terminal")

(let ((ours (with-temp-buffer
              (insert-file-contents
               (expand-file-name "../ebuttons-messages.el" (file-name-directory load-file-name)))
              (search-forward "(defconst ebuttons-messages-version")
              (read (current-buffer))))
      (theirs (or (bound-and-true-p ebuttons-messages-version) "0.1.0"))
      (our-name-p (lambda (symbol)
                    (and (symbolp symbol)
                         (string-match-p "\\`ebuttons\\(-\\|\\'\\)" (symbol-name symbol))))))
  (unless (equal ours theirs)
    ;; A holder of release 0.2.0 gives a new window one frame, and is about to hang up on the rest.
    (when (and (featurep 'ebuttons-remote) (getenv "EBUTTONS_SESSION"))
      (dolist (link (copy-sequence (bound-and-true-p ebuttons-link-all)))
        (when (equal (ebuttons-link-socket link) (getenv "EBUTTONS_SOCKET"))
          (ebuttons-link-close link))))
    (when (bound-and-true-p ebuttons-link-all)
      (error "This Emacs has a window of ebuttons %s open, and this is %s.  Close that one first"
             theirs ours))
    ;; Its advice and its keys' translations would go on calling the old functions.
    (when (bound-and-true-p ebuttons-terminal-mode)
      (ebuttons-terminal-mode -1))
    (map-keymap (lambda (key binding)
                  (when (funcall our-name-p binding)
                    (define-key input-decode-map (vector key) nil)))
                input-decode-map)
    (dolist (file load-history)
      (when (funcall our-name-p (cdr (assq 'provide (cdr file))))
        (setq features (delq (cdr (assq 'provide (cdr file))) features))
        (dolist (variable (cdr file))
          (when (and (funcall our-name-p variable) (boundp variable))
            (cond
             ((string-match-p "--\\|-handlers\\'" (symbol-name variable)) (makunbound variable))
             ((string-suffix-p "-functions" (symbol-name variable))
              (dolist (function (copy-sequence (symbol-value variable)))
                (when (funcall our-name-p function)
                  (remove-hook variable function)))))))))))

;;; replace.el ends here
