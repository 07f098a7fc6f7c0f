;;; ebuttons-remote-web.el --- Links and ports, for a window on another machine  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; These only ask.  The window asks the user in turn, and a port's bytes
;; go through the holder: see src/remote/remote-web.ts.

;;; Code:

(require 'ebuttons-link)

(defun ebuttons-remote-web--heed (answer)
  "Signal the refusal in the window's ANSWER, if it is one."
  (when (plist-get answer :error)
    (user-error "%s" (plist-get answer :error))))

(defun ebuttons-remote-web-browse (original url &rest arguments)
  "Offer a web address, URL, to the user's own machine.
For any other, call ORIGINAL with URL and ARGUMENTS."
  (if (and (ebuttons-link-remote-p) (string-match-p "\\`https?:" (downcase url)))
      (ebuttons-remote-web--heed
       (ebuttons-link-ask (ebuttons-link-require-remote) "open-link" :url (substring-no-properties url)))
    (apply original url arguments)))

(defun ebuttons-forward-port (port)
  "Bring PORT of this machine's loopback to that of the window's machine.
It keeps its number if that is free there.  The window asks first."
  (interactive "nForward port: ")
  (unless (and (integerp port) (<= 1 port 65535))
    (user-error "A port is a number from 1 to 65535"))
  (ebuttons-remote-web--heed (ebuttons-link-ask (ebuttons-link-require-remote) "forward-port" :port port)))

(defun ebuttons-list-ports ()
  "Have the window show the ports that are forwarded, and offer to close them."
  (interactive)
  (ebuttons-remote-web--heed (ebuttons-link-ask (ebuttons-link-require-remote) "list-ports")))

(provide 'ebuttons-remote-web)

;;; ebuttons-remote-web.el ends here
