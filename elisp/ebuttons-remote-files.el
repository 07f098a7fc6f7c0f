;;; ebuttons-remote-files.el --- This machine's files, for a window on another  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window calls these over the link, to list a folder and to copy a
;; dropped file here: see src/remote/remote-files.ts and uploads.ts.  A
;; copy is a hidden draft until it is whole.  Any of its calls may come
;; twice, if the link has broken.

;;; Code:

(require 'ebuttons-link)
(require 'ebuttons-request)

(declare-function dired-current-directory "dired")
(declare-function dired-relist-file "dired-aux")
(declare-function dired-remove-file "dired")

(defconst ebuttons-remote-files--most-files 2000
  "How many of a folder's files a menu shows.")

(defconst ebuttons-remote-files--most-names 20000
  "A folder is not read beyond this many names.")

(defconst ebuttons-remote-files--visible "\\`[^.]"
  "Matches the names that menus show.")

(defun ebuttons-remote-files--describe (name folder)
  "Return what a menu needs to know of the file NAME in FOLDER."
  (let* ((path (concat folder name))
         (is-folder (file-directory-p path)))
    (list :name name :path path :isFolder is-folder
          :canOpen (if is-folder
                       (and (ignore-error file-error (directory-files path nil ebuttons-remote-files--visible t 1)) t)
                     (and (file-regular-p path) (file-readable-p path))))))

(defun ebuttons-remote-files-list (name)
  "Return the files of the folder NAME in alphabetical order, for a menu."
  (condition-case failure
      (let* ((file-name-handler-alist nil)
             (folder (file-name-as-directory (expand-file-name name "~")))
             (names (sort (directory-files folder nil ebuttons-remote-files--visible t
                                           ebuttons-remote-files--most-names)
                          (lambda (a b) (string< (downcase a) (downcase b)))))
             (more (- (length names) ebuttons-remote-files--most-files)))
        (list :files (vconcat (mapcar (lambda (name) (ebuttons-remote-files--describe name folder))
                                      (butlast names more)))
              :remark (and (> more 0)
                           (format (if (length= names ebuttons-remote-files--most-names) "%d or more" "%d more")
                                   more))))
    (file-error (list :files [] :remark (nth 2 failure)))))

(defun ebuttons-remote-files-pack (file)
  "Return the name FILE in a form that crosses the link, be it UTF-8 or not."
  (base64-encode-string (encode-coding-string file 'utf-8-emacs-unix) t))

(defun ebuttons-remote-files-unpack (packed)
  "Return the name that `ebuttons-remote-files-pack' made PACKED of."
  (decode-coding-string (base64-decode-string packed) 'utf-8-emacs-unix))

(defun ebuttons-remote-files-folder-at (column row)
  "Return Dired's folder at COLUMN and ROW, packed, or nil if Dired is not there."
  (let* ((position (posn-at-x-y column (max row 0) (ebuttons-link-frame ebuttons-request-link) t))
         (window (posn-window position)))
    (when (windowp window)
      (with-current-buffer (window-buffer window)
        (when (derived-mode-p 'dired-mode)
          (let ((folder (save-excursion
                          (goto-char (or (posn-point position) (window-point window)))
                          (expand-file-name (dired-current-directory)))))
            (when (file-remote-p folder)
              (error "That folder is on yet another machine"))
            (ebuttons-remote-files-pack (file-name-unquote folder))))))))

(ebuttons-link-define-slot ebuttons-remote-files--copies
  "Alist of the numbers of the copies that are under way, and property lists.
These have the :draft, the :file that it is to be, whether its folder is
:temporary, and whether it is :whole.")

(defun ebuttons-remote-files--copy (id)
  "Return the properties of the copy with the number ID."
  (or (alist-get id (ebuttons-remote-files--copies ebuttons-request-link))
      (error "The copy has been given up")))

(defun ebuttons-remote-files-begin (id name folder)
  "Begin the copy ID of a file called NAME, and return t if that name is taken.
It goes to the packed FOLDER, or else to a new, private one."
  (ebuttons-remote-files-forget id)
  (let* ((file-name-handler-alist nil)
         (place (if folder
                    (ebuttons-remote-files-unpack folder)
                  (file-name-as-directory (make-temp-file "ebuttons-drop-" t))))
         (file (concat place name)))
    (unless (file-writable-p place)
      (error "You may not write in %s" place))
    (push (list id :draft (make-temp-file (concat place ".ebuttons-") nil ".part")
                :file file :temporary (not folder) :whole nil)
          (ebuttons-remote-files--copies ebuttons-request-link))
    (add-hook 'kill-emacs-hook #'ebuttons-remote-files--forget-all)
    (file-regular-p file)))

(defun ebuttons-remote-files-write (id offset base64)
  "In the copy ID, write at OFFSET the bytes that BASE64 stands for."
  (let ((draft (plist-get (ebuttons-remote-files--copy id) :draft))
        (file-name-handler-alist nil)
        (coding-system-for-write 'binary)
        (last-coding-system-used nil)
        (create-lockfiles nil)
        (write-region-inhibit-fsync t))
    ;; Writing would make it anew, with a hole in place of the earlier pieces.
    (unless (file-exists-p draft)
      (error "The unfinished copy has been removed"))
    (write-region (base64-decode-string base64) nil draft offset 'silent)))

(defun ebuttons-remote-files--rename (draft file replace)
  "Rename DRAFT to FILE or, unless REPLACE, to a free name like it.  Return that."
  (let ((end (or (string-match "[^/]\\(\\.tar\\)?\\.[^./ ]+\\'" file) (1- (length file))))
        (number 1)
        (name file))
    (while (condition-case nil (progn (rename-file draft name replace) nil)
             (file-already-exists t))
      (setq number (1+ number)
            name (format "%s (%d)%s" (substring file 0 (1+ end)) number (substring file (1+ end)))))
    name))

(defun ebuttons-remote-files--show-in-dired (draft file)
  "Have Dired no longer list DRAFT, and list FILE if that is not nil."
  (when (featurep 'dired)
    (require 'dired-aux)
    (with-demoted-errors "Dired is not up to date: %S"
      (dired-remove-file draft)
      (when file (dired-relist-file file)))))

(defun ebuttons-remote-files-finish (id modes replace)
  "Give the copy ID its name, and return that.  MODES are the original's.
Only if REPLACE is non-nil does it take the place of another file."
  (let ((copy (ebuttons-remote-files--copy id)))
    (unless (plist-get copy :whole)
      (let ((draft (plist-get copy :draft)) (file (plist-get copy :file)))
        (let ((file-name-handler-alist nil))
          ;; Some file systems have no modes.
          (ignore-error file-error
            (set-file-modes draft (or (and replace (file-modes file))
                                      (logand (logior modes #o600) (default-file-modes)))))
          (plist-put copy :file (ebuttons-remote-files--rename draft file replace)))
        (plist-put copy :whole t)
        (ebuttons-remote-files--show-in-dired draft (plist-get copy :file))))
    (plist-get copy :file)))

(defun ebuttons-remote-files-forget (id &optional link)
  "Forget the copy ID of LINK, and remove what there is of it unless it is whole."
  (let* ((link (or link ebuttons-request-link))
         (copy (alist-get id (ebuttons-remote-files--copies link)))
         (draft (plist-get copy :draft)))
    (setf (ebuttons-remote-files--copies link) (assq-delete-all id (ebuttons-remote-files--copies link)))
    (when (and copy (not (plist-get copy :whole)))
      (let ((file-name-handler-alist nil))
        (ignore-error file-error
          (delete-file draft)
          (when (plist-get copy :temporary)
            (delete-directory (file-name-directory draft)))))
      (ebuttons-remote-files--show-in-dired draft nil))))

(defun ebuttons-remote-files--forget-all (&optional link)
  "Give up the copies of LINK, or of all links."
  (dolist (link (if link (list link) ebuttons-link-all))
    (dolist (id (mapcar #'car (ebuttons-remote-files--copies link)))
      (ebuttons-remote-files-forget id link))))

(add-hook 'ebuttons-link-close-functions #'ebuttons-remote-files--forget-all)

(provide 'ebuttons-remote-files)

;;; ebuttons-remote-files.el ends here
