import { fromUtf8, utf8 } from "../../base/bytes.ts";
import { attempt } from "../../base/files.ts";
import { CANCELLED, type EmacsLink } from "../../emacs/link.ts";
import { PromisedSelections } from "../../emacs/promised-selections.ts";
import type { SelectionName } from "../../panel/control.ts";
import type { Footer } from "../../panel/footer.ts";
import type { Outcome } from "../../x11/selection-reader.ts";
import type { Selections } from "../../x11/selections.ts";

const PASTE_LANE = "paste";

/** The selections as the panel's fields use them. */
export class FieldClipboard {
  #pasting = 0;
  #waiting: (() => void)[] = [];

  constructor(private readonly selections: Selections, private readonly footer: Footer) {}

  copy(name: SelectionName, text: string): void {
    this.selections.set(name, { text: utf8(text) });
  }

  paste(name: SelectionName, receive: (text: string) => void): void {
    this.#pasting++;
    this.selections.getText(name, ({ bytes, error }) => {
      this.#pasting--;
      if (error !== undefined) this.footer.say(error, true);
      else if (bytes !== undefined) receive(fromUtf8(bytes));
      while (this.#pasting === 0 && this.#waiting.length > 0) this.#waiting.shift()!();
    });
  }

  /** Keeps a key that was typed after a paste from getting ahead of it. */
  afterPastes(run: () => void): void {
    if (this.#pasting === 0) run();
    else this.#waiting.push(run);
  }
}

/** The selections as Emacs uses them. Base 64 carries the bytes exactly. */
export function serveSelections(link: EmacsLink, selections: Selections, footer: Footer): void {
  const decode = (base64: string): Uint8Array | undefined =>
    attempt(() => Uint8Array.fromBase64(base64)) ??
      void footer.say("Emacs sent a selection that is not in base 64", true);
  const promised = new PromisedSelections(link, decode, (name) => selections.withdraw(name));
  const lost = (name: string): void => {
    promised.lost(name);
    link.send({ type: "selection-lost", name });
  };
  link.on("set-selection", ({ name, base64, promise, endsWithUs }) => {
    const late = promised.replace(name, promise);
    const text = base64 === undefined ? late : decode(base64);
    if (text === undefined) selections.withdraw(name);
    else selections.set(name, { text, endsWithUs, lost });
  });
  link.on("paste-given-up", () => link.withdraw(PASTE_LANE));
  link.on("selection-holder", ({ id, name }) => {
    link.send({ type: "answer", id, holder: selections.holder(name) });
  });
  link.on("get-selection", ({ id, name, target }) => {
    const answer = ({ bytes, atoms, error, isOwn }: Outcome): void => {
      if (error !== undefined) footer.say(error, true);
      const holder = isOwn ? "self" : undefined;
      link.send({ type: "answer", id, atoms, error, holder, base64: bytes?.toBase64() }, {
        lane: PASTE_LANE,
        cancelled: () => link.send({ type: "answer", id, error: CANCELLED }),
      });
    };
    if (target) selections.get(name, target, answer);
    else selections.getText(name, answer);
  });
}
