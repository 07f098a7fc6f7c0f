;;; ebuttons-host-parcels.el --- Large things, in pieces  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; src/remote/parcels.ts is the other half, and describes the packets.

;;; Code:

(eval-when-compile (require 'cl-lib))

(cl-defstruct (ebuttons-host-parcel (:constructor ebuttons-host-parcel (id lane kind channel bytes)) (:copier nil))
  "What is to reach the window as one packet."
  id lane kind channel bytes
  (sent 0 :documentation "How many of the bytes have gone."))

(cl-defstruct (ebuttons-host-parcels (:constructor ebuttons-host-parcels ()) (:copier nil))
  "The parcels of one line."
  (lanes nil :documentation "The lists of parcels that wait, in the order of their turns.")
  (size 0 :documentation "How many bytes those parcels have.")
  (last-id 0 :documentation "The number of the latest of them.")
  (arriving nil :documentation "For each of the window's: its id, kind, missing bytes and pieces."))

(defun ebuttons-host-parcels-lane (parcels lane channel)
  "Return those of PARCELS that wait in the LANE of CHANNEL."
  (cl-loop for queue in (ebuttons-host-parcels-lanes parcels)
           when (and (equal (ebuttons-host-parcel-lane (car queue)) lane)
                     (eq (ebuttons-host-parcel-channel (car queue)) channel))
           return queue))

(defun ebuttons-host-parcels-add (parcels lane kind channel bytes)
  "Put BYTES of KIND for CHANNEL at the end of their LANE in PARCELS."
  (let ((new (list (ebuttons-host-parcel (cl-incf (ebuttons-host-parcels-last-id parcels)) lane kind channel bytes)))
        (queue (ebuttons-host-parcels-lane parcels lane channel)))
    (cl-incf (ebuttons-host-parcels-size parcels) (length bytes))
    (if queue (nconc queue new) (cl-callf nconc (ebuttons-host-parcels-lanes parcels) (list new)))))

(defun ebuttons-host-parcels--piece (parcel bytes)
  "Return the kind, channel and bytes of the packet that has BYTES of PARCEL."
  (list ?p (ebuttons-host-parcel-channel parcel)
        (concat (number-to-string (ebuttons-host-parcel-id parcel)) " " bytes)))

(defun ebuttons-host-parcels-withdraw (parcels test)
  "Remove those of PARCELS that pass TEST.  Return the packets that say so."
  (let (packets)
    (setf (ebuttons-host-parcels-lanes parcels)
          (cl-loop for queue in (ebuttons-host-parcels-lanes parcels)
                   when (cl-loop for parcel in queue
                                 unless (funcall test parcel) collect parcel
                                 else do (cl-decf (ebuttons-host-parcels-size parcels)
                                                  (length (ebuttons-host-parcel-bytes parcel)))
                                 and when (> (ebuttons-host-parcel-sent parcel) 0)
                                 do (push (ebuttons-host-parcels--piece parcel "") packets))
                   collect it))
    packets))

(defun ebuttons-host-parcels--turn (parcels)
  "Return the lane of PARCELS whose turn it is.
The lane \"last\" waits for every parcel that is older than its own."
  (let* ((lanes (ebuttons-host-parcels-lanes parcels))
         (oldest (cl-loop for (parcel) in lanes minimize (ebuttons-host-parcel-id parcel))))
    (cl-loop for queue in lanes
             when (or (not (equal (ebuttons-host-parcel-lane (car queue)) "last"))
                      (= (ebuttons-host-parcel-id (car queue)) oldest))
             return queue)))

(defun ebuttons-host-parcels-next (parcels most)
  "Return the packets that carry the next piece of PARCELS, of MOST bytes."
  (pcase-let* ((queue (ebuttons-host-parcels--turn parcels))
               (parcel (car queue))
               ((cl-struct ebuttons-host-parcel id lane kind channel bytes sent) parcel)
               (end (setf (ebuttons-host-parcel-sent parcel) (min (length bytes) (+ sent most))))
               (is-done (= end (length bytes)))
               (rest (if is-done (cdr queue) queue)))
    (setf (ebuttons-host-parcels-lanes parcels)
          (nconc (delq queue (ebuttons-host-parcels-lanes parcels)) (and rest (list rest))))
    (when is-done
      (cl-decf (ebuttons-host-parcels-size parcels) end))
    (if (and is-done (zerop sent))
        (list (list kind channel bytes))
      (nconc (and (zerop sent) (list (list ?b channel (format "%d %c %d %s" id kind (length bytes) lane))))
             (list (ebuttons-host-parcels--piece parcel (substring bytes sent end)))))))

(defun ebuttons-host-parcels-begin (parcels label)
  "Expect among PARCELS the window's that LABEL describes."
  (pcase-let ((`(,id ,kind ,size) (split-string label)))
    (push (list id (aref kind 0) (string-to-number size)) (ebuttons-host-parcels-arriving parcels))))

(defun ebuttons-host-parcels-take (parcels packet)
  "Take the piece in PACKET for PARCELS.
If it is the last of its parcel, return that parcel's kind and bytes."
  (let* ((space (string-search " " packet))
         (entry (assoc (substring packet 0 space) (ebuttons-host-parcels-arriving parcels)))
         (piece (substring packet (1+ space)))
         (is-whole (zerop (cl-decf (nth 2 entry) (length piece)))))
    (push piece (nthcdr 3 entry))
    (when (or is-whole (equal piece ""))
      (cl-callf2 delq entry (ebuttons-host-parcels-arriving parcels)))
    (and is-whole (cons (nth 1 entry) (apply #'concat (nreverse (nthcdr 3 entry)))))))

(provide 'ebuttons-host-parcels)

;;; ebuttons-host-parcels.el ends here
