;;; ebuttons-messages.el --- What an ebuttons window may send  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Written by `deno task messages' from src/emacs/messages.ts, which
;; says what each message means.  Do not edit it.

;;; Code:

(defconst ebuttons-messages-version "0.2.0+vjkqcs"
  "The release and a digest of its messages, which must match the window's.")

(defconst ebuttons-messages-shapes
  '(("eval" . (record :id integer :source text :buffer (optional text) :step (optional text)))
    ("call" . (record :id integer :name text :arguments (list data) :buffer (optional text) :step (optional text)))
    ("rows" . (record :id integer :source text))
    ("bindings" . (record :id integer :names (list text)))
    ("exec" . (record :job integer :argv (list text) :buffer (optional text) :directory (optional text) :environment (list text) :limit integer :mayPrompt flag))
    ("watch-folder" . (record :job integer :directory text))
    ("stop-job" . (record :job integer))
    ("numbering" . (record :series text))
    ("key" . (record :number integer :key (either integer text)))
    ("button" . (record :number integer :column integer :row integer :button integer :down flag :clicks integer :modifiers text :time integer))
    ("drag" . (record :number integer :column integer :row integer))
    ("command" . (record :number integer :id integer :item (optional text) :command (optional text) :keys (optional (list (either integer text))) :value (optional data) :typed (optional (list (either integer text))) :clicked (optional flag) :step (optional text)))
    ("open-title" . (record :number integer :index integer :title text :how (one-of "click" "hover" "key")))
    ("chosen" . (record :number integer :id integer :index (optional integer) :refused flag))
    ("nudge" . (record :number integer))
    ("focus" . (record :number integer :focused flag))
    ("quit" . (record :number integer :forced flag))
    ("command-now" . (record :id integer :item (optional text) :command (optional text) :keys (optional (list (either integer text))) :value (optional data) :typed (optional (list (either integer text))) :clicked (optional flag) :step (optional text)))
    ("watch" . (record :items (list (record :id text :menus (list text) :enabled (optional text) :visible (optional text) :modes (optional (list text)) :badge (optional text) :color (optional text) :value (optional text) :items (optional text)))))
    ("levels" . (record :levels (list (record :number integer :id text :kind (one-of "rows" "folder" "value" "file") :source (optional text) :parent (optional data)))))
    ("rest" . (record :forms (list (record :id text :keys (list text)))))
    ("accelerators" . (record :keys (list (record :id text :key text))))
    ("answer" . (record :id integer :number (optional integer) :holder (optional (one-of "self" "other" "none")) :base64 (optional text) :atoms (optional (list text)) :device (optional text) :token (optional text) :error (optional text)))
    ("refused" . (record :id integer))
    ("menu-help" . (record :text (optional text)))
    ("selection-lost" . (record :name text))
    ("selection-wanted" . (record :name text :promise integer))
    ("selection-holders" . (record :holders (list (record :name text :holder (one-of "self" "other" "none")))))
    ("background" . (record :dark flag))
    ("geometry" . (record :columns integer :rows integer :left integer :top integer :state (one-of "normal" "maximized" "fullboth" "fullwidth" "fullheight") :cell (list integer) :room (list integer)))
    ("font-in-use" . (record :family text :height integer))
    ("event-waiting" . (record))
    ("motion" . (record :column integer :row integer))
    ("redraw" . (record))
    ("predict" . (record :wanted flag)))
  "The type of each message from the window, and its shape.")

(provide 'ebuttons-messages)

;;; ebuttons-messages.el ends here
