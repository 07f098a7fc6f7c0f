import { utf8 } from "../../base/bytes.ts";
import { sameData } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { Alarm } from "../../base/timers.ts";
import type { Item } from "../../config/item.ts";
import { type WantedSize, wantedSize } from "../../config/window-size.ts";
import { reportingLink } from "../../emacs/attached-emacs.ts";
import { commandText } from "../../emacs/command-text.ts";
import { type EmacsCommand, LinkedCommands } from "../../emacs/commands.ts";
import type { EmacsLink } from "../../emacs/link.ts";
import { EMPTY, rect, type Size } from "../../graphics/geometry.ts";
import { isPointerEvent, type PointerEvent, type WindowEvent } from "../../input/events.ts";
import { describeKeys } from "../../input/keys.ts";
import { type Keystroke, translate } from "../../input/translate.ts";
import { PanelEdge } from "../../panel/edge.ts";
import { Footer } from "../../panel/footer.ts";
import { isHorizontal } from "../../panel/window-layout.ts";
import { watchStandardInput } from "../../posix/channel.ts";
import { type Signal, SIGNALS } from "../../posix/signals.ts";
import { parseGeometry } from "../../x11/geometry.ts";
import { XWindow } from "../../x11/window.ts";
import { QUIT_ID } from "../common/action.ts";
import type { WindowContext } from "../common/context.ts";
import { PanelSide } from "./panel-side.ts";
import type { TopWindow } from "./window-list.ts";

/** How the panel finds its Emacs: through the server, as its subprocess, or by the 1992 protocol. */
export type Attachment = "server" | "subprocess" | "stdio";

/** Our Lisp restores a broken link in less time than this; if it does not, Emacs has ended. */
const RECONNECT_WITHIN_MS = 1000;
const FOOTER_LINES = 6;
/** A window manager does not say when the user has let go of the frame. */
const RESIZED_AFTER_MS = 400;
const LEAST = { width: 16, height: 16 };

