import { messageOf } from "../../../base/errors.ts";
import { dirname } from "../../../base/paths.ts";
import { abbreviated } from "../../../config/files/edited-file.ts";
import type { ConfigEditor } from "../../../config/files/editor.ts";
import { type PluginOffer, pluginOffers } from "../../../config/files/plugin-offers.ts";
import type { FormField } from "../../../config/form.ts";
import type { ControlContext } from "../../../panel/control.ts";
import type { LiveForm } from "../../../panel/form.ts";
import type { EventLoop } from "../../../posix/loop.ts";
import type { Dialog } from "../../common/dialogs.ts";
import type { EditingParts } from "./parts.ts";
import { PluginSwitch } from "./plugin-switch.ts";

const COLORS: Readonly<Record<string, string>> = { running: "success", failed: "error" };

const fieldName = ({ entry }: PluginOffer): string => `plugin/${abbreviated(entry)}`;

/** The list of plugins. A switch edits the file at once, and the state follows. */
export class PluginsForm {
  readonly #dialog: Dialog;
  readonly #offers: readonly PluginOffer[];
  /** Switches are saved one after another, each into the file as the last has left it. */
  #saving: Promise<void> = Promise.resolve();

  constructor(
    private readonly loop: EventLoop,
    private readonly parts: EditingParts,
    private readonly files: ConfigEditor,
  ) {
    const offers = this.#offers = pluginOffers(parts.store.sources);
    const switches = offers.map((offer): FormField => ({
      name: fieldName(offer),
      kind: "toggle",
      label: offer.name,
      help: offer.entry === offer.name ? undefined : abbreviated(offer.entry),
    }));
    const form: LiveForm = {
      title: "Plugins",
      isWide: true,
      fields: [...switches, { name: "message", kind: "label", label: "", lines: 2 }],
      buttons: ["Close"],
      keys: ["RET", "ESC"],
      createControl: (item, context, repaint) => {
        const offer = offers.find((one) => fieldName(one) === item.id);
        if (offer === undefined || item.kind !== "toggle") return undefined;
        const switching: ControlContext = Object.assign(Object.create(context), {
          activate: (_item: unknown, isOn: unknown) => this.#switch(offer, isOn === true),
        });
        return new PluginSwitch(item, switching, repaint);
      },
    };
    this.#dialog = parts.dialogs.open(form, () => this.close());
    this.#say(undefined);
    this.refresh();
  }

  close(): void {
    this.parts.dialogs.close(this.#dialog);
  }

  refresh(): void {
    const { store, plugins, dialogs } = this.parts;
    if (!dialogs.isOpen(this.#dialog)) return;
    for (const offer of this.#offers) {
      const isOn = store.config.plugins.includes(offer.entry);
      const status = plugins.statuses.find(({ entry }) => entry === offer.entry);
      const state = !isOn ? "off" : status?.state ?? "loading";
      const failure = state === "failed"
        ? status?.errors.at(-1)?.replace(`${dirname(offer.entry)}/`, "")
        : undefined;
      this.#dialog.view.update(fieldName(offer), {
        value: isOn,
        badge: state,
        color: COLORS[state] ?? "muted",
        items: [failure ?? (offer.description || abbreviated(offer.entry))],
      });
    }
  }

  #switch(offer: PluginOffer, isOn: boolean): void {
    this.#saving = this.#saving.then(() => this.files.switchPlugin(offer, isOn))
      .then(() => this.#say(undefined), (error) => this.#say(messageOf(error)));
    this.loop.hold(this.#saving);
  }

  #say(fault: string | undefined): void {
    const { view } = this.#dialog;
    const file = abbreviated(this.parts.store.sources.user.path);
    view.set(
      "message",
      0,
      fault ??
        `Switches are saved in ${file}. Put your own plugins beside it.`,
    );
    view.mark("message", 0, fault);
  }
}
