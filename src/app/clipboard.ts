import { fromUtf8, utf8 } from "../base/bytes.ts";
import { textOf } from "../base/data.ts";
import type { EmacsLink } from "../emacs/link.ts";
import type { ControlHost } from "../panel/control.ts";
import type { Footer } from "../panel/footer.ts";
import type { Outcome } from "../x11/selection-reader.ts";
import type { Selections } from "../x11/selections.ts";

/** The selections as the panel's fields use them. */
export function fieldClipboard(
  selections: Selections,
  footer: Footer,
): Pick<ControlHost, "copy" | "paste"> {
  return {
    copy: (name, text) => selections.set(name, utf8(text)),
    paste: (name, receive) =>
      selections.getText(name, ({ bytes, error }) => {
        if (error !== undefined) footer.say(error, true);
        else if (bytes !== undefined) receive(fromUtf8(bytes));
      }),
  };
}

/** The selections as Emacs uses them. Base 64 carries the bytes exactly. */
export function serveSelections(link: EmacsLink, selections: Selections, footer: Footer): void {
  link.on("set-selection", ({ name, base64 }) => {
    selections.set(
      textOf(name),
      typeof base64 === "string" ? Uint8Array.fromBase64(base64) : undefined,
    );
  });
  link.on(
    "selection-holder",
    ({ id, name }) => link.send("answer", { id, holder: selections.holder(textOf(name)) }),
  );
  link.on("get-selection", ({ id, name, target }) => {
    const answer = ({ bytes, atoms, error }: Outcome): void => {
      if (error !== undefined) footer.say(error, true);
      link.send("answer", { id, atoms, error, base64: bytes?.toBase64() });
    };
    if (target) selections.get(textOf(name), textOf(target), answer);
    else selections.getText(textOf(name), answer);
  });
}
