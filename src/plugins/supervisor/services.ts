import { withoutSymbols } from "../../base/data.ts";
import type { Scheduler } from "../../base/timers.ts";
import { FORM_KEYS } from "../../config/form.ts";
import type { EmacsLink, Request as LinkRequest } from "../../emacs/link.ts";
import type { Service } from "../messages.ts";
import { PluginForms } from "./forms.ts";
import { Jobs } from "./jobs.ts";
import { type Asker, linkOf, type Request, type Servers, validated } from "./request.ts";
import type { ServedWindow } from "./served-window.ts";
import { Waits } from "./waits.ts";

/** Does what plugins ask for. */
export class PluginServices {
  readonly #waits = new Waits();
  readonly #forms = new PluginForms();
  readonly #jobs: Jobs;
  readonly #servers: Servers<Service>;

  constructor(scheduler: Scheduler) {
    this.#jobs = new Jobs(scheduler, this.#waits);
    this.#servers = {
      ...this.#forms.servers,
      ...this.#jobs.servers,
      call: (request) =>
        askEmacs(request, { type: "call", ...request.details, step: request.step }),
      eval: (request) =>
        askEmacs(request, { type: "eval", ...request.details, step: request.step }),
      run: ({ plugin, window, details, step, resolve }) => {
        window.run({ label: plugin.name, ...details, step });
        resolve({});
      },
      host: ({ window, resolve }) => resolve(window.host ?? null),
      bell: ({ window, resolve }) => {
        window.bell();
        resolve({});
      },
      "read-key": (request) => this.#readKey(request),
      notice: (request) => this.#notice(request),
    };
  }

  serve<Name extends Service>(service: Name, request: Request<Name>): void {
    this.#servers[service](request);
  }

  follow(link: EmacsLink): void {
    this.#jobs.follow(link);
  }

  pluginEnded(plugin: Asker): void {
    this.#forms.pluginEnded(plugin);
    this.#waits.pluginEnded(plugin);
  }

  windowClosed(window: ServedWindow): void {
    this.#forms.windowClosed(window);
    this.#waits.windowClosed(window);
  }

  #readKey({ plugin, window, resolve, reject }: Request<"read-key">): void {
    const stop = window.awaitKey((spelling) => {
      forget();
      plugin.usedIn(window);
      resolve(spelling);
    });
    const lost = (): void => reject("the window has closed");
    const forget = this.#waits.add({ plugin, window, stop, lost });
  }

  #notice({ plugin, window, details, isAwaited, resolve }: Request<"notice">): void {
    const buttons = validated(FORM_KEYS.buttons.type, details.buttons);
    const stop = window.notice(details.text, buttons, (label) => {
      forget();
      plugin.usedIn(window);
      resolve(label ?? null);
    }, isAwaited);
    const forget = this.#waits.add({ plugin, window, stop, lost: () => resolve(null) });
  }
}

function askEmacs(request: Request<"call" | "eval">, message: LinkRequest): void {
  linkOf(request.window).request(message, (outcome) => {
    if ("error" in outcome) request.reject(outcome.error);
    else request.resolve(withoutSymbols(outcome.value));
  });
}
