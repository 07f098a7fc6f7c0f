import { type Data, type DataRecord, listOf, textOf } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { dirname, resolve } from "../../base/paths.ts";
import { form as formType, FORM_KEYS } from "../../config/form.ts";
import { describePath, Validation } from "../../config/problem.ts";
import type { ValueType } from "../../config/value-types.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import { vocabularyIn } from "../../config/files/documents.ts";
import { loadForm } from "../../config/files/form-files.ts";
import type { FormResult } from "../../panel/form.ts";
import type { Answer, Plugin } from "./plugin.ts";
import type { Action } from "../../window/action.ts";
import type { Dialog, Dialogs } from "../../window/dialogs.ts";

/** The window that the user is in, as plugins use it. */
export interface ServedWindow {
  readonly side: {
    readonly dialogs: Dialogs;
    readonly link?: EmacsLink;
    run(action: Action): void;
  };
  bell(): void;
  /** Has keys come to our window, and later lets them go again. */
  holdKeyboard?(held: boolean): void;
}

interface OpenForm {
  readonly plugin: Plugin;
  readonly dialog: Dialog;
  readonly number?: Data;
  waiting?: Answer;
  /** A response that came while the form was not running. The next run gets it. */
  early?: FormResult;
}

function validated<T>(type: ValueType<T>, raw: unknown): T {
  const validation = new Validation("", vocabularyIn("/"));
  const value = type.read(raw, validation.root);
  const [problem] = validation.problems;
  if (problem) {
    throw new UserError([describePath(problem.path), problem.message].filter(Boolean).join(": "));
  }
  return value!;
}

/** Does what plugins ask for. A UserError rejects the plugin's promise. */
export class PluginServices {
  #forms: OpenForm[] = [];
  #keyReaders: { plugin: Plugin; answer: Answer }[] = [];

  constructor(private readonly window: () => ServedWindow) {}

  serve(plugin: Plugin, service: string, details: DataRecord, answer: Answer): void {
    const { dialogs, link } = this.window().side;
    switch (service) {
      case "call":
      case "eval":
        if (link === undefined) throw new UserError("there is no link to Emacs in this mode");
        return link.request(
          service === "eval"
            ? { type: "eval", source: textOf(details.source) }
            : { type: "call", name: textOf(details.name), arguments: listOf(details.arguments) },
          answer,
        );
      case "run":
        this.window().side.run({
          type: "emacs",
          command: { label: plugin.name, command: textOf(details.command), value: details.value },
        });
        return answer({});
      case "bell":
        this.window().bell();
        return answer({});
      case "read-key":
        this.#keyReaders.push({ plugin, answer });
        return this.window().holdKeyboard?.(true);
      case "notice": {
        const dialog = dialogs.notice(
          textOf(details.text),
          validated(FORM_KEYS.buttons.type, details.buttons),
          (label) => {
            this.#forms = this.#forms.filter((form) => form.dialog !== dialog);
            answer({ value: label ?? null });
          },
        );
        return void this.#forms.push({ plugin, dialog });
      }
      case "form-open":
        this.#open(plugin, details);
        return answer({});
      default:
        return this.#serveForm(plugin, service, details, answer);
    }
  }

  /** Whether a plugin is waiting for one key. */
  get wantsKey(): boolean {
    return this.#keyReaders.length > 0;
  }

  giveKey(spelling: string): void {
    this.#keyReaders.shift()?.answer({ value: spelling });
    if (!this.wantsKey) this.window().holdKeyboard?.(false);
  }

  forget(plugin: Plugin): void {
    for (const form of this.#forms.filter((one) => one.plugin === plugin)) this.#close(form);
    const wasReading = this.wantsKey;
    this.#keyReaders = this.#keyReaders.filter((reader) => reader.plugin !== plugin);
    if (wasReading && !this.wantsKey) this.window().holdKeyboard?.(false);
  }

  #open(plugin: Plugin, { form: number, definition }: DataRecord): void {
    const form = typeof definition === "string"
      ? loadForm(resolve(dirname(plugin.path), definition))
      : validated(formType, definition);
    const { dialogs } = this.window().side;
    const dialog = dialogs.open(form, (result) => {
      const { waiting } = open;
      open.waiting = undefined;
      if (waiting) return waiting({ value: result });
      open.early = result;
      // No one is listening, and the user must still be able to get rid of it.
      if (result.cancelled) dialogs.close(dialog);
    });
    const open: OpenForm = { plugin, number, dialog };
    this.#forms.push(open);
  }

  #close(form: OpenForm): void {
    this.#forms = this.#forms.filter((other) => other !== form);
    if (form.waiting) form.dialog.view.respond("C-g");
    this.window().side.dialogs.close(form.dialog);
  }

  #serveForm(plugin: Plugin, service: string, details: DataRecord, answer: Answer): void {
    const form = this.#forms.find((one) => one.plugin === plugin && one.number === details.form);
    if (service === "form-close") {
      if (form) this.#close(form);
      return answer({});
    }
    if (form === undefined) throw new UserError("the form is closed");
    const { view } = form.dialog;
    const [field, index] = [textOf(details.field), Number(details.index ?? 0)];
    if (service === "form-get") return answer({ value: view.field(field, index).value });
    if (service === "form-set") view.set(field, index, details.value ?? null);
    else if (service === "form-mark") {
      view.mark(field, index, details.reason === null ? undefined : textOf(details.reason));
    } else if (field !== "" || service === "form-focus") view.focus(field, index);
    if (service !== "form-run") return answer({});
    if (form.waiting) throw new UserError("the form is running already");
    if (details.keys !== undefined) {
      view.responseKeys = validated(FORM_KEYS.keys.type, listOf(details.keys));
    }
    if (details.bell) this.window().bell();
    const { early } = form;
    // A cancelled form has lost its window, so every later run ends the same way.
    if (!early?.cancelled) form.early = undefined;
    if (early === undefined) form.waiting = answer;
    else answer({ value: early });
  }
}
