;;; ebuttons-project.el --- The project's folder and its last build  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The default panel asks for these at every pause, from the start.  So
;; they load no library, start no process and add no hook.  project.el
;; would do the first, and some of its back ends the second.

;;; Code:

(defcustom ebuttons-project-markers '(".git" ".hg" ".jj" ".svn" ".project" ".projectile")
  "Names of which one marks the top folder of a project."
  :type '(repeat string)
  :group 'ebuttons)

(defvar-local ebuttons-project--found nil
  "The `default-directory' that was last looked at, and its project's folder.")

(defvar ebuttons-project--plain-folders nil
  "The folders that have stood in for a project.")

(defvar ebuttons-project--compilation nil
  "The buffer of the last compilation that was seen.")

(defun ebuttons-project--marked-p (folder)
  "Return non-nil if FOLDER is the top of a project."
  (let ((markers ebuttons-project-markers))
    (while (and markers (not (file-exists-p (expand-file-name (car markers) folder))))
      (pop markers))
    markers))

(defun ebuttons-project--plain-folder (folder)
  "Return the folder to show for FOLDER, which is in no project.
One that was shown before is kept, so that opening a file from a tree does
not make that file's folder the top."
  (let ((known ebuttons-project--plain-folders))
    (while (and known (not (string-prefix-p (car known) folder)))
      (pop known))
    (car (or known (push folder ebuttons-project--plain-folders)))))

;;;###autoload
(defun ebuttons-project-folder ()
  "Return the top folder of this buffer's project, or else a folder that it is in.
That is nil through TRAMP, where Emacs would have to wait for the answer."
  (unless (equal default-directory (car ebuttons-project--found))
    (setq ebuttons-project--found
          (cons default-directory
                (when (and (stringp default-directory) (not (file-remote-p default-directory)))
                  (let* ((folder (file-name-as-directory (expand-file-name default-directory)))
                         (top (locate-dominating-file folder #'ebuttons-project--marked-p)))
                    (if top (expand-file-name top) (ebuttons-project--plain-folder folder)))))))
  (cdr ebuttons-project--found))

(defun ebuttons-project--compilation-p (buffer)
  "Return non-nil if BUFFER is that of a compilation, and not of a search."
  (and (buffer-live-p buffer)
       (local-variable-p 'compilation-arguments buffer)
       ;; Grep and its relatives give their matches a face of their own.
       (not (local-variable-p 'compilation-error-face buffer))))

(defun ebuttons-project-compilation ()
  "Return the buffer of the last compilation, if there is one."
  (setq ebuttons-project--compilation
        (cond ((ebuttons-project--compilation-p next-error-last-buffer) next-error-last-buffer)
              ((ebuttons-project--compilation-p ebuttons-project--compilation)
               ebuttons-project--compilation)
              ((ebuttons-project--compilation-p (get-buffer "*compilation*"))
               (get-buffer "*compilation*")))))

;;;###autoload
(defun ebuttons-compilation-state (&optional words)
  "Return \"running\", \"passed\" or \"failed\" for the last compilation, or nil.
With WORDS, a list of strings or of vectors of characters, return nil unless
those were its command."
  (let ((buffer (ebuttons-project-compilation)))
    (when (and buffer
               (or (not words)
                   (equal (car (buffer-local-value 'compilation-arguments buffer))
                          (mapconcat (lambda (word) (shell-quote-argument (concat word))) words " "))))
      ;; `compilation-handle-exit' (Emacs 28 to 31) keeps the exit status only as this face.
      (let ((status (car-safe (buffer-local-value 'mode-line-process buffer))))
        (pcase (and (stringp status) (get-text-property 0 'face status))
          ('compilation-mode-line-exit "passed")
          ('compilation-mode-line-fail "failed")
          (_ (and (get-buffer-process buffer) "running")))))))

;;;###autoload
(defun ebuttons-compilation-color (&optional words)
  "Return the colour for the `ebuttons-compilation-state' of WORDS."
  (pcase (ebuttons-compilation-state words)
    ("running" "accent")
    ("passed" "success")
    ("failed" "error")))

(provide 'ebuttons-project)

;;; ebuttons-project.el ends here
