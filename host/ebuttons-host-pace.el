;;; ebuttons-host-pace.el --- How much may be on its way to the window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Bytes that have been sent cannot be overtaken or withdrawn, so only
;; as many go as the line carries without a queue.  A queue shows as a
;; round trip that is longer than the quickest one.  src/remote/pace.ts
;; does the same for the other direction.

;;; Code:

(eval-when-compile (require 'cl-lib))

(defconst ebuttons-host-pace--most (* 256 1024)
  "The most bytes that are ever on their way.")

(defconst ebuttons-host-pace--stale-seconds 1
  "After a pause this long, the line may have become narrower.")

(cl-defstruct (ebuttons-host-pace
               (:constructor ebuttons-host-pace (least first slack &aux (limit first))) (:copier nil))
  "The limit for one class of packets."
  (least nil :documentation "The limit never falls below this.")
  (first nil :documentation "The limit at the start, and the highest after a pause.")
  (slack nil :documentation "For how many seconds these packets may stand in the line's queue.")
  (limit nil :documentation "How many bytes may be unconfirmed.")
  (unconfirmed 0 :documentation "How many are.")
  (quickest 1.0e+INF :documentation "The seconds of a round trip without a queue.")
  (sent-at 0 :documentation "When the latest packet was sent."))

(defun ebuttons-host-pace-room (pace)
  "Return how many more bytes PACE allows now.  That may be negative."
  (when (> (float-time) (+ (ebuttons-host-pace-sent-at pace) ebuttons-host-pace--stale-seconds))
    (cl-callf min (ebuttons-host-pace-limit pace) (ebuttons-host-pace-first pace)))
  (- (ebuttons-host-pace-limit pace) (ebuttons-host-pace-unconfirmed pace)))

(defun ebuttons-host-pace-sent (pace size)
  "Count a packet of SIZE for PACE.  Return what `ebuttons-host-pace-learn' needs."
  (cons (setf (ebuttons-host-pace-sent-at pace) (float-time))
        (cl-incf (ebuttons-host-pace-unconfirmed pace) size)))

(defun ebuttons-host-pace-learn (pace stamp)
  "Set the limit of PACE by the packet with STAMP, which has just been confirmed."
  (let* ((trip (max 1e-4 (- (float-time) (car stamp))))
         (limit (ebuttons-host-pace-limit pace))
         (least (ebuttons-host-pace-least pace))
         (quickest (min trip (ebuttons-host-pace-quickest pace)))
         (allowed (+ quickest (ebuttons-host-pace-slack pace)))
         (fitting (round (* (cdr stamp) (min 2 (/ allowed trip))))))
    (setf (ebuttons-host-pace-limit pace)
          (if (> trip allowed)
              (max least (/ limit 2) (min limit fitting))
            (min ebuttons-host-pace--most (max limit fitting)))
          ;; A delay that remains when we send so little is the line's own.
          (ebuttons-host-pace-quickest pace)
          (if (= limit least) (+ quickest (/ (- trip quickest) 8)) quickest))))

(provide 'ebuttons-host-pace)

;;; ebuttons-host-pace.el ends here
