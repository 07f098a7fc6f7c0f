;;; ebuttons-text.el --- Whole clusters and exact colours in an ebuttons window  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; On a terminal, `produce_composite_glyph' in term.c gives each cluster of
;; a composition one cell, however wide it is, so a wide one bends its row.
;; Here a wide cluster is made into two of one cell each.  Markers, which
;; src/terminal/clusters.ts also knows, tell the window what belongs together.

;;; Code:

(require 'ebuttons-link)

(defconst ebuttons-text--head #xfdd0
  "The marker that starts a cell whose picture is two cells wide.")

(defconst ebuttons-text--tail #xfdd1
  "The marker for the other of those two cells.")

(defconst ebuttons-text--join #xe0001
  "The marker that puts the next character in the same cell, whatever its width.")

(defvar ebuttons-text-coding-system 'utf-8-unix
  "The name of UTF-8 that the terminals in ebuttons windows use.")

(defvar ebuttons-text--colors nil
  "X's colours, in the form of `tty-defined-color-alist', once they are needed.")

(defun ebuttons-text--width (char)
  "Return the number of cells that CHAR takes, display tables aside."
  (aref char-width-table char))

(defun ebuttons-text--joins-p (char cluster)
  "Return non-nil if CHAR belongs to CLUSTER.
That is a list of the characters before it, last first."
  (let ((previous (car cluster)))
    (or (zerop (ebuttons-text--width char))
        (<= #x1f3fb char #x1f3ff)
        (and (> (ebuttons-text--width char) 1) (aref (char-category-set char) ?^))
        (and (eq previous #x200d) (or (<= #x2190 char #x2bff) (<= #x1f000 char #x1faff)))
        (and (<= #x1f1e6 char #x1f1ff) (<= #x1f1e6 previous #x1f1ff) (not (cdr cluster))))))

(defun ebuttons-text--clusters (chars)
  "Split the list CHARS into the lists that are each drawn as one picture."
  (let (clusters)
    (dolist (char chars (nreverse (mapcar #'nreverse clusters)))
      (if (and clusters (ebuttons-text--joins-p char (car clusters)))
          (push char (car clusters))
        (push (list char) clusters)))))

(defun ebuttons-text--glyph (from to char width)
  "Return a glyph for CHAR, in WIDTH cells, for the characters FROM to TO."
  (vector from to char char width 0 width 1 0 nil))

(defun ebuttons-text--glyphs (cluster from)
  "Return the glyphs for CLUSTER, whose first character has the index FROM."
  (let* ((to (+ from (length cluster) -1))
         (widths (mapcar #'ebuttons-text--width cluster))
         (is-wide (and (cdr cluster) (> (apply #'+ widths) 1)))
         (lead (cond (is-wide ebuttons-text--head)
                     ((eq (car widths) 1) (pop cluster))
                     (t ?\s)))
         (own-to (if is-wide from to))
         (glyphs (list (ebuttons-text--glyph from own-to lead 1))))
    ;; Redisplay takes a cluster's extent from its first and last glyphs, but keeps point out
    ;; of the range of any glyph.  The inner glyphs cover the characters of both halves, so
    ;; point never stops between the two.
    (dolist (char cluster)
      (unless (zerop (ebuttons-text--width char))
        (push (ebuttons-text--glyph from to ebuttons-text--join 0) glyphs))
      (unless (eq char ebuttons-text--join)
        (push (ebuttons-text--glyph from to char 0) glyphs)))
    (when is-wide
      (aset (car glyphs) 1 own-to)
      (push (ebuttons-text--glyph (1+ from) to ebuttons-text--tail 1) glyphs))
    (nreverse glyphs)))

(defun ebuttons-text--compose (gstring)
  "Return GSTRING in clusters of one cell each, or nil to leave it uncomposed."
  (let* ((header (lgstring-header gstring))
         (clusters (ebuttons-text--clusters (cdr (append header nil))))
         (from 0)
         glyphs)
    ;; One character cannot be made into two clusters, but by itself a wide one comes out right.
    (unless (and (not (cdar clusters)) (> (ebuttons-text--width (caar clusters)) 1))
      (dolist (cluster clusters)
        (push (ebuttons-text--glyphs cluster from) glyphs)
        (setq from (+ from (length cluster))))
      (vconcat (list header nil) (apply #'nconc (nreverse glyphs))))))

(defun ebuttons-text--auto-compose (original function from to font string &rest rest)
  "Compose the characters FROM to TO of STRING, or of the buffer.
If FONT is not a frame of ours, call ORIGINAL with FUNCTION, those, and REST."
  (if (not (and (framep font) (ebuttons-link-of font)))
      (apply original function from to font string rest)
    (let ((gstring (composition-get-gstring from to font string)))
      (if (lgstring-shaped-p gstring) gstring (ebuttons-text--compose gstring)))))

(defun ebuttons-text--keep-apart (_frame-or-link)
  "If there are other text terminals, keep their compositions apart from ours.
Emacs caches compositions by the name of the terminal's coding system."
  (let (ours has-others)
    (dolist (terminal (terminal-list))
      (cond ((ebuttons-link-of terminal) (push terminal ours))
            ((tty-type terminal) (setq has-others t))))
    (when (and ours has-others (eq ebuttons-text-coding-system 'utf-8-unix))
      (define-coding-system-alias 'ebuttons-utf-8 'utf-8-unix)
      (setq ebuttons-text-coding-system 'ebuttons-utf-8)
      (clear-composition-cache))
    (dolist (terminal (and has-others ours))
      (set-terminal-coding-system ebuttons-text-coding-system terminal))))

(defun ebuttons-text--color-alist (original &optional frame)
  "Return the colours of FRAME by their exact values.
On other terminals, ask ORIGINAL.  Emacs has one list for all text
terminals, with numbers from their palettes."
  (if (not (and (not (stringp frame)) (ebuttons-link-of frame)))
      (funcall original frame)
    (or ebuttons-text--colors
        (setq ebuttons-text--colors
              (mapcar (lambda (color)
                        (pcase-let ((`(,name ,red ,green ,blue) color))
                          (list name (logior (ash (ash red -8) 16) (logand green #xff00) (ash blue -8))
                                red green blue)))
                      color-name-rgb-alist)))))

(defun ebuttons-text--greet (link)
  "Have a daemon colour again the faces that it made before it had LINK."
  (when (and (daemonp) (ebuttons-link-terminal link))
    (clear-face-cache)))

(add-hook 'ebuttons-link-connect-functions #'ebuttons-text--greet)
(add-hook 'ebuttons-link-connect-functions #'ebuttons-text--keep-apart)
(add-hook 'after-make-frame-functions #'ebuttons-text--keep-apart)

(provide 'ebuttons-text)

;;; ebuttons-text.el ends here
