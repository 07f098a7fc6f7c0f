;;; ebuttons-host-ports.el --- Connect a window to ports of this machine  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; src/remote/port-stream.ts is the other half, and describes the
;; packets.  The holder never waits for a server here, since the user's
;; keys pass through it too.

;;; Code:

(require 'ebuttons-host-line)
(eval-when-compile (require 'cl-lib))

(defconst ebuttons-host-ports--credit (* 256 1024)
  "The credit that a connection starts with in each direction.")

(cl-defstruct (ebuttons-host-ports--stream (:constructor ebuttons-host-ports--stream (line id)) (:copier nil))
  "One connection to a server."
  (line nil :documentation "The line to the window.")
  (id nil :documentation "Its name in packets.")
  (process nil :documentation "The connection.")
  (credit ebuttons-host-ports--credit :documentation "How many more bytes the window takes.")
  (owed 0 :documentation "How many bytes the window has sent since it last got credit.")
  (stalled-at nil :documentation "Since when Emacs has had bytes that the server does not take.")
  (timer nil :documentation "The timer that will offer them again.")
  (ending nil :documentation "Non-nil if the end of the input is to follow them."))

(defvar ebuttons-host-ports--streams nil
  "Alist of names and connections.")

(defun ebuttons-host-ports--lane (id)
  "Return the lane of the connection that is named ID."
  (concat "port " id))

(defun ebuttons-host-ports--send (stream verb &optional bytes)
  "Send the window of STREAM a packet with VERB and BYTES.
Credit goes ahead.  The rest keeps its order, behind the picture."
  (let ((line (ebuttons-host-ports--stream-line stream))
        (packet (concat (unibyte-string verb) (ebuttons-host-ports--stream-id stream) bytes)))
    (if (not (eq verb ?w))
        (ebuttons-host-line-send-behind line (ebuttons-host-ports--lane (ebuttons-host-ports--stream-id stream))
                                        ?n 0 packet)
      (ebuttons-host-line-enqueue line ?n 0 packet)
      (ebuttons-host-line-flush line))))

(defun ebuttons-host-ports--close (stream &optional verb)
  "Close STREAM unless it is closed, and tell the window so with VERB."
  (when (rassq stream ebuttons-host-ports--streams)
    (setq ebuttons-host-ports--streams (rassq-delete-all stream ebuttons-host-ports--streams))
    (when (ebuttons-host-ports--stream-timer stream)
      (cancel-timer (ebuttons-host-ports--stream-timer stream)))
    (ebuttons-host-ports--drop-process stream)
    (when verb
      (ebuttons-host-ports--send stream verb))))

(defun ebuttons-host-ports--drop-process (stream)
  "Delete the process of STREAM, if it has one, and hear no more of it."
  (let ((process (ebuttons-host-ports--stream-process stream)))
    (when process
      (setf (ebuttons-host-ports--stream-process stream) nil)
      (set-process-sentinel process #'ignore)
      (delete-process process))))

(defun ebuttons-host-ports-close-all (line)
  "Close every connection, and send no more of them over LINE, which may be nil."
  (when line
    (ebuttons-host-line-withdraw line (lambda (parcel) (eq (ebuttons-host-parcel-kind parcel) ?n))))
  (mapc #'ebuttons-host-ports--close (mapcar #'cdr ebuttons-host-ports--streams)))

(defun ebuttons-host-ports--read (stream bytes)
  "Pass on BYTES from the server of STREAM, and stop reading if credit is low."
  (when (< (cl-decf (ebuttons-host-ports--stream-credit stream) (length bytes)) read-process-output-max)
    (stop-process (ebuttons-host-ports--stream-process stream)))
  (ebuttons-host-ports--send stream ?d bytes))

(defun ebuttons-host-ports--connect (stream port addresses)
  "Connect STREAM to PORT, at the first of ADDRESSES where a server listens."
  (ebuttons-host-ports--drop-process stream)
  (if (not addresses)
      (ebuttons-host-ports--close stream ?f)
    (let* (opened
           (sentinel (lambda (_ event)
                       (cond ((string-prefix-p "open" event)
                              (setq opened t)
                              (ebuttons-host-ports--send stream ?w (number-to-string ebuttons-host-ports--credit)))
                             (opened (ebuttons-host-ports--close stream ?e))
                             (t (ebuttons-host-ports--connect stream port (cdr addresses))))))
           (process (ignore-error file-error
                      (make-network-process
                       :name "port" :host (car addresses) :service port :nowait t :coding 'binary :noquery t
                       :family (if (string-search ":" (car addresses)) 'ipv6 'ipv4)
                       :filter (lambda (_ bytes) (ebuttons-host-ports--read stream bytes))
                       :sentinel sentinel))))
      (setf (ebuttons-host-ports--stream-process stream) process)
      (unless (process-live-p process)
        (ebuttons-host-ports--connect stream port (cdr addresses))))))

(defun ebuttons-host-ports--offer (process bytes)
  "Give PROCESS what it takes at once of BYTES, and return non-nil if that is all.
When a socket is full, send_process in process.c (Emacs 28 on) queues the rest
and waits, running timers before all else.  Ours is the only one, and ends the
wait.  The next write starts with what was queued."
  (let ((timer-list nil))
    (catch 'ebuttons-host-ports--full
      (run-at-time '(0 0) nil (lambda () (throw 'ebuttons-host-ports--full nil)))
      (process-send-string process bytes)
      t)))

(defun ebuttons-host-ports--write (stream bytes)
  "Give BYTES to the server of STREAM, now or once it takes them."
  (let ((process (ebuttons-host-ports--stream-process stream)))
    (cl-incf (ebuttons-host-ports--stream-owed stream) (length bytes))
    (when (ebuttons-host-ports--stream-timer stream)
      (cancel-timer (ebuttons-host-ports--stream-timer stream)))
    (pcase (condition-case nil (ebuttons-host-ports--offer process bytes) (error 'broken))
      ('broken (ebuttons-host-ports--close stream ?r))
      ('nil
       ;; Lisp cannot be told when a socket has room.  The longer it has had none, the rarer we look.
       (let ((since (or (ebuttons-host-ports--stream-stalled-at stream) (float-time))))
         (setf (ebuttons-host-ports--stream-stalled-at stream) since
               (ebuttons-host-ports--stream-timer stream)
               (run-at-time (min 2 (+ 0.005 (/ (- (float-time) since) 10))) nil
                            #'ebuttons-host-ports--write stream ""))))
      ((guard (ebuttons-host-ports--stream-ending stream)) (process-send-eof process))
      (_ (setf (ebuttons-host-ports--stream-stalled-at stream) nil)
         (let ((owed (ebuttons-host-ports--stream-owed stream)))
           (when (>= owed (/ ebuttons-host-ports--credit 4))
             (setf (ebuttons-host-ports--stream-owed stream) 0)
             (ebuttons-host-ports--send stream ?w (number-to-string owed))))))))

(defun ebuttons-host-ports-receive (line packet)
  "Act on a PACKET for a port, which LINE has brought."
  (let* ((id (substring packet 1 9))
         (bytes (substring packet 9))
         (stream (cdr (assoc id ebuttons-host-ports--streams))))
    (pcase (aref packet 0)
      (?c (pcase-let ((`(,port . ,addresses) (split-string bytes)))
            (push (cons id (setq stream (ebuttons-host-ports--stream line id))) ebuttons-host-ports--streams)
            (ebuttons-host-ports--connect stream (string-to-number port) addresses)))
      (?r (ebuttons-host-ports--close stream)
          (let ((lane (ebuttons-host-ports--lane id)))
            (ebuttons-host-line-withdraw line (lambda (parcel) (equal (ebuttons-host-parcel-lane parcel) lane)))))
      ((guard (not stream)))
      ;; The server has closed it, and the sentinel is about to say so.
      ((guard (not (process-live-p (ebuttons-host-ports--stream-process stream)))))
      (?d (ebuttons-host-ports--write stream bytes))
      (?e (setf (ebuttons-host-ports--stream-ending stream) t)
          (ebuttons-host-ports--write stream ""))
      (?w (cl-incf (ebuttons-host-ports--stream-credit stream) (string-to-number bytes))
          (continue-process (ebuttons-host-ports--stream-process stream))))))

(provide 'ebuttons-host-ports)

;;; ebuttons-host-ports.el ends here
