;;; subject.el --- What the benchmark has Emacs show  -*- lexical-binding: t -*-

;;; Commentary:

;; Each step ends by painting a colour that nothing else uses, so that
;; the benchmark can see from the pixels alone when it is done.

;;; Code:

(setq ring-bell-function #'ignore)
(blink-cursor-mode -1)
;; Otherwise xterm blinks its cursor, and a blink would pass for the echo of a letter.
(setq visible-cursor nil)

(defun bench-patch (cells)
  "Return CELLS blank cells in the signal colour."
  (propertize (make-string cells ?\s) 'face '(:background "#00ff00")))

(defun bench-flood ()
  "Show a buffer full of the signal colour."
  (switch-to-buffer (generate-new-buffer "signal"))
  (dotimes (_ 20)
    (insert (bench-patch 60) "\n")))

(defun bench-blink ()
  "Turn a patch of the signal colour on or off."
  (interactive)
  (if (> (buffer-size) 0)
      (erase-buffer)
    (insert (bench-patch 5))))

(defun bench-prose (milliseconds)
  "Show an empty buffer for typing, which works for MILLISECONDS after each key."
  (switch-to-buffer (generate-new-buffer "prose"))
  (bench-bind nil)
  (add-hook 'post-command-hook
            (lambda ()
              (let ((end (+ (float-time) (/ milliseconds 1000.0))))
                (while (< (float-time) end))))
            nil t))

(defun bench-open-source ()
  "Show a long file of Emacs's own, highlighted in advance."
  (bench-bind t)
  (find-file (locate-library "simple.el"))
  (font-lock-ensure)
  (goto-char (point-min))
  (redisplay t))

(defun bench-page ()
  "Display 200 screens one after another, and then the signal."
  (interactive)
  (dotimes (_ 200)
    (if (= (window-end) (point-max))
        (goto-char (point-min))
      (scroll-up))
    (redisplay t))
  (bench-flood))

(defun bench-flag (&rest _)
  "Fill the top window with the signal colour."
  (interactive)
  (with-current-buffer "flag"
    (dotimes (_ 4)
      (insert (bench-patch 60) "\n"))
    (set-window-start (get-buffer-window) 1)))

(defun bench-arrange (is-noise)
  "Show a flag that F8 or a quit raises, above a megabyte of text.
That is Lisp source or, with IS-NOISE, text that does not compress."
  (bench-bind nil)
  (global-set-key [f8] #'bench-flag)
  (setq command-error-function (lambda (failure &rest _) (when (eq (car failure) 'quit) (bench-flag))))
  (switch-to-buffer "flag")
  (select-window (split-window nil 6))
  (switch-to-buffer "work")
  (if is-noise
      (call-process "sh" nil t nil "-c" "head -c 740000 /dev/urandom | base64")
    (while (< (buffer-size) 1000000)
      (insert-file-contents (locate-library "simple.el")))
    (delete-region 1000001 (point-max))
    (emacs-lisp-mode))
  (goto-char (point-min)))

(defvar compilation-scroll-output)

(defun bench-build (is-noise)
  "Run a build that prints for half a minute.  IS-NOISE is as for `bench-arrange'."
  (let ((display-buffer-overriding-action '(display-buffer-same-window)))
    (setq compilation-scroll-output t)
    (compile (format "for i in $(seq 3000); do %s; sleep 0.01; done"
                     (if is-noise
                         "head -c 570 /dev/urandom | base64"
                       "for j in $(seq 10); do echo cc -O2 -Wall -c src/part$i/file$j.c -o out/part$i/file$j.o; done")))))

(defun bench-bind (commands)
  "Give the benchmark's keys their COMMANDS or, if that is nil, their usual ones."
  (global-set-key "a" (if commands #'bench-blink #'self-insert-command))
  (global-set-key [right] (if commands #'bench-blink #'right-char))
  (global-set-key "p" (if commands #'bench-page #'self-insert-command)))

(bench-bind t)

;;; subject.el ends here
