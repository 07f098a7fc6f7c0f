;;; ebuttons-remote-files.el --- This machine's files, for a window on another  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The window calls these over the link: see src/remote/remote-files.ts.

;;; Code:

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

(defun ebuttons-remote-files-place-for (name)
  "Return where a dropped file called NAME is to go: in a new, private folder."
  (concat (make-temp-file "ebuttons-drop-" t) "/" name))

(defun ebuttons-remote-files-append (file base64)
  "Add the bytes that BASE64 stands for to FILE."
  (let ((file-name-handler-alist nil)
        (coding-system-for-write 'binary)
        (create-lockfiles nil)
        (write-region-inhibit-fsync t))
    (write-region (base64-decode-string base64) nil file t 'silent)))

(provide 'ebuttons-remote-files)

;;; ebuttons-remote-files.el ends here
