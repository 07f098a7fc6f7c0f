import type { Sheet } from "../graphics/canvas.ts";
import { type Point, rect } from "../graphics/geometry.ts";
import { CellPainter, type TerminalStyle } from "./cell-painter.ts";
import type { Overlay } from "./predictor.ts";
import { CONTENT, FOREGROUND, type Screen, WORDS_PER_CELL } from "./screen.ts";

const NARROW = 1 << CONTENT.widthShift;
const FIRST = NARROW | 0x20;
const COUNT = 95;
/** Every other cell of the sheet is empty, to take what overhangs. */
const PITCH = 2;
/** X keeps sizes in 16 bits. */
const WIDEST = 32767;

/**
 * The ASCII characters, drawn beforehand in the look of the last guess. To show a letter and the
 * cursor is then two copies, which is quicker than drawing for us and for the X server alike.
 */
export class Stamps {
  #foreground = -1;
  #background = -1;
  readonly #cells: CellPainter;

  constructor(
    private readonly window: Pick<Sheet, "showAt">,
    private readonly sheet: Sheet,
    screen: Screen,
    private readonly style: TerminalStyle,
    private readonly origin: Point,
  ) {
    this.#cells = new CellPainter(sheet, screen, style);
  }

  /** Whether there is a stamp for the letter before the overlay's cursor. */
  has({ cells, column }: Overlay): boolean {
    const at = (column - 1) * WORDS_PER_CELL;
    return cells[at] >= FIRST && cells[at] < FIRST + COUNT &&
      cells[at + 1] === this.#foreground && cells[at + 2] === this.#background;
  }

  /** Shows that letter. The cursor is copied from where the window's picture still has it. */
  show({ cells, row, column }: Overlay): void {
    const { width, height } = this.style.cell;
    const place = PITCH * (cells[(column - 1) * WORDS_PER_CELL] - FIRST);
    const x = this.origin.x + (column - 1) * width;
    const y = this.origin.y + row * height;
    this.sheet.showAt(rect(place * width, 0, width, height), x, y);
    this.window.showAt(rect(x, y, width, height), x + width, y);
  }

  /** Draws them anew, if the letter before the overlay's cursor has another look. */
  prepare({ cells, row, column }: Overlay): void {
    const at = (column - 1) * WORDS_PER_CELL;
    if (cells[at + 1] === this.#foreground && cells[at + 2] === this.#background) return;
    // These depend on more than the cell itself.
    if (this.style.ligatures || cells[at + 1] & FOREGROUND.underline) return;
    const [{ sheet }, painter, { width, height }] = [this, this.#cells, this.style.cell];
    const size = { width: PITCH * COUNT * width, height };
    if (size.width > WIDEST) return;
    if (this.#foreground < 0) sheet.resize(size);
    [this.#foreground, this.#background] = [cells[at + 1], cells[at + 2]];
    painter.resolve(cells, column - 1);
    sheet.fill(0, 0, size.width, height, painter.paper);
    for (let index = 0; index < COUNT; index++) {
      painter.content(FIRST + index, row, column - 1, PITCH * index * width, 0, painter.ink);
    }
  }
}
