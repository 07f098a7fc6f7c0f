;;; agent.el --- Let the rig look inside an Emacs  -*- lexical-binding: t -*-

;;; Commentary:

;; Listens on the socket in RIG_AGENT.  A connection sends Lisp and a
;; NUL, and gets the value as JSON.

;;; Code:

(autoload 'json-encode "json")

(defun rig-agent--receive (connection text)
  "Collect TEXT from CONNECTION, and answer once it is complete."
  (let ((source (concat (process-get connection 'source) text)))
    (if (not (string-suffix-p "\0" source))
        (process-put connection 'source source)
      (let ((outcome (condition-case failure
                         (with-current-buffer (window-buffer)
                           (list :value (eval (read (concat "(progn " (substring source 0 -1) ")")) t)))
                       (error (list :error (error-message-string failure))))))
        (process-send-string connection
                             (condition-case nil (json-encode outcome)
                               (error (json-encode (list :value (format "%S" (cadr outcome)))))))
        (delete-process connection)))))

(defvar rig-agent--awaited nil
  "The timers that `rig-agent-note-updates' found.")

(defun rig-agent-note-updates ()
  "Note the updates of the panel that are due now."
  (setq rig-agent--awaited nil)
  (dolist (timer timer-list t)
    (when (string-prefix-p "ebuttons-state" (format "%s" (timer--function timer)))
      (push timer rig-agent--awaited))))

(defun rig-agent-updated-p ()
  "Return t once the updates that `rig-agent-note-updates' found have run."
  (not (delq nil (mapcar (lambda (timer) (memq timer timer-list)) rig-agent--awaited))))

(defun rig-agent--listen ()
  "Start to listen."
  (make-network-process :name "rig-agent" :server t :family 'local :noquery t :coding 'utf-8-unix
                        :service (getenv "RIG_AGENT") :filter #'rig-agent--receive))

(setq inhibit-startup-screen t)

;; Pictures are compared.
(blink-cursor-mode -1)

;; Emacs 31 would split the frame to warn of each init file that a test writes.
(defvar warning-inhibit-types)
(setq warning-inhibit-types '((files missing-lexbind-cookie)))

;; Evil and Magit advise primitives, for each of which Emacs would run the C compiler.
(dolist (variable '(comp-enable-subr-trampolines native-comp-enable-subr-trampolines))
  (set variable nil))

(if (daemonp)
    (rig-agent--listen)
  (add-hook 'window-setup-hook #'rig-agent--listen))

;;; agent.el ends here
