import type { AttachedEmacs } from "../../emacs/attached-emacs.ts";
import type { InputEvent } from "../../emacs/event-stream.ts";
import type { HeardOf } from "../../emacs/link.ts";
import type { ButtonEvent, MotionEvent } from "../../input/events.ts";
import { parseKeys } from "../../input/kbd.ts";
import { Keymap } from "../../input/keymap.ts";
import { functionKey, type Key, printedBy } from "../../input/keys.ts";
import { meantModifiers } from "../../input/modifier-meanings.ts";
import { type Cell, ClickCounter, isWheel, type MultiClick } from "../../input/mouse.ts";
import { type Keystroke, translate } from "../../input/translate.ts";
import type { XWindow } from "../../x11/window.ts";
import { type Action, remapAction } from "../common/action.ts";
import type { WindowContext } from "../common/context.ts";
import type { PanelSide } from "../panel/panel-side.ts";
import type { InputRoute } from "./input-route.ts";
import type { TerminalView } from "../view/terminal-view.ts";

const WHEEL_NAMES = ["wheel-up", "wheel-down", "wheel-left", "wheel-right"];
/** Emacs's own `double-click-time` and `double-click-fuzz`. */
const EMACS_CLICKS: MultiClick = { milliseconds: 500, pixels: 3 };
/** As in Emacs, a click this soon after the focus came is the one that brought it. */
const FOCUS_CLICK_MS = 200;

export interface InputParts {
  readonly context: WindowContext;
  readonly window: XWindow;
  readonly side: PanelSide;
  readonly emacs: AttachedEmacs;
  readonly route: InputRoute;
  readonly view: TerminalView;
}

