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

(defun bench-bind (commands)
  "Give the benchmark's keys their COMMANDS or, if that is nil, their usual ones."
  (global-set-key "a" (if commands #'bench-blink #'self-insert-command))
  (global-set-key [right] (if commands #'bench-blink #'right-char))
  (global-set-key "p" (if commands #'bench-page #'self-insert-command)))

(bench-bind t)

;;; subject.el ends here
