import { UserError } from "../../base/errors.ts";
import type { Form } from "../../config/form.ts";
import { centred, keptInside, moved } from "../../graphics/geometry.ts";
import { isPointerEvent, type WindowEvent } from "../../input/events.ts";
import type { ControlContext } from "../../panel/control.ts";
import { type FormResult, FormView, type LiveForm } from "../../panel/form.ts";
import type { Listed } from "../../panel/listing.ts";
import type { Desktop } from "../../x11/desktop.ts";
import { setHints } from "../../x11/window-hints.ts";
import { XWindow } from "../../x11/window.ts";
import { tipFor, type Tooltips } from "./tooltips.ts";

const MOST_DIALOGS = 32;
/** A click this soon after a guarded dialog has come into view was aimed at something else. */
const UNSEEN_MS = 400;
/** The one key that enters a guarded dialog. The window takes it itself, so no host can fake it. */
export const ENTERING_KEY = "C-<f9>";

export interface Dialog {
  readonly view: FormView;
  readonly window: XWindow;
}

export interface DialogContext {
  readonly desktop: Desktop;
  readonly parent: XWindow;
  readonly controls: ControlContext;
  readonly tooltips: Tooltips;
  onKey(event: Extract<WindowEvent, { type: "key" }>): void;
}

/**
 * Forms and notices, each in a window of its own. Only the topmost can be used. One that
 * opens without the keyboard "stands aside": keys go where they did, until the user turns to it.
 */
export class Dialogs {
  /** Whether keys go to the entered one, even those that X still sends to the main window. */
  hasKeyboard = false;
  readonly #stack: Dialog[] = [];
  readonly #aside = new WeakSet<Dialog>();
  #needsPaint = false;
  /** When a dialog last opened or closed. */
  #changedAt = -Infinity;

  constructor(private readonly context: DialogContext) {}

  get top(): Dialog | undefined {
    return this.#stack.at(-1);
  }

  /** The topmost that does not stand aside. */
  get entered(): Dialog | undefined {
    return this.#stack.findLast((dialog) => !this.#aside.has(dialog));
  }

  isOpen(dialog: Dialog): boolean {
    return this.#stack.includes(dialog);
  }

  /** Enters a guarded dialog if this is the key for that, and returns whether it did. */
  enterByKey(key: string): boolean {
    if (key !== ENTERING_KEY || !this.top?.view.form.isGuarded) return false;
    this.enterTop(true);
    return this.hasKeyboard = true;
  }

  /**
   * Gives the keyboard to the topmost if that stands aside, and returns whether it did. A guarded
   * one gets it only `byUser`: not when Emacs asks for that.
   */
  enterTop(byUser = false): boolean {
    const { top } = this;
    if (top === undefined || (top.view.form.isGuarded && !byUser)) return false;
    if (!this.#aside.delete(top)) return false;
    this.#setHints(top.window, true);
    top.window.takeFocus();
    return this.hasKeyboard = true;
  }

  open(form: LiveForm, onResponse: (result: FormResult) => void, takesFocus = true): Dialog {
    if (this.#stack.length >= MOST_DIALOGS) {
      throw new UserError(`${MOST_DIALOGS} forms are open already`);
    }
    const { desktop, parent, controls } = this.context;
    const view = new FormView(form, controls, onResponse);
    const over = moved(parent.bounds, parent.origin());
    const screen = desktop.monitors.workArea(over);
    const { width, height } = view.naturalSize;
    const size = {
      width: Math.min(width, screen.width),
      height: Math.min(height, Math.round(screen.height * 0.9)),
    };
    const cascade = this.#stack.length * controls.look.px(20);
    const area = keptInside(
      moved(centred(size, over), { x: cascade, y: cascade }),
      screen,
    );
    const window = new XWindow(desktop, area, {
      event: (event) => this.#receive(dialog, event),
      caret: () => view.caret,
    });
    this.#setHints(window, takesFocus);
    const least = { width: size.width, height: Math.min(size.height, controls.look.px(120)) };
    const offset = { x: area.x, y: area.y, fromRight: false, fromBottom: false };
    window.placer.start(size, offset, { least });
    window.setTitle(form.title);
    window.setPointer("arrow");
    view.resize(size);
    const dialog: Dialog = { view, window };
    this.#stack.push(dialog);
    this.#changedAt = performance.now();
    window.show();
    if (takesFocus) window.takeFocus();
    else this.#aside.add(dialog);
    this.hasKeyboard ||= takesFocus;
    this.#needsPaint = true;
    return dialog;
  }

  /** `answer` gets the chosen button's label, or nothing if the notice was dismissed. */
  notice(
    text: string,
    buttons: string[],
    answer: (label: string | undefined) => void,
    takesFocus = true,
  ): Dialog {
    const form: Form = {
      title: "ebuttons",
      fields: [{ name: "", kind: "label", label: text }],
      buttons,
      keys: ["ESC"],
    };
    const dialog = this.open(form, ({ response }) => {
      this.close(dialog);
      answer(buttons.includes(response) ? response : undefined);
    }, takesFocus);
    return dialog;
  }

  close(dialog: Dialog): void {
    const index = this.#stack.indexOf(dialog);
    if (index < 0) return;
    this.#stack.splice(index, 1);
    this.#changedAt = performance.now();
    this.context.tooltips.hide();
    dialog.window.returnFocus();
    dialog.window.dismiss();
    this.hasKeyboard &&= this.entered !== undefined;
  }

  closeAll(): void {
    for (const dialog of this.#stack.toReversed()) this.close(dialog);
  }

  repaint(): void {
    this.#needsPaint = true;
  }

  paint(): void {
    for (const { view, window } of this.#stack) {
      if (this.#needsPaint || view.needsPaint) view.paint(window.canvas);
      window.canvas.show();
    }
    this.#needsPaint = false;
  }

  list(): Listed[] {
    return this.top?.view.list(this.top.window.origin()) ?? [];
  }

  #setHints(window: XWindow, takesFocus: boolean): void {
    const { desktop, parent } = this.context;
    const hints = { instance: "form", takesFocus, transientFor: parent.id };
    setHints(desktop.display, window.id, "dialog", hints);
  }

  #receive(dialog: Dialog, event: WindowEvent): void {
    const { view, window } = dialog;
    const { tooltips, controls } = this.context;
    if (event.type === "resize") view.resize(window.size);
    else if (event.type === "close") view.respond("C-g");
    else if (event.type === "focus" && dialog === this.entered) this.hasKeyboard = event.focused;
    else if (event.type === "key") {
      // Without a window manager, keys go to the window under the pointer, even to a dialog that
      // stands aside. Those are not meant for it.
      if (this.#stack.includes(dialog) && !this.#aside.has(dialog)) this.hasKeyboard = true;
      this.context.onKey(event);
    } else if (isPointerEvent(event) && (dialog === this.top || dialog === this.entered)) {
      if (event.type === "move") {
        tooltips.hover(tipFor(view.controlAt(event), controls.look), window, event);
      } else tooltips.hide();
      if (event.type === "down") {
        if (view.form.isGuarded && performance.now() - this.#changedAt < UNSEEN_MS) return;
        if (dialog === this.top) this.enterTop(true);
        this.hasKeyboard = true;
      }
      view.pointer(event);
    } else if (event.type === "down") this.top?.window.show();
  }
}
