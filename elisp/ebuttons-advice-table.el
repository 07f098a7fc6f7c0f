;;; ebuttons-advice-table.el --- Every function that ebuttons advises, and why  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Emacs has no way for a terminal to say that it can do what a window
;; system does, so these functions are advised.  All advice is `:around',
;; and calls the original for a frame that is not in a window of ours.
;; A reason holds for every Emacs from 28 on, unless it names a version.

;;; Code:

(defconst ebuttons-advice-table
  '((terminal
     ;; In force while any window is open.

     ;; They say no for a terminal, and Emacs then leaves the mouse, the
     ;; clipboard or keys such as <backspace> unused.
     (display-mouse-p . ebuttons-terminal--has-it)
     (display-selections-p . ebuttons-terminal--has-it)
     (display-symbol-keys-p . ebuttons-terminal--has-it)
     ;; They would stop the process, and there is no shell to go back to.
     (suspend-frame . ebuttons-terminal--suspend)
     (iconify-or-deiconify-frame . ebuttons-terminal--suspend)
     ;; On a terminal they only choose which frame is drawn.
     (raise-frame . ebuttons-terminal--raise)
     (select-frame-set-input-focus . ebuttons-terminal--to-front)
     ;; A third C-g is sent as the signal of `debug-on-event'.
     (debug . ebuttons-quit-instead-of-debugging)

     ;; realize_default_face in xfaces.c forgets a terminal's font at once.
     (set-face-attribute . ebuttons-font--set-attribute)
     (face-attribute . ebuttons-font--attribute)
     (set-frame-font . ebuttons-font--set-frame-font)
     ;; A terminal has one size of text, so the window has to zoom.
     (text-scale-increase . ebuttons-font--increase)
     (text-scale-mode . ebuttons-font--scaled)
     ;; From Emacs 29 on.  It does nothing unless `display-graphic-p'.
     (global-text-scale-adjust . ebuttons-font--as-graphical)
     ;; They work out the limits of a zoom from cells of one pixel.
     (text-scale-min-amount . ebuttons-font--fewest-steps)
     (text-scale-max-amount . ebuttons-font--most-steps)

     ;; They would change Emacs's idea of the frame, and not the window.
     (modify-frame-parameters . ebuttons-geometry--modify)
     (set-frame-size . ebuttons-geometry--set-size)
     (set-frame-width . ebuttons-geometry--set-width)
     (set-frame-height . ebuttons-geometry--set-height)
     (set-frame-position . ebuttons-geometry--set-position)
     (iconify-frame . ebuttons-geometry--iconify)
     ;; It is natively compiled, and calls the first of those past its advice.
     (set-frame-parameter . ebuttons-geometry--set-parameter)
     ;; It applies `initial-frame-alist' with no regard for our command line.
     (frame-notice-user-settings . ebuttons-geometry--notice-settings)
     ;; desktop.el restores frames only on a graphical display.
     (desktop-restoring-frameset-p . ebuttons-geometry--restoring-p)
     ;; It takes the terminal for the screen, and shrinks frames to fit that.
     (frameset--restore-frame . ebuttons-geometry--restore)

     ;; They separate tabs with | and close them with x, unless `window-system'.
     (tab-bar-make-keymap-1 . ebuttons-decorations--tab-bar)
     (tab-line-format-template . ebuttons-decorations--tab-line)

     ;; produce_composite_glyph in term.c gives a wide cluster one cell.
     (auto-compose-chars . ebuttons-text--auto-compose)
     ;; All terminals share one list of colours, which a daemon's others set.
     (tty-color-alist . ebuttons-text--color-alist))

    (popups
     ;; In force from the end of the init file on.

     ;; They would draw a menu with characters.
     (menu-bar-open . ebuttons-popup-hooks--bar)
     (popup-menu . ebuttons-popup-hooks--run-menu)
     (x-popup-menu . ebuttons-popup-hooks--x-menu)
     (x-popup-dialog . ebuttons-popup-hooks--dialog)
     ;; They use a dialog only under a window system.
     (y-or-n-p . ebuttons-popup-hooks--yes-or-no)
     (yes-or-no-p . ebuttons-popup-hooks--yes-or-no)
     (message-box . ebuttons-popup-hooks--message)
     (message-or-box . ebuttons-popup-hooks--message-or-box)
     ;; It has no dialog anywhere, and a clicked button's question needs one.
     (read-char-choice . ebuttons-popup-hooks--char-choice)
     ;; They would use the echo area.
     (tooltip-show-help . ebuttons-popup-hooks--help)
     (tooltip-show . ebuttons-popup-hooks--show-tip))

    (remote
     ;; In force once a window is on another machine.

     ;; It looks for a browser on the host.  A function that the user has
     ;; chosen does not call it, whereas a handler would override that one.
     (browse-url-default-browser . ebuttons-remote-web-browse))

    (several-frames
     ;; In force while there are two windows or more.

     ;; They look at one terminal's frames, and each window is a terminal.
     (other-frame . ebuttons-several-frames--other)
     (next-frame . ebuttons-several-frames--next)
     (previous-frame . ebuttons-several-frames--previous)
     (delete-other-frames . ebuttons-several-frames--delete-others)
     (display-buffer-reuse-window . ebuttons-several-frames--reuse)
     ;; temporarily_switch_to_single_kboard in keyboard.c signals an error
     ;; if a command from one terminal reads from another.
     (read-from-minibuffer . ebuttons-lock-read)
     (read-string . ebuttons-lock-read)))
  "Groups of advice.  Each is a name and an alist of functions and their advice.")

(provide 'ebuttons-advice-table)

;;; ebuttons-advice-table.el ends here
