import { withoutSymbols } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { FORM_KEYS } from "../../config/form.ts";
import type { Request as LinkRequest } from "../../emacs/link.ts";
import type { Service } from "../messages.ts";
import { PluginForms } from "./forms.ts";
import { type Asker, type Request, type Servers, validated } from "./request.ts";
import type { ServedWindow } from "./served-window.ts";

/** Something that a plugin has going on in a window. */
interface Wait {
  readonly plugin: Asker;
  readonly window: ServedWindow;
  /** Ends it early. */
  stop(): void;
  /** Answers the plugin if the window closes first. */
  lost(): void;
}

function askEmacs(request: Request<"call" | "eval">, message: LinkRequest): void {
  const { link } = request.window;
  if (link === undefined) throw new UserError("there is no link to Emacs in this mode");
  link.request(message, (outcome) => {
    if ("error" in outcome) request.reject(outcome.error);
    else request.resolve(withoutSymbols(outcome.value));
  });
}

/** Does what plugins ask for. */
export class PluginServices {
  readonly #forms = new PluginForms();
  readonly #waits = new Map<object, Wait>();

  readonly #servers: Servers<Service> = {
    ...this.#forms.servers,
    call: (request) => askEmacs(request, { type: "call", ...request.details }),
    eval: (request) => askEmacs(request, { type: "eval", ...request.details }),
    run: ({ plugin, window, details, resolve }) => {
      window.run({ label: plugin.name, ...details });
      resolve({});
    },
    bell: ({ window, resolve }) => {
      window.bell();
      resolve({});
    },
    "read-key": (request) => {
      const stop = request.window.awaitKey((spelling) => this.#finish(request).resolve(spelling));
      this.#wait(request, stop, () => request.reject("the window has closed"));
    },
    notice: (request) => {
      const { text, buttons } = request.details;
      const answer = (label?: string): void => this.#finish(request).resolve(label ?? null);
      const close = request.window.notice(text, validated(FORM_KEYS.buttons.type, buttons), answer);
      this.#wait(request, close, answer);
    },
  };

  serve<Name extends Service>(service: Name, request: Request<Name>): void {
    this.#servers[service](request);
  }

  pluginEnded(plugin: Asker): void {
    this.#forms.pluginEnded(plugin);
    this.#stop((wait) => wait.plugin === plugin);
  }

  windowClosed(window: ServedWindow): void {
    this.#forms.windowClosed(window);
    for (const { lost } of this.#stop((wait) => wait.window === window)) lost();
  }

  #wait(request: Pick<Wait, "plugin" | "window">, stop: () => void, lost: () => void): void {
    this.#waits.set(request, { plugin: request.plugin, window: request.window, stop, lost });
  }

  #finish<R extends object>(request: R): R {
    this.#waits.delete(request);
    return request;
  }

  #stop(isMeant: (wait: Wait) => boolean): Wait[] {
    const meant = [...this.#waits].filter(([, wait]) => isMeant(wait));
    for (const [request, { stop }] of meant) {
      this.#waits.delete(request);
      stop();
    }
    return meant.map(([, wait]) => wait);
  }
}
