;;; ebuttons-host-messages.el --- Lisp's messages on their way to the line  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; elisp/ebuttons-lanes.el says what a message's lane means.

;;; Code:

(require 'ebuttons-host-line)
(eval-when-compile (require 'cl-lib))

(defconst ebuttons-host-messages--small 1024
  "A message of up to this many bytes is not worth holding back.")

(cl-defstruct (ebuttons-host-messages (:constructor ebuttons-host-messages ()) (:copier nil))
  "What has come over one channel's link and is not on the line yet."
  (unfinished nil :documentation "The parts of a message that has no end yet, the last first.")
  (waiting nil :documentation "The lane, kind and bytes of each whole one, the last first.")
  (size 0 :documentation "How many bytes all those have."))

(defun ebuttons-host-messages--replaces-p (lane)
  "Return non-nil if only the latest message in LANE counts."
  (string-prefix-p "latest " (or lane "")))

(defun ebuttons-host-messages--push (messages lane kind bytes)
  "Have BYTES of KIND wait among MESSAGES, for LANE."
  (let ((older (and (ebuttons-host-messages--replaces-p lane) (assoc lane (ebuttons-host-messages-waiting messages)))))
    (when older
      (cl-decf (ebuttons-host-messages-size messages) (length (nth 2 older)))
      (cl-callf2 delq older (ebuttons-host-messages-waiting messages))))
  (push (list lane kind bytes) (ebuttons-host-messages-waiting messages)))

(defun ebuttons-host-messages-drop-unfinished (messages)
  "Forget the message among MESSAGES that has no end yet."
  (cl-decf (ebuttons-host-messages-size messages)
           (apply #'+ (mapcar #'length (ebuttons-host-messages-unfinished messages))))
  (setf (ebuttons-host-messages-unfinished messages) nil))

(defun ebuttons-host-messages-add (messages kind bytes)
  "Add BYTES of KIND to MESSAGES.
Kind l is the link's text, and kinds o and c say that it has opened or closed."
  (cl-incf (ebuttons-host-messages-size messages) (length bytes))
  (if (not (eq kind ?l))
      (progn (ebuttons-host-messages-drop-unfinished messages)
             (ebuttons-host-messages--push messages (and (eq kind ?c) "last") kind bytes))
    (let ((start 0) end)
      (while (setq end (string-search "\n" bytes start))
        (let ((whole (apply #'concat (nreverse (cons (substring bytes start (1+ end))
                                                     (ebuttons-host-messages-unfinished messages))))))
          (setf (ebuttons-host-messages-unfinished messages) nil
                start (1+ end))
          (ebuttons-host-messages--push
           messages (and (string-match "\\`\\([^(\t][ -~]\\{,199\\}\\)\t" whole) (match-string 1 whole)) ?l whole)))
      (when (< start (length bytes))
        (push (substring bytes start) (ebuttons-host-messages-unfinished messages))))))

(defun ebuttons-host-messages-send (messages line channel)
  "Put the whole ones among MESSAGES on LINE, for CHANNEL.  This never waits."
  (let ((parcels (ebuttons-host-line-parcels line)))
    (pcase-dolist (`(,lane ,kind ,bytes) (nreverse (ebuttons-host-messages-waiting messages)))
      (cl-decf (ebuttons-host-messages-size messages) (length bytes))
      ;; A new link makes the old one's messages useless.
      (when (or (eq kind ?o) (ebuttons-host-messages--replaces-p lane))
        (ebuttons-host-line-withdraw
         line (lambda (parcel)
                (and (eq (ebuttons-host-parcel-channel parcel) channel)
                     (memq (ebuttons-host-parcel-kind parcel) '(?l ?c))
                     (or (eq kind ?o) (equal (ebuttons-host-parcel-lane parcel) lane))))))
      (if (and lane (or (> (length bytes) ebuttons-host-messages--small)
                        (equal lane "last")
                        (ebuttons-host-parcels-lane parcels lane channel)))
          (ebuttons-host-parcels-add parcels lane kind channel bytes)
        (ebuttons-host-line-enqueue line kind channel bytes))))
  (setf (ebuttons-host-messages-waiting messages) nil))

(defun ebuttons-host-messages-has-copy-p (line)
  "Return non-nil if LINE has yet to send some text for the clipboard."
  (cl-loop for (parcel) in (ebuttons-host-parcels-lanes (ebuttons-host-line-parcels line))
           thereis (equal (ebuttons-host-parcel-lane parcel) "latest text CLIPBOARD")))

(provide 'ebuttons-host-messages)

;;; ebuttons-host-messages.el ends here
