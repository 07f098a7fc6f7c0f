;;; host-tests.el --- Tests of the holder's parts  -*- lexical-binding: t -*-

;;; Commentary:

;; What a real line does with them is in tests/e2e/remote-narrow.test.ts.

;;; Code:

(require 'ert)
(require 'ebuttons-host-messages)
(require 'ebuttons-host-picture)

(defun host-tests--update (text)
  "Return one redisplay that draws TEXT."
  (concat "\e[?25l" text "\e[?12l\e[?25h"))

(defun host-tests--drain (line)
  "Confirm all of LINE's packets until none is left, and return them in order."
  (let (packets)
    (setf (ebuttons-host-line-sink line) (ebuttons-host-sink nil))
    (while (progn (ebuttons-host-line-flush line) (ebuttons-host-line-kept line))
      (setq packets (append packets (nreverse (mapcar #'car (ebuttons-host-line-kept line)))))
      (ebuttons-host-line--forget line (ebuttons-host-line-sent line)))
    packets))

(ert-deftest host-a-whole-picture-replaces-the-pile-but-not-what-lasts ()
  (let ((whole (concat "\e]7772;start\a" (host-tests--update "new") "\e]7772;end\a")))
    (dotimes (cut (length whole))
      (let ((picture (ebuttons-host-picture)))
        (ebuttons-host-picture-add picture "old\e[?1000h\e]7771;first\aold\a\e]7771;second\aold")
        (should (ebuttons-host-picture-outdated-p picture 1 10))
        (setf (ebuttons-host-picture-asked-at picture) (float-time))
        (ebuttons-host-picture-add picture (substring whole 0 cut))
        (ebuttons-host-picture-add picture (concat (substring whole cut) "later"))
        (should-not (ebuttons-host-picture-take picture 0))
        (should (equal (ebuttons-host-picture-take picture 1)
                       (concat "\x18\e[r\e[4l\e[m\e[?1000h\a" whole "\e]7771;second\a")))
        (should (equal (ebuttons-host-picture-take picture 1) "later"))
        (ebuttons-host-picture-free picture)))))

(ert-deftest host-a-redisplay-that-has-begun-is-finished-without-room ()
  (let ((picture (ebuttons-host-picture)) (update (host-tests--update "some text")))
    (ebuttons-host-picture-add picture (substring update 0 9))
    (should (equal (ebuttons-host-picture-take picture 1) (substring update 0 9)))
    (ebuttons-host-picture-add picture (concat (substring update 9) update "\e]7771;half"))
    (should (equal (ebuttons-host-picture-take picture 0) (substring update 9)))
    (should-not (ebuttons-host-picture-take picture 0))
    (should (equal (ebuttons-host-picture-take picture 1000) update))
    (ebuttons-host-picture-free picture)))

(ert-deftest host-output-that-waits-has-a-limit ()
  (let ((picture (ebuttons-host-picture)))
    (dotimes (count 600)
      (ebuttons-host-picture-add picture (format "%s\e]2;%d\a" (make-string 16000 ?x) count))
      (should (<= (ebuttons-host-picture-size picture) (* 4 1024 1024))))
    (should (ebuttons-host-picture-outdated-p picture 1 most-positive-fixnum))
    (ebuttons-host-picture-free picture)))

(ert-deftest host-messages-keep-the-order-of-their-lanes ()
  (let ((line (ebuttons-host-line #'ignore))
        (messages (ebuttons-host-messages))
        (large (make-string 5000 ?x)))
    (dolist (text (list "state\t(" large ")\nlatest a\t(old)\nlast\t(end)\nstate\t(small)\n"
                        "latest a\t(new)\n(plain)\n"))
      (ebuttons-host-messages-add messages ?l text))
    (ebuttons-host-messages-send messages line 0)
    (should (zerop (ebuttons-host-messages-size messages)))
    (let ((packets (host-tests--drain line)))
      (should (equal (mapcar (lambda (packet) (substring packet 4))
                             (seq-filter (lambda (packet) (eq (aref packet 0) ?l)) packets))
                     '("latest a\t(new)\n" "(plain)\n" "last\t(end)\n" "state\t(small)\n")))
      (should (eq (aref (car (last packets 3)) 0) ?p))
      (should (zerop (ebuttons-host-line-backlog line))))))

;;; host-tests.el ends here
