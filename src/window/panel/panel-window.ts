import { utf8 } from "../../base/bytes.ts";
import { UserError } from "../../base/errors.ts";
import { Alarm } from "../../base/timers.ts";
import type { Item } from "../../config/item.ts";
import { reportingLink } from "../../emacs/attached-emacs.ts";
import { commandText } from "../../emacs/command-text.ts";
import { type EmacsCommand, LinkedCommands } from "../../emacs/commands.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import { rect } from "../../graphics/geometry.ts";
import { isPointerEvent, type WindowEvent } from "../../input/events.ts";
import { describeKeys } from "../../input/keys.ts";
import { type Keystroke, translate } from "../../input/translate.ts";
import { Footer } from "../../panel/footer.ts";
import { watchStandardInput } from "../../posix/channel.ts";
import { type Signal, SIGNALS } from "../../posix/signals.ts";
import { XWindow } from "../../x11/window.ts";
import { QUIT_ID } from "../common/action.ts";
import type { WindowContext } from "../common/context.ts";
import { AloneLayout } from "./alone-layout.ts";
import { PanelSide } from "./panel-side.ts";
import type { TopWindow } from "./window-list.ts";

/** How the panel finds its Emacs: through the server, as its subprocess, or by the 1992 protocol. */
export type Attachment = "server" | "subprocess" | "stdio";

/** Our Lisp restores a broken link in less time than this; if it does not, Emacs has ended. */
const RECONNECT_WITHIN_MS = 1000;

/** The panel on its own, for an Emacs that is somewhere else. */
export class PanelWindow implements TopWindow {
  readonly side: PanelSide;
  readonly #window: XWindow;
  readonly #commands: LinkedCommands | undefined;
  readonly #layout: AloneLayout;

  constructor(private readonly context: WindowContext, attachment: Attachment, token: string) {
    const window = this.#window = new XWindow(context.desktop, rect(0, 0, 1, 1), {
      event: (event) => this.#receive(event),
      caret: () => this.side.model.panel.focused?.caret,
      configured: (hasAppeared) => this.#layout.configured(hasAppeared),
      drops: {
        hover: (at) => this.side.input.dragOver(at),
        drop: (at, dropped) => this.side.input.drop(at, dropped),
        failed: (reason) => this.side.footer.say(reason, true),
      },
    });
    const footer = new Footer(context.timers, () => this.#layout.fit());
    const link = attachment === "stdio" ? undefined : reportingLink(footer);
    const side = this.side = new PanelSide(context, { window, hasEditor: false, footer, link }, {
      key: (stroke) => this.#key(stroke),
      type: (keys) => this.#command({ label: "keys", keys: describeKeys(keys) }),
      command: (command, began) => this.#command(command, began),
      rebuilt: () => this.#rebuilt(),
      recolored: () => this.#layout.layOut(),
      toggled: (isShown) => {
        this.#layout.fit();
        if (isShown || side.hasTab) window.show();
        else window.hide();
      },
      contentChanged: () => this.#layout.fit(),
      focusChanged: () => this.holdKeyboard(this.side.model.panel.focused !== undefined),
      lastItems: () => this.#lastItems(),
    });
    this.#layout = new AloneLayout(context, window, side);
    this.#commands = link &&
      new LinkedCommands(link, { running: (label) => footer.setRunning(link, label) });
    window.setPointer("arrow");
    if (link) this.#listenToEmacs(link, token);
    if (attachment === "server") return;
    const toggleForEachLine = (bytes: Uint8Array): void => {
      for (const byte of bytes) if (byte === 10) side.run({ type: "toggle-panel" });
    };
    watchStandardInput(context.loop, toggleForEachLine, () => context.closed(0));
  }

  show(): void {
    this.#layout.place();
    this.#window.show();
  }

  hide(): void {
    this.#window.hide();
  }

  paint(): void {
    // A fold, a tree that opens or the pointer's leaving may have changed the size that is wanted.
    if (this.side.model.panel.needsPaint) this.#layout.resize();
    this.side.paint();
  }

  screenText(): string {
    throw new UserError("a panel on its own has no terminal");
  }

  signalled(signal: Signal): void {
    this.context.closed(128 + SIGNALS[signal]);
  }

  bell(): void {
    if (this.context.config().window.bell !== "none") this.context.desktop.display.bell();
  }

  holdKeyboard(held: boolean): void {
    if (held) this.#window.takeFocus();
    else this.#window.returnFocus();
  }

  #receive(event: WindowEvent): void {
    const { side } = this;
    if (event.type === "key") this.#key(event.stroke);
    else if (isPointerEvent(event)) this.#layout.pointer(event);
    else if (event.type === "resize") this.#layout.layOut();
    else if (event.type === "close") this.context.closed(0);
    else if (event.type === "focus" && !event.focused && !side.dialogs.top) {
      side.model.panel.focus(undefined);
    }
  }

  #key(stroke: Keystroke): void {
    const { clipboard, input } = this.side;
    clipboard.afterPastes(() => translate(stroke).forEach((key) => input.key(key)));
  }

  #command(command: EmacsCommand, began?: () => void): void {
    if (this.#commands) return this.#commands.run(command, began);
    try {
      const line = utf8(`${commandText(command)}\n`);
      for (let sent = 0; sent < line.length;) sent += Deno.stdout.writeSync(line.subarray(sent));
      command.done?.();
    } catch {
      this.context.closed(0); // No one is reading any more.
    }
  }

  #lastItems(): Item[] {
    const { button, panel } = this.context.config();
    const hasIcons = button.some(({ icon }) => icon !== undefined);
    // The default panel has a Quit of its own, which ends Emacs.
    const namesakes = button.filter(({ id, label }) => id === "quit" && label === panel.quit_label);
    return [...namesakes.map((item) => ({ ...item, label: `${item.label} Emacs` })), {
      id: QUIT_ID,
      kind: "button",
      label: panel.quit_label,
      standsAlone: true,
      ...hasIcons && { icon: "x" },
      help: "Close the panel; Emacs goes on",
    }];
  }

  #rebuilt(): void {
    const { title = "ebuttons", icon_label: iconTitle } = this.context.config().window;
    this.#window.setTitle(title, iconTitle);
    this.#sendAccelerators();
    this.#layout.fit();
  }

  #listenToEmacs(link: EmacsLink, token: string): void {
    const { loop, socket, closed } = this.context;
    const orphaned = new Alarm(loop, () => closed(0));
    socket.expect(token, (wire, version) => link.attach(wire, version));
    link.on("disconnected", () => orphaned.set(RECONNECT_WITHIN_MS));
    link.on("accelerator", ({ id }) => this.side.run({ type: "press", id }));
    link.on("connected", () => {
      orphaned.cancel();
      this.#sendAccelerators();
    });
  }

  #sendAccelerators(): void {
    const keys = this.side.model.accelerated.map(({ id, key }) => ({ id, key: key! }));
    this.side.link?.mention({ type: "accelerators", keys });
  }
}
