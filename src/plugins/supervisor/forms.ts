import { listOf, withoutSymbols } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { dirname, resolve } from "../../base/paths.ts";
import { loadForm } from "../../config/files/form-files.ts";
import { form as formType, FORM_KEYS } from "../../config/form.ts";
import type { FormResult } from "../../panel/form.ts";
import type { DetailsOf, ResultOf, Service } from "../messages.ts";
import { type Asker, type Request, type Servers, validated } from "./request.ts";
import type { ServedForm, ServedWindow } from "./served-window.ts";

interface OpenForm {
  readonly plugin: Asker;
  readonly number: number;
  readonly window: ServedWindow;
  readonly shown: ServedForm;
  running?: Request<"form-run">;
  /** A response that came while the form was not running. The next run gets it. */
  early?: FormResult;
}

type AboutForm = { readonly plugin: Asker; readonly details: { readonly form: number } };

const placeOf = ({ field, index }: DetailsOf<"form-get">): [field: string, index: number] => [
  field,
  Number(index ?? 0),
];

function plainResult({ values, response, cancelled, field, index }: FormResult) {
  const plain = Object.entries(values).map(([name, one]) => [name, withoutSymbols(one ?? null)]);
  const result = { values: Object.fromEntries(plain), response, cancelled, field, index };
  return result satisfies ResultOf<"form-run">;
}

/** The forms that plugins have open. Each stays with the window that it was opened in. */
export class PluginForms {
  #forms: OpenForm[] = [];

  readonly servers: Servers<Extract<Service, `form-${string}`>> = {
    "form-open": (request) => this.#open(request),
    "form-run": (request) => this.#run(request),
    "form-get": (request) => {
      const { value } = this.#form(request).shown.view.field(...placeOf(request.details));
      request.resolve(withoutSymbols(value));
    },
    "form-set": (request) => {
      const { details } = request;
      this.#form(request).shown.view.set(...placeOf(details), details.value ?? null);
      request.resolve({});
    },
    "form-focus": (request) => {
      this.#form(request).shown.view.focus(...placeOf(request.details));
      request.resolve({});
    },
    "form-mark": (request) => {
      this.#form(request).shown.view.mark(...placeOf(request.details), request.details.reason);
      request.resolve({});
    },
    "form-close": (request) => {
      const form = this.#find(request);
      if (form) this.#close(form);
      request.resolve({});
    },
  };

  pluginEnded(plugin: Asker): void {
    for (const form of this.#forms.filter((one) => one.plugin === plugin)) this.#close(form);
  }

  /** Cancels the window's forms. A running one is cancelled twice, so later runs are too. */
  windowClosed(window: ServedWindow): void {
    for (const form of this.#forms.filter((one) => one.window === window)) {
      if (form.running) form.shown.view.respond("C-g");
      form.shown.view.respond("C-g");
    }
  }

  #find({ plugin, details }: AboutForm): OpenForm | undefined {
    return this.#forms.find((one) => one.plugin === plugin && one.number === details.form);
  }

  #form(request: AboutForm): OpenForm {
    const form = this.#find(request);
    if (form === undefined) throw new UserError("the form is closed");
    return form;
  }

  #open(request: Request<"form-open">): void {
    const { plugin, window, details: { form: number, definition } } = request;
    const read = typeof definition === "string"
      ? loadForm(resolve(dirname(plugin.path), definition))
      : validated(formType, definition);
    const shown = window.openForm(
      read,
      (result) => this.#responded(form, result),
      request.isAwaited,
    );
    const form: OpenForm = { plugin, number, window, shown };
    this.#forms.push(form);
    request.resolve({});
  }

  #run(request: Request<"form-run">): void {
    const form = this.#form(request);
    const { details } = request;
    const { view } = form.shown;
    if (details.field !== "") view.focus(...placeOf(details));
    if (form.running) throw new UserError("the form is running already");
    if (details.keys !== undefined) {
      view.responseKeys = validated(FORM_KEYS.keys.type, listOf(details.keys));
    }
    if (details.bell) form.window.bell();
    const { early } = form;
    // A cancelled form has lost its window, so every later run ends the same way.
    if (!early?.cancelled) form.early = undefined;
    if (early === undefined) form.running = request;
    else request.resolve(plainResult(early));
  }

  #responded(form: OpenForm, result: FormResult): void {
    const { running } = form;
    form.running = undefined;
    // A form that its plugin is closing has left the list, and this is not the user's response.
    if (this.#forms.includes(form)) form.plugin.usedIn(form.window);
    if (running) return running.resolve(plainResult(result));
    form.early = result;
    // The plugin is not waiting for a response, so close the form here or Cancel would do nothing.
    if (result.cancelled) form.shown.close();
  }

  #close(form: OpenForm): void {
    this.#forms = this.#forms.filter((other) => other !== form);
    if (form.running) form.shown.view.respond("C-g");
    form.shown.close();
  }
}
