;;; ebuttons-font.el --- Let Lisp choose and zoom the window's font  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; On a terminal Emacs forgets the default face's font as soon as it is
;; set (realize_default_face in xfaces.c), so it is caught on its way.
;; A window has one size of text, which the user's latest zoom in it
;; decides.  A mode that scales its own buffer changes nothing that shows.

;;; Code:

(require 'ebuttons-link)
(require 'ebuttons-own-command)
(eval-when-compile (require 'cl-lib))

(defvar text-scale-mode)
(defvar text-scale-mode-amount)
(defvar text-scale-mode-step)

(ebuttons-link-define-slot ebuttons-font--wanted
  "The :name and :height that Lisp has asked for, and the zoom in :steps.")

(ebuttons-link-define-slot ebuttons-font--told
  "The window's latest report of its font.")

(defvar ebuttons-font--for-all nil
  "What has been asked for all frames, as in `ebuttons-font--wanted'.")

(defconst ebuttons-font--least-height 20
  "A height below this is a terminal's stand-in, or was worked out from one.")

(defun ebuttons-font--send (link)
  "Tell LINK the font that is wanted."
  (let ((wanted (ebuttons-font--wanted link)))
    (ebuttons-link-send link "font" :name (plist-get wanted :name) :height (plist-get wanted :height)
                        :percent (round (* 100 (expt (if (boundp 'text-scale-mode-step) text-scale-mode-step 1.2)
                                                     (or (plist-get wanted :steps) 0)))))))

(defun ebuttons-font--merge (wanted attributes)
  "Return a copy of WANTED that follows ATTRIBUTES of the default face."
  (let ((font (plist-get attributes :font))
        (family (plist-get attributes :family))
        (height (plist-get attributes :height))
        (result (copy-sequence wanted)))
    (when (fontp font)
      (let ((name (font-get font :family)) (size (font-get font :size)))
        (setq font (concat (and name (format "%s" name))
                           (and size (format (if (floatp size) ":size=%s" ":pixelsize=%s") size))))))
    (when (and (stringp font) (not (member font '("" "tty"))))
      (setq result (plist-put result :name (substring-no-properties font)))
      ;; A name without a size keeps the one that there is.
      (when (string-match-p "[-= ][0-9]" font)
        (setq result (plist-put result :height nil))))
    (when (and (stringp family) (not (equal family "default")))
      (setq result (plist-put result :name (substring-no-properties family))))
    (when (and (integerp height) (>= height ebuttons-font--least-height))
      (setq result (plist-put result :height height)))
    result))

(defun ebuttons-font-set (link attributes &optional is-initial)
  "Have the window of LINK follow ATTRIBUTES of the default face.
IS-INITIAL means that they yield to earlier calls."
  (let* ((before (ebuttons-font--wanted link))
         (wanted (ebuttons-font--merge before attributes)))
    (unless (or (equal wanted before) (and is-initial (plist-get before :name)))
      (when (and is-initial (plist-get before :height))
        (setq wanted (plist-put wanted :height (plist-get before :height))))
      (setf (ebuttons-font--wanted link) wanted)
      (ebuttons-font--send link))))

(defun ebuttons-font-inherit (link parent)
  "Give LINK, which has yet to connect, the font that PARENT has."
  (setf (ebuttons-font--wanted link) (copy-sequence (ebuttons-font--wanted parent))))

(defun ebuttons-font--links (frame)
  "Return the links of the windows that FRAME stands for, as for a face."
  (cond ((framep frame) (delq nil (list (ebuttons-link-filled-by frame))))
        ((not (eq frame t))
         (delq nil (mapcar (lambda (link) (and (ebuttons-link-terminal link) link)) ebuttons-link-all)))))

(defun ebuttons-font--set-attribute (original face frame &rest attributes)
  "Call ORIGINAL with FACE, FRAME and ATTRIBUTES, and have the windows follow."
  (prog1 (apply original face frame attributes)
    (when (eq face 'default)
      (unless (framep frame)
        (setq ebuttons-font--for-all (ebuttons-font--merge ebuttons-font--for-all attributes)))
      (dolist (link (ebuttons-font--links frame))
        (ebuttons-font-set link attributes)))))

(defun ebuttons-font--attribute (original face attribute &optional frame inherit)
  "Return the ATTRIBUTE of FACE on FRAME, which for a font only the window knows.
Otherwise call ORIGINAL, with INHERIT."
  (let ((link (and (eq face 'default) (memq attribute '(:height :family)) (not (eq frame t))
                   (ebuttons-link-of frame))))
    (or (and link (eq attribute :height) (plist-get (ebuttons-font--wanted link) :height))
        (and link (plist-get (ebuttons-font--told link) attribute))
        (funcall original face attribute frame inherit))))

(defun ebuttons-font--set-frame-font (original font &optional keep-size frames &rest more)
  "Give FONT to the windows of FRAMES.  Call ORIGINAL with it, KEEP-SIZE and MORE."
  (interactive (lambda (spec)
                 (if (ebuttons-link-of)
                     (list (read-string "Font name: ") current-prefix-arg nil)
                   (advice-eval-interactive-spec spec))))
  (when (eq frames t)
    (setq ebuttons-font--for-all (ebuttons-font--merge ebuttons-font--for-all (list :font font))))
  (dolist (link (if (eq frames t)
                    (ebuttons-font--links nil)
                  (mapcan #'ebuttons-font--links (or frames (list (selected-frame))))))
    (ebuttons-font-set link (list :font font)))
  (apply original font keep-size frames more))

;;;; Zoom

(defun ebuttons-font--zoomed-link ()
  "Return the link of the selected frame, if it is the user who zooms."
  (and (ebuttons-link-of) (eq (current-buffer) (window-buffer))
       (ebuttons-own-command-p 'text-scale-mode)
       (ebuttons-link-of)))

(defun ebuttons-font--increase (original amount)
  "Have ORIGINAL zoom by AMOUNT, from the size that the window has."
  (let ((link (ebuttons-font--zoomed-link)))
    (when link
      (setq text-scale-mode-amount (or (plist-get (ebuttons-font--wanted link) :steps) 0)
            text-scale-mode (/= text-scale-mode-amount 0))))
  (funcall original amount))

(defun ebuttons-font--scaled (original &rest arguments)
  "Call ORIGINAL with ARGUMENTS, and zoom the window as the buffer now is."
  (prog1 (apply original arguments)
    (let ((link (ebuttons-font--zoomed-link)))
      (when link
        (setf (ebuttons-font--wanted link)
              (plist-put (ebuttons-font--wanted link) :steps (if text-scale-mode text-scale-mode-amount 0)))
        (ebuttons-font--send link)))))

(defun ebuttons-font--fewest-steps (original)
  "Return how far text can shrink.  ORIGINAL takes a cell for one pixel."
  (cond ((ebuttons-font--zoomed-link) (log 0.25 text-scale-mode-step))
        ;; A mode must not fail where a graphical frame would let it go on.
        ((ebuttons-link-of) (log 0.05 text-scale-mode-step))
        (t (funcall original))))

(defun ebuttons-font--most-steps (original)
  "Return how far text can grow.  ORIGINAL takes a cell for one pixel."
  (if (ebuttons-link-of) (log 8 text-scale-mode-step) (funcall original)))

(defun ebuttons-font--as-graphical (original &rest arguments)
  "Call ORIGINAL with ARGUMENTS, and have it take a window of ours for graphical."
  (if (ebuttons-link-of)
      (cl-letf (((symbol-function 'display-graphic-p) #'always))
        (apply original arguments))
    (apply original arguments)))

(defun ebuttons-font--greet (link)
  "Tell LINK, which has just connected, of any font that Lisp has asked for."
  (when (and (ebuttons-link-terminal link)
             (or (ebuttons-font--wanted link)
                 (setf (ebuttons-font--wanted link) (copy-sequence ebuttons-font--for-all))))
    (ebuttons-font--send link)))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-font--greet)
(ebuttons-link-on "font-in-use" (lambda (link message) (setf (ebuttons-font--told link) message)) t)

(provide 'ebuttons-font)

;;; ebuttons-font.el ends here
