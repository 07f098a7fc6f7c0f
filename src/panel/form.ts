import { type Data, type DataRecord, listOf } from "../base/data.ts";
import { UserError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import { type Form, type FormField, warningsOf } from "../config/form.ts";
import { fieldId } from "../config/ids.ts";
import type { Item } from "../config/item.ts";
import type { Canvas } from "../graphics/canvas.ts";
import type { Caret } from "../graphics/composition.ts";
import { contains, largest, type Point, rect, type Size } from "../graphics/geometry.ts";
import { fillRect } from "../graphics/shapes.ts";
import type { PointerEvent } from "../input/events.ts";
import { parseKeys } from "../input/kbd.ts";
import type { Control, ControlContext, ItemState } from "./control.ts";
import { NumberField } from "./controls/number-field.ts";
import { type KeyEvent, keyEvent } from "./key-event.ts";
import type { Listed } from "./listing.ts";
import type { Look } from "./look.ts";
import { Panel, type PanelRules } from "./panel.ts";

const PADDING = 14;
const CANCELLING = ["Cancel", "No", "ESC", "C-g"];

export interface FormResult extends DataRecord {
  readonly values: DataRecord;
  /** The label of the button, or the key as the form spells it. */
  readonly response: string;
  readonly cancelled: boolean;
  /** Where the keyboard was. */
  readonly field: string | null;
  readonly index: number;
}

/** A form whose owner follows what the user does in it. */
export interface LiveForm extends Form, Pick<PanelRules, "createControl"> {
  /** The value of a field may have changed. */
  changed?(): void;
  readonly isWide?: boolean;
  /** It asks for consent. So no label is cut short, and no single key accepts it. */
  readonly isGuarded?: boolean;
}

/** A column of named fields above a row of buttons. */
export class FormView {
  responseKeys: readonly string[];
  readonly #fields: Panel;
  readonly #buttons: Panel;
  readonly #places = new Map<string, { field: FormField; index: number }>();
  #lastField: Control | undefined;
  #size: Size = { width: 0, height: 0 };

  constructor(
    readonly form: LiveForm,
    private readonly context: ControlContext,
    private readonly onResponse: (result: FormResult) => void,
  ) {
    const { look } = context;
    this.responseKeys = form.keys;
    for (const warning of warningsOf(form)) context.warn(warning);
    const within = (activate: ControlContext["activate"]): ControlContext => ({
      get look(): Look {
        return context.look;
      },
      activate,
      openMenu: () => {},
      fold: () => {},
      copy: (name, text) => context.copy(name, text),
      paste: (name, receive) =>
        context.paste(name, (text) => {
          receive(text);
          form.changed?.();
        }),
      warn: (text) => context.warn(text),
    });
    const flow = {
      spacing: look.px(4),
      padding: look.px(PADDING),
      widest: this.#width,
      narrowest: look.px(76),
    };
    this.#fields = new Panel(
      within((_item, _value, accepted) => {
        accepted?.();
        form.changed?.();
      }),
      { ...flow, horizontal: false },
      {
        clickFocuses: true,
        createControl: form.createControl,
        onFocusChange: () => this.#fieldFocusChanged(),
      },
    );
    this.#buttons = new Panel(within(({ label }) => this.respond(label)), {
      ...flow,
      spacing: look.px(this.#buttonsFitInRow ? 8 : 4),
      horizontal: this.#buttonsFitInRow,
    });
    this.#buttons.setItems(form.buttons.map((label) => ({ id: label, kind: "button", label })));
    this.#fields.setItems(form.fields.flatMap((field, position) => this.#itemsOf(field, position)));
    this.resize(this.naturalSize);
    this.#enter(1, this.#fields, this.#buttons);
    // Start on No, so that a stray Return or space does not confirm.
    const no = this.#buttons.control(form.isGuarded ? "Cancel" : "No");
    if (no && this.#buttons.focused) this.#buttons.focus(no);
  }

  get needsPaint(): boolean {
    return this.#fields.needsPaint || this.#buttons.needsPaint;
  }

  get naturalSize(): Size {
    const buttons = this.#buttonRow;
    return {
      width: Math.max(this.#width, buttons.width),
      height: this.#fields.naturalSize.height + buttons.height,
    };
  }

  get values(): DataRecord {
    const named = this.form.fields.filter(({ name, kind }) => name !== "" && kind !== "separator");
    return Object.fromEntries(named.map((field) => {
      const all = Array.from(
        { length: field.repeat ?? 1 },
        (_, index) => this.field(field.name, index).value,
      );
      return [field.name, field.repeat ? all : all[0]];
    }));
  }

  resize(size: Size): void {
    const row = this.#buttonRow;
    const padding = this.context.look.px(PADDING);
    this.#size = size;
    this.#fields.setArea(rect(0, 0, size.width, size.height - row.height));
    const natural = this.#buttons.naturalSize;
    const width = this.#buttonsFitInRow ? natural.width : size.width;
    this.#buttons.setArea(
      rect(
        size.width - width,
        size.height - row.height - padding,
        width,
        row.height && natural.height,
      ),
    );
  }

  paint(canvas: Canvas): void {
    const whole = rect(0, 0, this.#size.width, this.#size.height);
    const { colors, hairline } = this.context.look;
    fillRect(canvas, whole, colors.surface);
    for (const panel of [this.#buttons, this.#fields]) {
      panel.repaint();
      panel.paint(canvas);
    }
    // Not every window manager gives a dialog a frame.
    for (const y of [0, whole.height - hairline]) {
      canvas.fill(0, y, whole.width, hairline, colors.outline);
    }
    for (const x of [0, whole.width - hairline]) {
      canvas.fill(x, 0, hairline, whole.height, colors.outline);
    }
    canvas.present(whole);
  }

  get caret(): Caret | undefined {
    return this.#fields.focused?.caret;
  }

  pointer(event: PointerEvent): void {
    const inFields = event.type !== "leave" && contains(this.#fields.area, event);
    const toFields = this.#fields.holdsPointer || (inFields && !this.#buttons.holdsPointer);
    (toFields ? this.#buttons : this.#fields).pointer({ type: "leave" });
    (toFields ? this.#fields : this.#buttons).pointer(event);
    if (toFields) this.form.changed?.();
  }

  key(event: KeyEvent): void {
    const onButton = this.#buttons.focused !== undefined;
    const response = this.responseKeys.find((spelling) =>
      keyEvent(parseKeys(spelling)[0]).key === event.key
    );
    if (response !== undefined && !(onButton && event.key === "RET")) return this.respond(response);
    if (event.key === "C-g") return this.respond(event.key);
    // Where nothing takes typing, as in a notice, a button's initial presses it.
    const initial = this.form.buttons.find((label) => label[0].toLowerCase() === event.text);
    const takesInitials = this.#lastField === undefined && !this.form.isGuarded;
    if (initial !== undefined && takesInitials) return this.respond(initial);
    const [current, other] = onButton
      ? [this.#buttons, this.#fields]
      : [this.#fields, this.#buttons];
    const leaving = current.key(event);
    if (leaving !== 0) this.#enter(leaving, other, current);
    this.form.changed?.();
  }

  respond(response: string): void {
    const cancelled = CANCELLING.includes(response) || response === "<escape>";
    const bad = cancelled
      ? undefined
      : this.#fields.controls.find((control) =>
        control instanceof NumberField && control.isGarbled
      );
    if (bad) {
      bad.press();
      return this.#fields.focus(bad);
    }
    const place = this.#places.get(this.#lastField?.item.id ?? "");
    this.onResponse({
      values: this.values,
      response,
      cancelled,
      field: place?.field.name ?? null,
      index: place?.index ?? 0,
    });
  }

  /** A field or a button, by its id in `ctl list`. */
  control(id: string): Control | undefined {
    return this.#fields.control(id) ?? this.#buttons.control(id);
  }

  controlAt(point: Point): Control | undefined {
    return this.#fields.controlAt(point);
  }

  field(name: string, index = 0): Control {
    const field = this.form.fields.find((one) => one.name === name && name !== "");
    const control = field && index < (field.repeat ?? 1)
      ? this.#fields.control(fieldId(field, this.form.fields.indexOf(field), index))
      : undefined;
    if (control) return control;
    const advice = field
      ? ` numbered ${index}`
      : didYouMean(name, this.form.fields.map((one) => one.name));
    throw new UserError(`the form has no field "${name}"${advice}`);
  }

  set(name: string, index: number, value: Data): void {
    this.#fields.update(this.field(name, index).item.id, { value });
  }

  update(name: string, state: ItemState): void {
    this.#fields.update(this.field(name).item.id, state);
  }

  focus(name: string, index: number): void {
    const control = this.field(name, index);
    if (control.usable && control.focusable) this.#fields.focus(control);
  }

  mark(name: string, index: number, fault: string | undefined): void {
    this.field(name, index).fault = fault;
    this.#fields.repaint();
  }

  list(origin: Point): Listed[] {
    return [...this.#fields.list(origin), ...this.#buttons.list(origin)];
  }

  get #width(): number {
    return this.context.look.text.height * (this.form.isWide ? 32 : 24);
  }

  /** If they do not fit, the buttons stand in a column. */
  get #buttonsFitInRow(): boolean {
    const { look } = this.context;
    const widest = largest(this.form.buttons.map((label) => look.text.labelWidth(label)));
    const each = Math.max(look.px(76), widest + 2 * look.inset) + look.px(8);
    return this.form.buttons.length * each <= 2 * this.#width;
  }

  /** The row without its upper padding, which it shares with the fields. */
  get #buttonRow(): Size {
    const { width, height } = this.#buttons.naturalSize;
    return {
      width,
      height: this.form.buttons.length === 0 ? 0 : height - this.context.look.px(PADDING),
    };
  }

  #fieldFocusChanged(): void {
    this.#lastField = this.#fields.focused ?? this.#lastField;
    if (this.#fields.focused) this.#buttons.focus(undefined);
  }

  #enter(direction: number, first: Panel, second: Panel): void {
    if (first.enter(direction)) second.focus(undefined);
    else second.enter(direction);
  }

  #itemsOf(field: FormField, position: number): Item[] {
    const {
      name,
      repeat,
      read_only: readOnly,
      value,
      label = field.kind === "label" ? "" : name,
      ...rest
    } = field;
    const { look } = this.context;
    const most = this.form.isGuarded ? Infinity : 20;
    const width = Math.max(this.#width, this.#buttonRow.width);
    const lines = field.lines ??
      (field.kind === "label"
        ? look.text.wrapped(label, width - 2 * (look.px(PADDING) + look.inset), most).length
        : undefined);
    return Array.from({ length: repeat ?? 1 }, (_, index) => {
      const id = fieldId(field, position, index);
      this.#places.set(id, { field, index });
      const initial = repeat ? listOf(value)[index] : value;
      return {
        ...rest,
        id,
        label: repeat ? `${label} ${index + 1}` : label,
        lines,
        initial,
        readOnly,
      };
    });
  }
}