/** Makes Emacs's events of keys and clicks, as its variables and the keymap have it. */
export class EditorInput {
  #keymap = new Keymap<Action>([]);
  #settings: Omit<HeardOf<"input-settings">, "type"> = {
    hidesPointer: false,
    ignoresFocusClick: false,
  };
  /** What Lisp was last told. */
  #predicts: boolean | undefined;
  #held: number[] = [];
  #lastCell: Cell | undefined;
  #focusedAt = -Infinity;
  readonly #clicks = new ClickCounter();
  readonly #pass = (key: Key): void => {
    this.parts.route.key(key);
    this.parts.view.expectEcho();
  };
  readonly #run = (action: Action): void => this.parts.side.run(action);

  constructor(private readonly parts: InputParts) {
    const { link } = parts.emacs;
    link?.on("input-settings", (settings) => this.#settings = settings);
    link?.on("started", () => {
      this.#predicts = undefined;
      this.#askForForecasts();
    });
  }

  get holdsPointer(): boolean {
    return this.#held.length > 0;
  }

  /** Follows the configuration and the panel's items as they are now. Remaps beat accelerators. */
  configure(): void {
    const { context, side } = this.parts;
    const remaps = { ...context.plugins.remaps, ...context.config().keymap };
    this.#keymap = new Keymap<Action>([
      ...side.model.accelerated.map(({ id, key }) => {
        const keys = parseKeys(key!);
        return [keys, { type: "press", id, otherwise: keys }] as const;
      }),
      ...Object.entries(remaps).map(([key, remap]) =>
        [parseKeys(key), remapAction(key, remap)] as const
      ),
    ]);
    this.#askForForecasts();
  }

  /** Every key that the user presses in the window, or in its menus and forms, starts here. */
  stroke(stroke: Keystroke): void {
    const { window, side: { input: panel, clipboard }, emacs: { backend }, route } = this.parts;
    const keys = translate({ ...stroke, modifiers: this.#meant(stroke.modifiers) });
    clipboard.afterPastes(() => {
      if (keys.length === 0 && !panel.hasKeyboard && backend.isHere) {
        route.keysym(stroke.keysym, stroke.modifiers);
      }
      for (const key of keys) if (!panel.key(key)) backend.offer(() => this.#lookUp(key), key);
    });
    const isText = keys.length > 0 && printedBy(keys[0]) !== undefined;
    if (isText && this.#settings.hidesPointer) window.setPointer("none");
  }

  /** Types keys that an action gives. The keymap does not apply to them. */
  type(keys: readonly Key[]): void {
    for (const key of keys) this.parts.emacs.backend.offer(() => this.#pass(key));
  }

  /** Puts a command, or the opening of a menu, in its place among the keys. */
  command(event: InputEvent): void {
    this.#keymap.release(this.#pass);
    this.parts.view.expectEcho();
    this.parts.route.event(event);
  }

  /** A menu has the pointer now, and will get the release of any button that is down. */
  letGo(): void {
    this.#held = [];
    this.#clicks.reset();
  }

  focus(focused: boolean): void {
    if (focused) this.#focusedAt = performance.now();
    this.parts.route.event({ type: "focus", focused });
  }

  button(event: ButtonEvent): void {
    const { route, view } = this.parts;
    const { button, time } = event;
    const [down, modifiers] = [event.type === "down", this.#meant(event.modifiers)];
    const isHeld = this.#held.includes(button);
    const remapped = this.#keymap.lookup(functionKey(`mouse-${button}`, modifiers)) ??
      (isWheel(button)
        ? this.#keymap.lookup(functionKey(WHEEL_NAMES[button - 4], modifiers))
        : undefined);
    if (remapped !== undefined && !isHeld) return down ? this.#run(remapped) : undefined;
    if (down ? this.#isFocusClick(button) : !isHeld) return;
    if (down) this.#clicks.count(button, event, time, this.#multiClick);
    this.#held = this.#held.filter((other) => other !== button).concat(down ? [button] : []);
    this.#keymap.release(this.#pass);
    view.expectEcho();
    this.#lastCell = view.cellAt(event);
    route.button({ ...this.#lastCell, button, down, clicks: this.#clicks.clicks, modifiers, time });
  }

  move(event: MotionEvent): void {
    const { route, view, emacs: { link } } = this.parts;
    const cell = view.cellAt(event);
    if (cell.column === this.#lastCell?.column && cell.row === this.#lastCell.row) return;
    this.#lastCell = cell;
    // With a cue, mere hovering would count as input and interrupt what Emacs does when idle.
    if (!this.holdsPointer) return link?.mention({ type: "motion", ...cell });
    view.expectEcho();
    route.drag(cell, this.#held[0], this.#meant(event.modifiers));
  }

  #lookUp(key: Key): void {
    this.#keymap.feed(key, this.#pass, this.#run);
    this.#clicks.reset();
  }

  #askForForecasts(): void {
    const { emacs: { link, protocol }, context } = this.parts;
    const wanted = context.config().keyboard.predict && protocol.hasEvents;
    if (!link?.connected || wanted === this.#predicts) return;
    link.send({ type: "predict", wanted: this.#predicts = wanted });
  }

  #meant(modifiers: number): number {
    return meantModifiers(modifiers, this.#settings.modifiers ?? {});
  }

  #isFocusClick(button: number): boolean {
    const isSoon = performance.now() - this.#focusedAt < FOCUS_CLICK_MS;
    this.#focusedAt = -Infinity;
    return isSoon && this.#settings.ignoresFocusClick && !isWheel(button);
  }

  /** What the init file says comes first, then what ebuttons.toml or a resource does. */
  get #multiClick(): MultiClick {
    const layers = this.parts.context.config().windowLayers;
    const given = (key: "multi_click_time" | "multi_click_space"): number | undefined =>
      layers.find((layer) => layer[key] !== undefined)?.[key];
    const { clickTime, clickFuzz } = this.#settings;
    return {
      milliseconds: clickTime ?? given("multi_click_time") ?? EMACS_CLICKS.milliseconds,
      pixels: clickFuzz ?? given("multi_click_space") ?? EMACS_CLICKS.pixels,
    };
  }
}
