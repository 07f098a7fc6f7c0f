;;; ebuttons-host-line.el --- The holder's end of the line to a window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; src/remote/line.ts is the other half, and describes the packets.
;; Each is kept until the window has confirmed it, so that the line can
;; go on over another connection exactly where it stopped.

;;; Code:

(require 'ebuttons-host-pace)
(require 'ebuttons-host-parcels)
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

(cl-defstruct (ebuttons-host-line (:constructor ebuttons-host-line (receiver)) (:copier nil))
  "The packets between the holder and one window."
  (receiver nil :documentation "Called with the kind, channel and bytes of each new packet.")
  (sink nil :documentation "The way to the window, while there is a session.")
  (sent 0 :documentation "How many packets we have sent.")
  (kept nil :documentation "Each that is not confirmed, with its pace and stamp, the last first.")
  (ahead (ebuttons-host-pace 2048 16384 0.06) :documentation "The pace of all but parcels.")
  (behind (ebuttons-host-pace 1024 2048 0.03) :documentation "The pace of parcels.")
  (parcels (ebuttons-host-parcels) :documentation "Those that are on their way, in either direction.")
  (taken 0 :documentation "How many of the window's packets we have taken.")
  (told 0 :documentation "How many we have confirmed.")
  (arrived 0 :documentation "The number of the packet that came last, which may be a repeat.")
  (input "" :documentation "What has come and has not been cut into packets.")
  (position 0 :documentation "Where in `input' the next packet starts."))

(defun ebuttons-host-line--packet (kind channel bytes)
  "Return the packet of KIND that has BYTES for CHANNEL."
  (concat (unibyte-string kind channel (ash (length bytes) -8) (logand (length bytes) 255)) bytes))

(defun ebuttons-host-line--count (kind number)
  "Return the packet of KIND that has NUMBER.  Its channel says we know parcels."
  (ebuttons-host-line--packet kind 1 (number-to-string number)))

(defun ebuttons-host-line--put (line pace kind channel bytes)
  "Put BYTES for CHANNEL in line on LINE, in packets of KIND that count for PACE."
  (let ((sink (ebuttons-host-line-sink line)) (start 0) end)
    (while (not (eql end (length bytes)))
      (setq end (min (length bytes) (+ start ebuttons-host-line--longest)))
      (let ((packet (ebuttons-host-line--packet kind channel (substring bytes start end))))
        (push (list packet pace (ebuttons-host-pace-sent pace (length packet))) (ebuttons-host-line-kept line))
        (cl-incf (ebuttons-host-line-sent line))
        (when sink
          (push packet (ebuttons-host-sink-pending sink))))
      (setq start end))))

(defun ebuttons-host-line-enqueue (line kind channel bytes)
  "Put BYTES for CHANNEL in line on LINE, in packets of KIND.  This never waits."
  (ebuttons-host-line--put line (ebuttons-host-line-ahead line) kind channel bytes))

(defun ebuttons-host-line-room (line)
  "Return how many more bytes of pictures LINE takes without a queue."
  (ebuttons-host-pace-room (ebuttons-host-line-ahead line)))

(defun ebuttons-host-line-backlog (line)
  "Return how many bytes LINE has yet to deliver."
  (+ (ebuttons-host-pace-unconfirmed (ebuttons-host-line-ahead line))
     (ebuttons-host-pace-unconfirmed (ebuttons-host-line-behind line))
     (ebuttons-host-parcels-size (ebuttons-host-line-parcels line))))

(defun ebuttons-host-line-flush (line)
  "Send what is in line on LINE, and as much of its parcels as there is room for."
  (pcase-let (((cl-struct ebuttons-host-line sink parcels behind) line))
    (when sink
      (while (and (ebuttons-host-parcels-lanes parcels) (> (ebuttons-host-pace-room behind) 0))
        (dolist (packet (ebuttons-host-parcels-next
                         parcels (min 32768 (max 512 (/ (ebuttons-host-pace-limit behind) 4)))))
          (apply #'ebuttons-host-line--put line behind packet)))
      (ebuttons-host-pour sink))))

(defun ebuttons-host-line-send-behind (line lane kind channel bytes)
  "Send BYTES of KIND for CHANNEL over LINE, as a parcel in LANE."
  (ebuttons-host-parcels-add (ebuttons-host-line-parcels line) lane kind channel bytes)
  (ebuttons-host-line-flush line))

(defun ebuttons-host-line-withdraw (line test)
  "Give up those parcels of LINE that pass TEST.  This never waits."
  (dolist (packet (ebuttons-host-parcels-withdraw (ebuttons-host-line-parcels line) test))
    (apply #'ebuttons-host-line-enqueue line packet)))

(defun ebuttons-host-line-confirm (line &optional ask)
  "Tell the window of LINE how many packets we have taken.
With ASK, have it answer."
  (when (ebuttons-host-line-sink line)
    (setf (ebuttons-host-line-told line) (ebuttons-host-line-taken line))
    (ebuttons-host-pour (ebuttons-host-line-sink line)
                        (ebuttons-host-line--count (if ask ?? ?=) (ebuttons-host-line-taken line)))))

(defun ebuttons-host-line-confirmed (line)
  "Return how many packets the window of LINE has confirmed."
  (- (ebuttons-host-line-sent line) (length (ebuttons-host-line-kept line))))

(defun ebuttons-host-line-delivered-p (line kind)
  "Return non-nil if no packet or parcel of KIND is on its way over LINE."
  (not (or (cl-loop for (packet) in (ebuttons-host-line-kept line) thereis (eq (aref packet 0) kind))
           (cl-loop for queue in (ebuttons-host-parcels-lanes (ebuttons-host-line-parcels line))
                    thereis (cl-loop for parcel in queue thereis (eq (ebuttons-host-parcel-kind parcel) kind))))))

(defun ebuttons-host-line-resume (line process)
  "Have LINE go on through PROCESS, starting with all that is not confirmed."
  (setf (ebuttons-host-line-input line) ""
        (ebuttons-host-line-position line) 0)
  ;; The time that these have waited says nothing of the new session.
  (dolist (entry (ebuttons-host-line-kept line))
    (setf (nth 2 entry) nil))
  (ebuttons-host-pour (setf (ebuttons-host-line-sink line) (ebuttons-host-sink process))
                      (apply #'concat (ebuttons-host-line--count ?@ (ebuttons-host-line-confirmed line))
                             (nreverse (mapcar #'car (ebuttons-host-line-kept line))))))

(defun ebuttons-host-line--forget (line confirmed)
  "Forget the first CONFIRMED of all the packets that LINE has sent."
  (let* ((kept (ebuttons-host-line-kept line))
         (count (- confirmed (ebuttons-host-line-confirmed line)))
         taught)
    (setf (ebuttons-host-line-kept line) (butlast kept count))
    (pcase-dolist (`(,packet ,pace ,stamp) (last kept count))
      (cl-decf (ebuttons-host-pace-unconfirmed pace) (length packet))
      (when (and stamp (not (memq pace taught)))
        (push pace taught)
        (ebuttons-host-pace-learn pace stamp)))))

(defun ebuttons-host-line--deliver (line kind channel bytes)
  "Act on a new packet of LINE, given its KIND, CHANNEL and BYTES."
  (let ((parcels (ebuttons-host-line-parcels line))
        (receiver (ebuttons-host-line-receiver line)))
    (pcase kind
      (?b (ebuttons-host-parcels-begin parcels bytes))
      (?p (pcase (ebuttons-host-parcels-take parcels bytes)
            (`(,kind . ,whole) (funcall receiver kind channel whole))))
      (?k (ebuttons-host-line-withdraw
           line (lambda (parcel) (= (ebuttons-host-parcel-id parcel) (string-to-number bytes)))))
      (_ (funcall receiver kind channel bytes)))))

(defun ebuttons-host-line--take (line kind channel bytes)
  "Act on one packet that LINE has brought, given its KIND, CHANNEL and BYTES."
  (pcase kind
    (?@ (setf (ebuttons-host-line-arrived line) (string-to-number bytes)))
    (?= (ebuttons-host-line--forget line (string-to-number bytes)))
    (_ (when (> (cl-incf (ebuttons-host-line-arrived line)) (ebuttons-host-line-taken line))
         (cl-incf (ebuttons-host-line-taken line))
         (ebuttons-host-line--deliver line kind channel bytes)))))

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
  ;; The window sets its pace by how soon we confirm.
  (when (> (ebuttons-host-line-taken line) (ebuttons-host-line-told line))
    (ebuttons-host-line-confirm line)))

(provide 'ebuttons-host-line)

;;; ebuttons-host-line.el ends here