/** The panel on its own, for an Emacs that is somewhere else. */
export class PanelWindow implements TopWindow {
  readonly side: PanelSide;
  readonly #window: XWindow;
  readonly #commands: LinkedCommands | undefined;
  #wanted: WantedSize = {};
  /** The size last asked for. The user's own resizing stands until the content changes. */
  #requested: Size | undefined;
  /** The widths that have been asked for or seen since the user last chose one. Any other is theirs. */
  readonly #knownWidths = new Set<number>();
  readonly #resized: Alarm;
  readonly #edge: PanelEdge = new PanelEdge({
    dragged: (width) => {
      this.#takeWidth(width);
      this.#fit();
    },
    dropped: () => this.side.room.drop(),
    reset: () => {
      this.side.room.forgetWidth();
      this.#fit();
    },
    lit: () => this.#window.setPointer(this.#edge.isLit ? "resize" : "arrow"),
  });

  constructor(private readonly context: WindowContext, attachment: Attachment, token: string) {
    const window = this.#window = new XWindow(context.desktop, rect(0, 0, 1, 1), {
      event: (event) => this.#receive(event),
      caret: () => this.side.model.panel.focused?.caret,
      drops: {
        hover: (at) => this.side.input.dragOver(at),
        drop: (at, dropped) => this.side.input.drop(at, dropped),
        failed: (reason) => this.side.footer.say(reason, true),
      },
    });
    const footer = new Footer(context.timers, () => this.#fit());
    const link = attachment === "stdio" ? undefined : reportingLink(footer);
    const side = this.side = new PanelSide(context, { window, hasEditor: false, footer, link }, {
      key: (stroke) => this.#key(stroke),
      type: (keys) => this.#command({ label: "keys", keys: describeKeys(keys) }),
      command: (command, began) => this.#command(command, began),
      rebuilt: () => this.#rebuilt(),
      recolored: () => this.#layOut(),
      toggled: (isShown) => {
        this.#fit();
        if (isShown || side.hasTab) window.show();
        else window.hide();
      },
      contentChanged: () => this.#fit(),
      focusChanged: () => this.holdKeyboard(this.side.model.panel.focused !== undefined),
      lastItems: () => this.#lastItems(),
    });
    this.#commands = link &&
      new LinkedCommands(link, { running: (label) => footer.setRunning(link, label) });
    this.#resized = new Alarm(context.timers, () => side.room.drop());
    window.setPointer("arrow");
    if (link) this.#listenToEmacs(link, token);
    if (attachment === "server") return;
    const toggleForEachLine = (bytes: Uint8Array): void => {
      for (const byte of bytes) if (byte === 10) side.run({ type: "toggle-panel" });
    };
    watchStandardInput(context.loop, toggleForEachLine, () => context.closed(0));
  }

  show(): void {
    this.#wanted = wantedSize(this.context.config().windowLayers, false, parseGeometry);
    this.#window.placer.start(this.#requested = this.#size, this.#wanted.offset, { least: LEAST });
    this.#knownWidths.add(this.#requested.width).add(this.#window.size.width);
    this.#layOut();
    this.#window.show();
  }

  hide(): void {
    this.#window.hide();
  }

  paint(): void {
    // A fold, a tree that opens or the pointer's leaving may have changed the size that is wanted.
    if (this.side.model.panel.needsPaint) this.#resize();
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
    else if (isPointerEvent(event)) this.#pointer(event);
    else if (event.type === "resize") this.#followResize();
    else if (event.type === "close") this.context.closed(0);
    else if (event.type === "focus" && !event.focused && !side.dialogs.top) {
      side.model.panel.focus(undefined);
    }
  }

  #pointer(event: PointerEvent): void {
    const { model, menus, input } = this.side;
    const isEdges = this.#edge.pointer(event, !model.panel.holdsPointer && !menus.isOpen);
    input.pointer(isEdges ? { type: "leave" } : event);
  }

  get #isColumn(): boolean {
    return !isHorizontal(this.context.config().panel.side);
  }

  /** The user's width beats that of a geometry too. */
  #takeWidth(width: number): void {
    this.#wanted = { ...this.#wanted, width: undefined };
    this.side.room.drag(width);
  }

  /** Dragging the window manager's frame counts as dragging the edge. */
  #followResize(): void {
    const { width } = this.#window.size;
    const isPanels = this.#isColumn && !this.side.hasTab;
    if (isPanels && this.#requested && !this.#knownWidths.has(width)) {
      this.#knownWidths.clear();
      this.#knownWidths.add(width);
      this.#takeWidth(width);
      this.#requested = this.#size;
      this.#resized.set(RESIZED_AFTER_MS);
    }
    this.#layOut();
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
    this.#fit();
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

  #layOut(): void {
    const { model, footer, appearance, tab, hasTab } = this.side;
    const { width, height } = this.#window.size;
    const footerHeight = Math.min(this.#footerHeight(width), height >> 1);
    const area = rect(0, 0, width, height - footerHeight);
    model.panel.setArea(hasTab ? EMPTY : area);
    tab.place(hasTab ? area : EMPTY, this.context.config().panel.side);
    const grip = appearance.look.px(3);
    this.#edge.place(
      this.#isColumn && !hasTab ? rect(width - grip, 0, grip, height) : EMPTY,
      width,
      1,
    );
    footer.area = rect(0, height - footerHeight, width, footerHeight);
    footer.needsPaint = true;
    this.#window.setBackground(appearance.look.colors.surface);
  }

  /** Only messages make the footer take room. The busy mark has a strip of its own, if there is a link. */
  #footerHeight(width: number): number {
    const { look } = this.side.appearance;
    if (this.side.hasTab) return 0;
    return this.side.footer.messages.length > 0
      ? this.side.footer.height(look, width, FOOTER_LINES)
      : this.side.link
      ? look.px(12)
      : 0;
  }

  get #size(): Size {
    const { model: { panel }, room, tab, hasTab } = this.side;
    if (hasTab) return tab.size;
    const natural = panel.naturalSize;
    const chosen = this.#isColumn ? room.width : undefined;
    const width = this.#wanted.width?.amount ?? chosen ?? natural.width;
    const own = this.#isColumn ? panel.heightAt(width) : natural.height;
    return { width, height: this.#wanted.height?.amount ?? own + this.#footerHeight(width) };
  }

  #fit(): void {
    if (this.#requested === undefined) return;
    this.#resize();
    this.#layOut();
  }

  #resize(): void {
    const [size, before] = [this.#size, this.#requested];
    if (before === undefined || sameData(size, before)) return;
    // While items are held in their places, the window must not shrink from under them.
    const axis = this.#isColumn ? "height" : "width";
    if (size[axis] < before[axis] && this.side.model.panel.isHeld && !this.side.hasTab) return;
    this.#knownWidths.add(size.width);
    this.#window.placer.resize(this.#requested = size);
  }
}
