;;; ebuttons-download.el --- Send files to the window's machine  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The command only names the files.  The window asks the user, and then
;; fetches them piece by piece: see src/remote/downloads.ts.

;;; Code:

(require 'ebuttons-link)
(require 'ebuttons-remote-files)

(declare-function dired-get-filename "dired")
(declare-function dired-get-marked-files "dired")

(defconst ebuttons-download--tail 4096
  "By so many bytes at its old end, a file is known to have only grown.")

(defun ebuttons-download--bytes (file from to)
  "Return the bytes of FILE between the offsets FROM and TO."
  (let ((file-name-handler-alist nil) (last-coding-system-used nil))
    (with-temp-buffer
      (set-buffer-multibyte nil)
      (insert-file-contents-literally file nil from to)
      (buffer-string))))

(defun ebuttons-download--digest (file size)
  "Return a digest of the bytes of FILE just before the offset SIZE."
  (md5 (ebuttons-download--bytes file (max 0 (- size ebuttons-download--tail)) size)))

(defun ebuttons-download--state (file)
  "Return the size of FILE and, as text, the time of its last change."
  (let* ((file-name-handler-alist nil)
         (attributes (or (file-attributes file) (error "It has gone"))))
    (list (file-attribute-size attributes)
          (format-time-string "%s.%N" (file-attribute-modification-time attributes)))))

(defun ebuttons-download--describe (name)
  "Return what the window needs to know of the file NAME, or signal why not."
  (let ((file (if (file-remote-p (expand-file-name name))
                  (user-error "%s is on yet another machine" name)
                (file-name-unquote (file-truename name))))
        (file-name-handler-alist nil))
    (cond ((not (file-exists-p file)) (user-error "There is no file %s" name))
          ((file-directory-p file) (user-error "%s is a folder; download an archive of it" name))
          ((not (file-regular-p file)) (user-error "%s is not an ordinary file" name))
          ((not (file-readable-p file)) (user-error "You may not read %s" name)))
    (pcase-let ((`(,size ,time) (ebuttons-download--state file)))
      (list :name (substring-no-properties (file-name-nondirectory name)) :size size
            :source (format "%s %d %s %s" (ebuttons-remote-files-pack file) size time
                            (ebuttons-download--digest file size))))))

(defun ebuttons-download-read (source offset count)
  "Return COUNT bytes from OFFSET on, in base 64, of the file that SOURCE names.
A file that has only grown, as a log does, is read as it was."
  (pcase-let* ((`(,name ,digits ,time ,digest) (split-string source))
               (size (string-to-number digits))
               (file (ebuttons-remote-files-unpack name))
               (bytes (ebuttons-download--bytes file offset (+ offset count)))
               (state (ebuttons-download--state file)))
    (unless (or (equal state (list size time))
                (and (> (car state) size) (equal digest (ebuttons-download--digest file size))))
      (error "It has changed meanwhile"))
    (base64-encode-string bytes t)))

(defun ebuttons-download--choose ()
  "Return the file or the files that the user means to download."
  (ebuttons-link-require-remote)
  (let ((file (buffer-file-name (buffer-base-buffer))))
    (cond ((and (derived-mode-p 'dired-mode) (not current-prefix-arg))
           (dired-get-marked-files nil nil nil nil t))
          ((or current-prefix-arg (not file)) (read-file-name "Download file: " nil nil t))
          (t (when (and (buffer-modified-p) (y-or-n-p (format "Save %s first? " (buffer-name))))
               (save-buffer))
             file))))

(defun ebuttons-download (file)
  "Save FILE in the Downloads folder of the machine that you sit at.
FILE may be a list of files.  The window asks first, and replaces nothing.

Interactively, it is the buffer's file, or the marked files in Dired.
With a prefix argument, or in any other buffer, ask for the file."
  (interactive (list (ebuttons-download--choose)))
  (ebuttons-link-send (ebuttons-link-require-remote) "download"
                      :files (vconcat (mapcar #'ebuttons-download--describe
                                              (if (listp file) file (list file))))))

(defun ebuttons-download-at-mouse (click)
  "Download the file at CLICK in Dired or, if it is marked, all the marked files."
  (interactive "e")
  (mouse-set-point click)
  (let ((file (dired-get-filename)) (marked (dired-get-marked-files)))
    (ebuttons-download (if (member file marked) marked file))))

(defun ebuttons-download--context-menu (menu click)
  "Add an entry to MENU, if CLICK is on a file's name in Dired."
  (when (and (ebuttons-link-remote-p) (mouse-posn-property (event-start click) 'dired-filename))
    (define-key-after menu [ebuttons-download]
      '(menu-item "Download..." ebuttons-download-at-mouse
                  :help "Save this file, or the marked ones, in your Downloads folder")
      'Find\ in\ Other\ Window))
  menu)

(defun ebuttons-download--join-dired ()
  "Add to the context menu of the current buffer, if it is one of Dired."
  (when (derived-mode-p 'dired-mode)
    ;; Just after `dired-context-menu', which has the depth 5.
    (add-hook 'context-menu-functions #'ebuttons-download--context-menu 6 t)))

(add-hook 'dired-mode-hook #'ebuttons-download--join-dired)
(dolist (buffer (buffer-list))
  (with-current-buffer buffer (ebuttons-download--join-dired)))

(define-key-after menu-bar-file-menu [ebuttons-download]
  '(menu-item "Download..." ebuttons-download
              :visible (ebuttons-link-remote-p menu-updating-frame)
              :help "Save this file, or the marked ones, in your Downloads folder")
  'write-file)

(provide 'ebuttons-download)

;;; ebuttons-download.el ends here
