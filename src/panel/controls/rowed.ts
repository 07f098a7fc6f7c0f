import { type Data, isTrue, sameData, textOf } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { RowedItem } from "../../config/item.ts";
import { type Row, toRow } from "../../config/rows.ts";
import type { ItemState } from "../control.ts";
import { Captioned } from "./captioned.ts";

/** A control that offers rows, from the configuration or from Lisp. */
export abstract class Rowed<I extends RowedItem> extends Captioned<I> {
  protected rows: readonly Row[] = typeof this.item.items === "object" ? this.item.items : [];
  /** The row that the keyboard is on. */
  protected cursor = -1;

  override update(state: ItemState): void {
    super.update(state);
    if (state.items !== undefined) this.rows = state.items.map(toRow);
    this.cursor = Math.min(this.cursor, this.rows.length - 1);
  }

  /** Whether a value means the row. A symbol from Lisp matches the string of its name. */
  protected matches(row: Row, value: Data): boolean {
    // TOML has no nil, so there it is written false.
    if (row.value === false && this.followsEmacs) return !isTrue(value);
    return sameData(row.value, value) || (value !== null && textOf(row.value) === textOf(value));
  }

  protected rowCalled(text: string): Row {
    const row = this.rows.find(({ label }) => label === text) ??
      this.rows.find((one) => this.matches(one, text));
    if (row?.enabled) return row;
    const advice = row ? " that is active" : didYouMean(text, this.rows.map(({ label }) => label));
    throw new UserError(`"${this.item.id}" has no row "${text}"${advice}`);
  }
}
