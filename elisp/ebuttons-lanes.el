;;; ebuttons-lanes.el --- Which messages may wait on a narrow line  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A message to a window on another machine may have the name of a lane
;; and a tab ahead of it.  If it is large, the holder then sends it in
;; pieces, behind the picture.  The messages of one lane keep their
;; order.  In a lane whose name starts with "latest", each replaces those
;; that have not arrived.  The lane "last" waits for all the others.
;; src/remote/remote-link.ts knows these names too.

;;; Code:

(defun ebuttons-lanes-of (type properties)
  "Return the lane for a message of TYPE with PROPERTIES, or nil for none."
  (pcase type
    ((or "state" "settled") "state")
    ("reply" (format "reply %d" (plist-get properties :id)))
    ("exec-ended" (format "job %d" (plist-get properties :job)))
    ("level" (format "latest level %d" (plist-get properties :number)))
    ((or "scroll-bars" "frame") (concat "latest " type))
    ((and (or "set-selection" "selection-text")
          (guard (string-match-p "\\`[A-Z]+\\'" (plist-get properties :name))))
     (concat (if (equal type "set-selection") "latest claim " "latest text ") (plist-get properties :name)))
    ;; The window closes on this, and a copy may still be on its way there.
    ("frame-deleted" "last")))

(provide 'ebuttons-lanes)

;;; ebuttons-lanes.el ends here
