import { utf8 } from "../base/bytes.ts";
import type { Canvas } from "../graphics/canvas.ts";
import { rect } from "../graphics/geometry.ts";
import type { TerminalStyle } from "./cell-painter.ts";
import { type Cursor, Painter } from "./painter.ts";
import { Screen } from "./screen.ts";

const ECHOES = ["a", "b"].map((letter) =>
  utf8(`\x1b[1;1H\x1b[?25l\x1b[48;2;1;2;3m${letter}\x1b[39;49m\x1b[K\x1b[?25h`)
);
const CURSOR: Cursor = { shape: "box" };

/**
 * Between two keys the processor's caches go cold, and painting an echo then takes several times
 * as long as it need. So while Emacs works on a key, the same code paints a made-up echo out of sight.
 */
export class Rehearsal {
  readonly #screen: Screen;
  readonly #painter: Painter;
  #runs = 0;

  constructor(canvas: Canvas, style: TerminalStyle) {
    const ignore = (): void => {};
    const aboveTheWindow = rect(0, -2 * style.cell.height, 4 * style.cell.width, style.cell.height);
    this.#screen = new Screen({ columns: 4, rows: 1 }, {
      bell: ignore,
      flash: ignore,
      title: ignore,
      query: ignore,
    });
    this.#painter = new Painter(canvas, this.#screen, style, aboveTheWindow, aboveTheWindow);
  }

  run(): void {
    this.#screen.write(ECHOES[this.#runs++ % ECHOES.length]);
    this.#painter.paint(CURSOR);
  }
}
