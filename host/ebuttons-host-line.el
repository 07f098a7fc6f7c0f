;;; ebuttons-host-line.el --- The holder's end of the line to a window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; src/remote/line.ts is the other half, and describes the packets.
;; Each is kept until the window has confirmed it, so that the line can
;; go on over another ssh session exactly where it stopped.

;;; Code:

(eval-when-compile (require 'cl-lib))

(cl-defstruct (ebuttons-host-sink (:constructor ebuttons-host-sink (process)) (:copier nil))
  "A process that may be slow to take what it is sent."
  (process nil :documentation "The process.")
  (pending nil :documentation "The strings that wait, the last first.")
  (busy nil :documentation "Non-nil while Emacs waits for the process to take more."))

(defun ebuttons-host-pour (sink &optional bytes)
  "Send SINK what waits for it, and then BYTES.
Process filters run while a write waits.  What they send to the same sink is
queued, and the outer call sends it in order."
  (when bytes
    (push bytes (ebuttons-host-sink-pending sink)))
  (unless (ebuttons-host-sink-busy sink)
    (setf (ebuttons-host-sink-busy sink) t)
    (let ((process (ebuttons-host-sink-process sink)) pending)
      (while (setq pending (ebuttons-host-sink-pending sink))
        (setf (ebuttons-host-sink-pending sink) nil)
        (ignore-errors (process-send-string process (apply #'concat (nreverse pending))))))
    (setf (ebuttons-host-sink-busy sink) nil)))

(defconst ebuttons-host-line--longest 65535
  "The most bytes that one packet carries.")

(defconst ebuttons-host-line--confirm-after 16384
  "After taking this many bytes, we tell the window so.")

(cl-defstruct (ebuttons-host-line (:constructor ebuttons-host-line (receiver)) (:copier nil))
  "The packets between the holder and one window."
  (receiver nil :documentation "Called with the kind, channel and bytes of each new packet.")
  (sink nil :documentation "The way to the window, while there is a session.")
  (sent 0 :documentation "How many packets we have sent.")
  (kept nil :documentation "Those that have not been confirmed, the last first.")
  (backlog 0 :documentation "How many bytes those have.")
  (taken 0 :documentation "How many of the window's packets we have taken.")
  (unconfirmed 0 :documentation "How many bytes we have taken since we last said so.")
  (arrived 0 :documentation "The number of the packet that came last, which may be a repeat.")
  (input "" :documentation "What has come and has not been cut into packets.")
  (position 0 :documentation "Where in `input' the next packet starts."))

(defun ebuttons-host-line--packet (kind channel bytes)
  "Return the packet of KIND that has BYTES for CHANNEL."
  (concat (unibyte-string kind channel (ash (length bytes) -8) (logand (length bytes) 255)) bytes))

(defun ebuttons-host-line--count (kind number)
  "Return the packet of KIND that has NUMBER."
  (ebuttons-host-line--packet kind 0 (number-to-string number)))

(defun ebuttons-host-line-enqueue (line kind channel bytes)
  "Put BYTES for CHANNEL in line on LINE, in packets of KIND.  This never waits."
  (let ((sink (ebuttons-host-line-sink line)) (start 0) end)
    (while (not (eql end (length bytes)))
      (setq end (min (length bytes) (+ start ebuttons-host-line--longest)))
      (let ((packet (ebuttons-host-line--packet kind channel (substring bytes start end))))
        (push packet (ebuttons-host-line-kept line))
        (cl-incf (ebuttons-host-line-sent line))
        (cl-incf (ebuttons-host-line-backlog line) (length packet))
        (when sink
          (push packet (ebuttons-host-sink-pending sink))))
      (setq start end))))

(defun ebuttons-host-line-flush (line)
  "Send what is in line on LINE, if it has a session."
  (when (ebuttons-host-line-sink line)
    (ebuttons-host-pour (ebuttons-host-line-sink line))))

(defun ebuttons-host-line-confirm (line &optional ask)
  "Tell the window of LINE how many packets we have taken.
With ASK, have it answer."
  (when (ebuttons-host-line-sink line)
    (setf (ebuttons-host-line-unconfirmed line) 0)
    (ebuttons-host-pour (ebuttons-host-line-sink line)
                        (ebuttons-host-line--count (if ask ?? ?=) (ebuttons-host-line-taken line)))))

(defun ebuttons-host-line-confirmed (line)
  "Return how many packets the window of LINE has confirmed."
  (- (ebuttons-host-line-sent line) (length (ebuttons-host-line-kept line))))

(defun ebuttons-host-line-resume (line process)
  "Have LINE go on through PROCESS, starting with all that is not confirmed."
  (setf (ebuttons-host-line-input line) ""
        (ebuttons-host-line-position line) 0)
  (ebuttons-host-pour (setf (ebuttons-host-line-sink line) (ebuttons-host-sink process))
                      (apply #'concat (ebuttons-host-line--count ?@ (ebuttons-host-line-confirmed line))
                             (reverse (ebuttons-host-line-kept line)))))

(defun ebuttons-host-line--forget (line confirmed)
  "Forget the first CONFIRMED of all the packets that LINE has sent."
  (let ((left (butlast (ebuttons-host-line-kept line) (- confirmed (ebuttons-host-line-confirmed line)))))
    (setf (ebuttons-host-line-kept line) left
          (ebuttons-host-line-backlog line) (apply #'+ (mapcar #'length left)))))

(defun ebuttons-host-line--take (line kind channel bytes)
  "Act on one packet that LINE has brought, given its KIND, CHANNEL and BYTES."
  (pcase kind
    (?@ (setf (ebuttons-host-line-arrived line) (string-to-number bytes)))
    (?= (ebuttons-host-line--forget line (string-to-number bytes)))
    (_ (when (> (cl-incf (ebuttons-host-line-arrived line)) (ebuttons-host-line-taken line))
         (cl-incf (ebuttons-host-line-taken line))
         (cl-incf (ebuttons-host-line-unconfirmed line) (length bytes))
         (funcall (ebuttons-host-line-receiver line) kind channel bytes)))))

(defun ebuttons-host-line-receive (line bytes)
  "Take each packet that BYTES complete on LINE.
If the receiver has to wait for a write, a timer goes on with the rest."
  (setf (ebuttons-host-line-input line)
        (concat (substring (ebuttons-host-line-input line) (ebuttons-host-line-position line)) bytes)
        (ebuttons-host-line-position line) 0)
  (let (input start end relief)
    (while (and (<= (+ 4 (setq start (ebuttons-host-line-position line)))
                    (length (setq input (ebuttons-host-line-input line))))
                (<= (setq end (+ start 4 (ash (aref input (+ start 2)) 8) (aref input (+ start 3))))
                    (length input)))
      (setf (ebuttons-host-line-position line) end)
      (when (and (< end (length input)) (not (memq relief timer-list)))
        (setq relief (run-at-time 0.02 nil #'ebuttons-host-line-receive line "")))
      (ebuttons-host-line--take line (aref input start) (aref input (1+ start))
                                (substring input (+ start 4) end)))
    (when relief
      (cancel-timer relief)))
  (when (> (ebuttons-host-line-unconfirmed line) ebuttons-host-line--confirm-after)
    (ebuttons-host-line-confirm line)))

(provide 'ebuttons-host-line)

;;; ebuttons-host-line.el ends here
