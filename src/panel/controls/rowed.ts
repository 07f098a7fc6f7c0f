import { type Data, isTrue, textOf } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { didYouMean } from "../../base/suggest.ts";
import { followsEmacs, type RowedItem } from "../../config/item.ts";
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

  protected matches(row: Row, value: Data): boolean {
    return meaning(this.item, value)(row);
  }

  protected rowCalled(text: string): Row {
    return rowCalled(this.item, this.rows, text);
  }
}

/** Tests whether the value means a row. A symbol from Lisp matches the string of its name. */
export function meaning(item: RowedItem, value: Data): (row: Row) => boolean {
  const [text, isLisp] = [textOf(value), followsEmacs(item)];
  return (row) => {
    // TOML has no nil, so there it is written false.
    if (row.value === false && isLisp) return !isTrue(value);
    return value === null ? row.value === null : textOf(row.value) === text;
  };
}

/** The row with that label, or else that value. */
export function rowCalled(item: RowedItem, rows: readonly Row[], text: string): Row {
  const row = rows.find(({ label }) => label === text) ?? rows.find(meaning(item, text));
  if (row?.enabled) return row;
  const advice = row ? " that is active" : didYouMean(text, rows.map(({ label }) => label));
  throw new UserError(`"${item.id}" has no row "${text}"${advice}`);
}
