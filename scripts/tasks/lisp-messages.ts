import { type Fields, record } from "../../src/base/shape.ts";
import { linkVersion, TO_EMACS } from "../../src/emacs/messages.ts";
import { ROOT } from "./shell.ts";

export const LISP_MESSAGES = `${ROOT}/elisp/ebuttons-messages.el`;

/** Lisp's copy of the table of messages. It is in the repository, since the package stands alone. */
export function lispMessages(): string {
  const entries = Object.entries<Fields>(TO_EMACS).map(([type, fields]) =>
    `("${type}" . ${record(fields).description})`
  );
  return `;;; ebuttons-messages.el --- What an ebuttons window may send  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Written by \`deno task messages' from src/emacs/messages.ts, which
;; says what each message means.  Do not edit it.

;;; Code:

(defconst ebuttons-messages-version "${linkVersion()}"
  "The release and a digest of its messages, which must match the window's.")

(defconst ebuttons-messages-shapes
  '(${entries.join("\n    ")})
  "The type of each message from the window, and its shape.")

(provide 'ebuttons-messages)

;;; ebuttons-messages.el ends here
`;
}

if (import.meta.main) Deno.writeTextFileSync(LISP_MESSAGES, lispMessages());
