;;; ebuttons-events.el --- Keep the window's events in order  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window numbers its events and sends them over the link, where
;; none is lost.  Each waits here for its cue in the terminal.  A cue
;; can go missing in two ways, which call for opposite cures:
;;
;; - Emacs discards its input, as it does after an error.  The events go
;;   too, except for commands.
;; - Input interrupts `while-no-input'.  Emacs may then throw in the
;;   middle of storing what it has read (kbd_buffer_store_buffered_event
;;   in keyboard.c), and keep only the first two bytes.  The events are
;;   "owed", and the window sends their cues again.
;;
;; The two can be told apart.  An interrupted read keeps the first bytes
;; and loses the later ones, while discarding takes all that is waiting.
;;
;; Whenever Emacs is ready for more, it tells the window its count.
;; src/emacs/event-stream.ts is the other half.

;;; Code:

(require 'ebuttons-link)
(eval-when-compile (require 'cl-lib))

(cl-defstruct (ebuttons-events--queue (:constructor ebuttons-events--new-queue) (:copier nil))
  "The events of one window that have not had their turn."
  (series nil :documentation "The name that the window has given its numbering.")
  (messages nil :documentation "Their messages, oldest first.")
  (tail nil :documentation "The last cons of that list.")
  (received 0 :documentation "The number of the latest event that has come.")
  (vouched 0 :documentation "The latest event that had come when Emacs last read a cue.")
  (owed 0 :documentation "Events up to this one have not been discarded, cue or no cue.")
  (abandoned 0 :documentation "Events up to this one had no cue when Emacs was last idle.")
  (overflowed nil :documentation "Non-nil if Emacs may have stopped reading the terminal.")
  (timer nil :documentation "The timer that looks after events that no cue will bring.")
  (delay 0 :documentation "The seconds for which that timer was set.")
  (reported nil :documentation "What the window was last told of the count."))

(ebuttons-link-define-slot ebuttons-events--of
  "The queue of events, once there has been need of one.")

(defvar ebuttons-events--types nil
  "Alist of the types of events, each with its nature and its handler.")

(defvar ebuttons-events-waiting-functions nil
  "Called with a link that is being looked after, if Emacs is waiting for input.")

(defvar ebuttons-events-ready-functions nil
  "Called with a link when Emacs has drawn all that it has taken from it.
Each returns properties to add to the report.")

(defvar ebuttons-events-dropping nil
  "A link whose keys and clicks are dropped, since its window will use them.")

(defvar ebuttons-events--idle-timer nil
  "The timer that reports the count whenever Emacs becomes idle.")

(defconst ebuttons-events--backlog 250
  "With this many events waiting, Emacs may have stopped reading the terminal.")

(defconst ebuttons-events--patience 0.3
  "Seconds to wait for a message or a cue that ought to be on its way.")

(defconst ebuttons-events--report-after 0.003
  "Seconds of idleness before a report, which leave the processor to the echo.")

(defun ebuttons-events-on (type nature function)
  "Have events of TYPE handled by FUNCTION, with the link and the message.
NATURE is `input' for those that Emacs may discard, `command' for those
that it may not, and `quiet' for those that have no cue."
  (setf (alist-get type ebuttons-events--types nil nil #'equal) (cons nature function))
  (ebuttons-link-on type #'ebuttons-events-receive t))

(defun ebuttons-events--nature (message)
  "Return the nature of the event in MESSAGE."
  (cadr (assoc (plist-get message :type) ebuttons-events--types)))

(defun ebuttons-events--queue (link)
  "Return the queue of LINK."
  (or (ebuttons-events--of link) (setf (ebuttons-events--of link) (ebuttons-events--new-queue))))

(defun ebuttons-events--number-afresh (link message)
  "Give LINK an empty queue if MESSAGE comes from another window than before."
  (let ((series (plist-get message :series)))
    (unless (equal series (ebuttons-events--queue-series (ebuttons-events--queue link)))
      (setf (ebuttons-events--of link) (ebuttons-events--new-queue :series series)))
    (setf (ebuttons-events--queue-reported (ebuttons-events--queue link)) nil)
    (ebuttons-events-tend-soon link 0)))

(defun ebuttons-events-taken (link)
  "Return the number up to which the events of LINK have been dealt with."
  (let* ((queue (ebuttons-events--queue link))
         (first (car (ebuttons-events--queue-messages queue))))
    (if first (1- (plist-get first :number)) (ebuttons-events--queue-received queue))))

(defun ebuttons-events-pending-p (link)
  "Return non-nil if LINK has sent input that Emacs has yet to act on."
  (let ((queue (ebuttons-events--queue link)))
    (and (ebuttons-link-terminal link)
         (or (< (max (ebuttons-events-taken link) (ebuttons-events--queue-abandoned queue))
                (ebuttons-events--queue-received queue))
             (input-pending-p)))))

(defun ebuttons-events-overflowed-p (link)
  "Return non-nil if LINK has had more waiting than Emacs can hold."
  (ebuttons-events--queue-overflowed (ebuttons-events--queue link)))

(defun ebuttons-events-receive (link message)
  "Put the event in MESSAGE at the end of the queue of LINK."
  (let ((queue (ebuttons-events--queue link))
        (number (plist-get message :number))
        (cell (list message)))
    ;; After a break the window sends again all that it does not know to be taken.
    (when (> number (ebuttons-events--queue-received queue))
      (if (ebuttons-events--queue-messages queue)
          (setcdr (ebuttons-events--queue-tail queue) cell)
        (setf (ebuttons-events--queue-messages queue) cell))
      (setf (ebuttons-events--queue-tail queue) cell
            (ebuttons-events--queue-received queue) number)
      (when (and (not (ebuttons-events--queue-overflowed queue)) (ebuttons-events--backlog-p link))
        (setf (ebuttons-events--queue-overflowed queue) t))
      (pcase (ebuttons-events--nature message)
        ('quiet (ebuttons-events-tend-soon link 0))
        ((guard (or (ebuttons-events--queue-overflowed queue) (<= number (ebuttons-events--queue-owed queue))))
         (ebuttons-events-tend-soon link 0.005))
        ('command (ebuttons-events-tend-soon link ebuttons-events--patience))))))

(defun ebuttons-events--any-p (link natures)
  "Return non-nil if an event of one of NATURES is waiting in LINK."
  (let ((messages (ebuttons-events--queue-messages (ebuttons-events--queue link))))
    (while (and messages (not (memq (ebuttons-events--nature (car messages)) natures)))
      (pop messages))
    messages))

(defun ebuttons-events-remove (link predicate)
  "Take the messages that satisfy PREDICATE out of the queue of LINK.
Return them, the oldest first."
  (let ((queue (ebuttons-events--queue link)) kept removed)
    (dolist (message (ebuttons-events--queue-messages queue))
      (if (funcall predicate message) (push message removed) (push message kept)))
    (setf (ebuttons-events--queue-tail queue) kept
          (ebuttons-events--queue-messages queue) (nreverse kept))
    (nreverse removed)))

(defun ebuttons-events--discard (link before &optional is-loss)
  "Drop the input of LINK that is numbered below BEFORE, unless it is owed.
IS-LOSS means that cues were lost, and not discarded.  Then the only events
to go are those that already had no cue when Emacs was last idle."
  (let* ((queue (ebuttons-events--queue link))
         (abandoned (ebuttons-events--queue-abandoned queue))
         (owed (if is-loss before (ebuttons-events--queue-owed queue))))
    (when (< (1+ (ebuttons-events-taken link)) before)
      (ebuttons-events-remove
       link (lambda (message)
              (let ((number (plist-get message :number)))
                (and (< number before) (not (< abandoned number (1+ owed)))
                     (eq (ebuttons-events--nature message) 'input))))))))

(defun ebuttons-events--discard-backlog (link)
  "Drop all that was typed ahead in LINK, which is more than Emacs had read."
  (let ((idle (round (* 1000 (float-time (or (current-idle-time) 0))))))
    (ebuttons-events--discard link (1+ (plist-get (ebuttons-link-ask link "typed-ahead" :idle idle) :number)))))

(defun ebuttons-events--handle (link message)
  "Give the event in MESSAGE from LINK to its handler."
  (unless (and (eq link ebuttons-events-dropping) (eq (ebuttons-events--nature message) 'input))
    (funcall (cddr (assoc (plist-get message :type) ebuttons-events--types)) link message)))

(defun ebuttons-events--run-quiet (link before)
  "Handle the events of LINK that have no cue, and a number below BEFORE."
  (dolist (message (ebuttons-events-remove
                    link (lambda (message) (and (< (plist-get message :number) before)
                                                (eq (ebuttons-events--nature message) 'quiet)))))
    (ebuttons-events--handle link message)))

(defun ebuttons-events-next (link)
  "Return the message of the event of LINK whose turn is next, if there is one."
  (car (ebuttons-events--queue-messages (ebuttons-events--queue link))))

(defun ebuttons-events-take-next (link)
  "Give the next event of LINK its turn, without a cue."
  (ebuttons-events--handle link (pop (ebuttons-events--queue-messages (ebuttons-events--queue link)))))

(defun ebuttons-events-check-cues (link)
  "Have LINK send its cues again, if it has events and Emacs has no input for them.
This cannot be left to a timer, since the next command may never wait."
  (let ((queue (ebuttons-events--queue link))
        (tries 20))
    ;; A cue follows its message, so it may be just on its way.
    (while (and (not (input-pending-p))
                (progn (ebuttons-link-drain link) (ebuttons-events--any-p link '(input command)))
                (or (> (cl-decf tries) 0)
                    (ignore (setf (ebuttons-events--queue-owed queue) (ebuttons-events--queue-received queue))
                            (ebuttons-events--ask-for-cues link))))
      (accept-process-output (ebuttons-link-process link) 0.001 nil 0))
    ;; Count what has come by now, so that the next cue can tell a loss from discarding.
    (ebuttons-link-drain link)
    (setf (ebuttons-events--queue-vouched queue) (ebuttons-events--queue-received queue))))

(defun ebuttons-events-cued (link number is-loss)
  "Give the next event of LINK its turn, because the cue of NUMBER is heard.
IS-LOSS means that the cue before it was cut short."
  (let ((queue (ebuttons-events--queue link))
        message)
    (when (> number (ebuttons-events--queue-received queue))
      (ebuttons-link-wait link ebuttons-events--patience
                          (lambda () (<= number (ebuttons-events--queue-received queue)))))
    ;; A short cue has only a last digit.  If no message with its number has come even
    ;; now, it was a repeat of an old event's cue, and stands for nothing.
    (when (> number (ebuttons-events--queue-received queue))
      (setq number 0))
    ;; This event had already come when Emacs read the previous cue.  Discarding since
    ;; then would have taken its cue too, so any missing cues were lost, not discarded.
    (when (<= number (ebuttons-events--queue-vouched queue))
      (setq is-loss t))
    (when (and (not is-loss) (ebuttons-events--backlog-p link number))
      (ebuttons-events--discard-backlog link))
    (ebuttons-events--discard link number is-loss)
    (setf (ebuttons-events--queue-vouched queue) (ebuttons-events--queue-received queue))
    (when (< (1+ (ebuttons-events-taken link)) number)
      (ebuttons-events--run-quiet link number))
    (when (< (ebuttons-events-taken link) number)
      (setq message (pop (ebuttons-events--queue-messages queue))))
    (when (< (ebuttons-events-taken link) number)
      (setf (ebuttons-events--queue-owed queue) (max number (ebuttons-events--queue-owed queue))))
    (if (ebuttons-events--queue-messages queue)
        (ebuttons-events-check-cues link)
      (when message (setf (ebuttons-events--queue-overflowed queue) nil)))
    (when message
      (ebuttons-events--handle link message))))

;;;; Events that no cue will bring

(defun ebuttons-events-tend-soon (link seconds)
  "Look after the queue of LINK in SECONDS at the latest."
  (let* ((queue (ebuttons-events--queue link))
         (timer (ebuttons-events--queue-timer queue)))
    (unless (and timer (<= (ebuttons-events--queue-delay queue) seconds))
      (when timer (cancel-timer timer))
      (setf (ebuttons-events--queue-delay queue) seconds
            (ebuttons-events--queue-timer queue)
            (run-at-time seconds nil #'ebuttons-events--tend link)))))

(defun ebuttons-events--backlog-p (link &optional before)
  "Return non-nil if LINK has very many events that are not owed.
With BEFORE, only those with a lower number count."
  (let ((queue (ebuttons-events--queue link)))
    (>= (- (or before (ebuttons-events--queue-received queue))
           (max (ebuttons-events-taken link) (ebuttons-events--queue-owed queue)))
        ebuttons-events--backlog)))

(defun ebuttons-events--resume-reading ()
  "Have Emacs read the terminal again.
It stops when 2,048 bytes are waiting.  If those are then discarded, it
starts again only at its next read of an event, perhaps in half a minute."
  (let ((event (let ((inhibit-interaction nil) (inhibit-redisplay t) (input-method-function nil))
                 (read-event nil nil 0.05))))
    (when event (push event unread-command-events))))

(defun ebuttons-events--ask-for-cues (link)
  "Have LINK send the cues again for what is owed and for commands."
  (let* ((queue (ebuttons-events--queue link))
         (last (ebuttons-events--queue-owed queue)))
    (dolist (message (ebuttons-events--queue-messages queue))
      (when (eq (ebuttons-events--nature message) 'command)
        (setq last (max last (plist-get message :number)))))
    (ebuttons-events--discard link last)
    (when (< (ebuttons-events-taken link) last)
      (ebuttons-link-send link "cue-again" :first (1+ (ebuttons-events-taken link)) :last last)
      (ebuttons-events-tend-soon link ebuttons-events--patience))))

(defun ebuttons-events--tend (link)
  "Look after the events of LINK that no cue will bring."
  (setf (ebuttons-events--queue-timer (ebuttons-events--queue link)) nil)
  (cond
   ((not (memq link ebuttons-link-all)))
   ((input-pending-p) (ebuttons-events-tend-soon link 0.02))
   (t (let ((is-waiting (waiting-for-user-input-p)))
        (if (not is-waiting)
            (ebuttons-events-tend-soon link 0.05)
          (ebuttons-events--run-quiet link most-positive-fixnum)
          (run-hook-with-args 'ebuttons-events-waiting-functions link)
          (when (ebuttons-events--backlog-p link)
            (ebuttons-events--discard-backlog link))
          (when (ebuttons-events-overflowed-p link)
            (ebuttons-events--resume-reading)))
        (ebuttons-events--ask-for-cues link)
        (when (and is-waiting (current-idle-time))
          (ebuttons-events-report link))))))

;;;; The count

(defun ebuttons-events-report (link)
  "Tell LINK how many events Emacs has dealt with, unless it has more to read.
The report goes through the terminal, behind all that Emacs has drawn."
  (when (and (ebuttons-events--queue-series (ebuttons-events--queue link)) (not (input-pending-p)))
    (let* ((queue (ebuttons-events--queue link))
           (taken (ebuttons-events-taken link))
           (is-stalled (< (max taken (ebuttons-events--queue-owed queue))
                          (ebuttons-events--queue-received queue)))
           (report `(:taken ,taken :stalled ,is-stalled
                            ,@(mapcan (lambda (function) (funcall function link))
                                      ebuttons-events-ready-functions))))
      (when (and (<= (ebuttons-events--queue-owed queue) taken) (not (ebuttons-events-overflowed-p link)))
        (setf (ebuttons-events--queue-abandoned queue) (ebuttons-events--queue-received queue)))
      (unless (equal report (ebuttons-events--queue-reported queue))
        (setf (ebuttons-events--queue-reported queue) report)
        (apply #'ebuttons-link-send-in-stream link "ready" report)))))

(defun ebuttons-events--idle ()
  "Report to each window that has a terminal."
  (dolist (link ebuttons-link-all)
    (when (ebuttons-link-terminal link)
      (ebuttons-events-report link))))

(defun ebuttons-events--follow-links (_link)
  "Keep our idle timer for just as long as a window needs it."
  (when ebuttons-events--idle-timer
    (cancel-timer ebuttons-events--idle-timer))
  (setq ebuttons-events--idle-timer
        (and (delq nil (mapcar #'ebuttons-link-terminal ebuttons-link-all))
             (run-with-idle-timer ebuttons-events--report-after t #'ebuttons-events--idle))))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-events--follow-links)
(add-hook 'ebuttons-link-close-functions #'ebuttons-events--follow-links)
(ebuttons-link-on "numbering" #'ebuttons-events--number-afresh t)

(provide 'ebuttons-events)

;;; ebuttons-events.el ends here
