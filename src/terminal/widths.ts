export type Width = 0 | 1 | 2;

/** How many cells each character takes, as one Emacs counts them. */
export class Widths {
  /** `ranges` is flat and sorted: first, last, width, first, last, width… The rest take one cell. */
  constructor(private readonly ranges: readonly number[]) {}

  of(codePoint: number): Width {
    if (codePoint < 0x7f) return 1;
    const { ranges } = this;
    let low = 0;
    let high = ranges.length / 3 - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      if (codePoint < ranges[middle * 3]) high = middle - 1;
      else if (codePoint > ranges[middle * 3 + 1]) low = middle + 1;
      else return Math.min(2, ranges[middle * 3 + 2]) as Width;
    }
    return 1;
  }
}
