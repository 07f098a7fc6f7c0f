/** Rows `first` up to `end` now show what was `by` rows further down (or up, if negative). */
export interface Scroll {
  readonly first: number;
  readonly end: number;
  readonly by: number;
}

/** A copy costs about as much as drawing this many rows. */
const WORTH_COPYING = 3;

/** The copy that saves the most drawing, given a hash of each row before and after. */
export function findScroll(before: Int32Array, after: Int32Array): Scroll | undefined {
  let best: Scroll | undefined;
  let mostSaved = WORTH_COPYING;
  const rows = after.length;
  for (let by = 1 - rows; by < rows; by++) {
    let first = Math.max(0, -by);
    let saved = 0;
    for (let row = first; row < Math.min(rows, rows - by); row++) {
      if (after[row] !== before[row + by]) {
        first = row + 1;
        saved = 0;
      } else if (after[row] !== before[row] && ++saved > mostSaved) {
        mostSaved = saved;
        best = { first, end: row + 1, by };
      }
    }
  }
  return best;
}

export function hashRow(words: Uint32Array, count: number): number {
  let hash = 0;
  for (let index = 0; index < count; index++) {
    hash = Math.imul(hash ^ words[index], 0x01000193) + 1 | 0;
  }
  return hash;
}
