import { utf8 } from "../base/bytes.ts";
import { sameData, textOf } from "../base/data.ts";
import { UserError } from "../base/errors.ts";
import { Alarm } from "../base/timers.ts";
import type { Item } from "../config/item.ts";
import { type WantedSize, wantedSize } from "../config/window-size.ts";
import { callServer, serverChoice } from "../emacs/launch.ts";
import type { EmacsLink } from "../emacs/link.ts";
import { commandText, type EmacsCommand } from "../emacs/commands.ts";
import { rect, type Size } from "../graphics/geometry.ts";
import { place } from "../graphics/placement.ts";
import { isPointerEvent, type WindowEvent } from "../input/events.ts";
import { describeKeys, type Key } from "../input/keys.ts";
import { type Keystroke, translate } from "../input/translate.ts";
import { watchStandardInput } from "../posix/channel.ts";
import { type Signal, SIGNALS } from "../posix/signals.ts";
import { parseGeometry } from "../x11/geometry.ts";
import { setSizeHints } from "../x11/window-hints.ts";
import { QUIT_ID } from "./action.ts";
import { MainWindow } from "./main-window.ts";
import type { Startup } from "../app/startup.ts";

/** How the panel finds its Emacs: through the server, as its subprocess, or by the 1992 protocol. */
export type Attachment = "server" | "subprocess" | "stdio";

/** Our Lisp restores a broken link in less time than this; if it does not, Emacs has ended. */
const RECONNECT_WITHIN_MS = 1000;
const FOOTER_LINES = 6;

export async function runPanel(
  startup: Startup,
  attachment: Attachment,
  serverArguments: readonly string[],
): Promise<void> {
  const { server: { path, token }, loaded: { config } } = startup;
  if (attachment === "subprocess") console.log(`attach ${token} ${path}`);
  if (attachment === "server") {
    const { succeeded, output } = callServer(
      config.emacs.command,
      serverChoice(serverArguments).words,
      ["ebuttons-attach", path, token],
    );
    if (!succeeded) {
      throw new UserError(
        `cannot reach an Emacs server. Run M-x server-start in Emacs, or start the panel with M-x ebuttons.\n${
          output.split("\n")[0]
        }`,
      );
    }
  }
  new PanelWindow(startup, attachment).open();
  await startup.loop.run();
}

/** The panel on its own, for an Emacs that is somewhere else. */
class PanelWindow extends MainWindow {
  #wanted: WantedSize = {};
  /** The size last asked for. The user's own resizing stands until the content changes. */
  #requested: Size | undefined;

  constructor(startup: Startup, attachment: Attachment) {
    super(startup, false, attachment !== "stdio");
    this.model.onReshape = this.footer.onChange = () => this.#fit();
    this.model.panel.onFocusChange = () =>
      this.holdKeyboard(this.model.panel.focused !== undefined);
    this.window.setPointer("arrow");
    if (this.link) this.#listenToEmacs(this.link);
    if (attachment === "server") return;
    const toggleForEachLine = (bytes: Uint8Array): void => {
      for (const byte of bytes) if (byte === 10) this.run({ type: "toggle-panel" });
    };
    watchStandardInput(startup.loop, toggleForEachLine, () => this.exit(0));
  }

  protected override lastItems(): Item[] {
    const hasIcons = this.config.button.some(({ icon }) => icon !== undefined);
    // The default panel has a Quit of its own, which ends Emacs.
    const namesakes = this.config.button.filter(({ id, label }) =>
      id === "quit" && label === this.config.panel.quit_label
    );
    return [...namesakes.map((item) => ({ ...item, label: `${item.label} Emacs` })), {
      id: QUIT_ID,
      kind: "button",
      label: this.config.panel.quit_label,
      ...hasIcons && { icon: "x" },
      help: "Close the panel; Emacs goes on",
    }];
  }

  protected placeWindow(): void {
    const { display } = this.startup;
    this.#wanted = wantedSize(this.config.windowLayers, false, parseGeometry);
    const area = place(this.#requested = this.#size, this.#wanted.offset, display.bounds);
    this.window.place(area);
    setSizeHints(display, this.window.id, area, {
      least: { width: 16, height: 16 },
      placed: this.#wanted.offset,
    });
    this.layOut();
  }

  protected layOut(): void {
    const { width, height } = this.window.size;
    const footer = Math.min(this.#footerHeight(width), height >> 1);
    this.model.panel.setArea(rect(0, 0, width, height - footer));
    this.footer.area = rect(0, height - footer, width, footer);
    this.footer.needsPaint = true;
    this.window.setBackground(this.appearance.look.colors.surface);
  }

  protected reshaped(): void {
    const { title = "ebuttons", icon_label: iconTitle } = this.config.window;
    this.window.setTitle(title, iconTitle);
    this.#sendAccelerators();
    this.#fit();
  }

  protected panelToggled(): void {
    if (this.panelShown) this.window.show();
    else this.window.hide();
  }

  protected keyPressed(stroke: Keystroke): void {
    for (const key of translate(stroke)) this.panelInput.key(key);
  }

  protected handle(event: WindowEvent): void {
    if (isPointerEvent(event)) this.panelInput.pointer(event);
    else if (event.type === "close") this.exit(0);
    else if (event.type === "focus" && !event.focused && !this.dialogs.top) {
      this.model.panel.focus(undefined);
    }
  }

  protected type(keys: readonly Key[]): void {
    this.command({ label: "keys", keys: describeKeys(keys) });
  }

  protected command(command: EmacsCommand, began?: () => void): void {
    if (this.commands) return this.commands.run(command, began);
    try {
      const line = utf8(`${commandText(command)}\n`);
      for (let sent = 0; sent < line.length;) sent += Deno.stdout.writeSync(line.subarray(sent));
    } catch {
      this.exit(0); // No one is reading any more.
    }
  }

  protected signalled(signal: Signal): void {
    this.exit(128 + SIGNALS[signal]);
  }

  protected screenText(): string {
    throw new UserError("a panel on its own has no terminal");
  }

  protected override holdKeyboard(held: boolean): void {
    if (held) this.window.takeFocus();
    else this.window.returnFocus();
  }

  #listenToEmacs(link: EmacsLink): void {
    const orphaned = new Alarm(this.startup.loop, () => this.exit(0));
    link.on("disconnected", () => orphaned.set(RECONNECT_WITHIN_MS));
    link.on("accelerator", ({ id }) => this.run({ type: "press", id: textOf(id) }));
    link.on("connected", () => {
      orphaned.cancel();
      this.#sendAccelerators();
    });
  }

  #sendAccelerators(): void {
    this.link?.mention("accelerators", {
      keys: this.model.accelerated.map(({ id, key }) => ({ id, key })),
    });
  }

  /** Only messages make the footer take room. The busy mark has a strip of its own, if there is a link. */
  #footerHeight(width: number): number {
    const { look } = this.appearance;
    return this.footer.messages.length > 0
      ? this.footer.height(look, width, FOOTER_LINES)
      : this.link
      ? look.px(12)
      : 0;
  }

  get #size(): Size {
    const screen = this.startup.display.bounds;
    const natural = this.model.panel.naturalSize;
    const width = this.#wanted.width?.amount ?? Math.min(natural.width, screen.width);
    return {
      width,
      height: this.#wanted.height?.amount ??
        Math.min(natural.height + this.#footerHeight(width), Math.round(screen.height * 0.95)),
    };
  }

  #fit(): void {
    if (this.#requested === undefined) return;
    const size = this.#size;
    if (!sameData(size, this.#requested)) this.window.requestSize(this.#requested = size);
    this.layOut();
  }
}
