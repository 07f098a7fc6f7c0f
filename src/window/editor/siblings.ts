import { messageOf } from "../../base/errors.ts";
import type { AttachedEmacs } from "../../emacs/attached-emacs.ts";
import type { StartedEmacs } from "../../emacs/backend.ts";
import { clamp } from "../../graphics/geometry.ts";
import type { Grid } from "../../terminal/screen.ts";
import type { EmacsFont } from "../common/appearance.ts";
import { HostQuestions } from "../common/host-questions.ts";
import type { InputRoute } from "../input/input-route.ts";

/** Each has a terminal, a picture and fonts. */
const MOST_WINDOWS = 64;

/** What a window that Emacs has asked for starts with. */
export interface Opening {
  readonly grid: Grid;
  readonly font: EmacsFont;
  /** Its frame has outlived an earlier window, so it leaves the keyboard with the first. */
  readonly isKept?: boolean;
}

export interface Sibling {
  readonly emacs: AttachedEmacs;
  readonly route: InputRoute;
  /** How a window that is opened from this one starts, unless Lisp gives a size. */
  opening(): Opening;
}

const bounded = ({ columns, rows }: Grid): Grid => (
  { columns: clamp(columns, 10, 2000), rows: clamp(rows, 4, 1000) }
);

/** The windows of one Emacs, each of which shows a frame. */
export class Siblings {
  readonly questions = new HostQuestions();
  readonly #all = new Set<Sibling>();

  constructor(private readonly open: (emacs: StartedEmacs, opening: Opening) => void) {}

  get count(): number {
    return this.#all.size;
  }

  get routes(): InputRoute[] {
    return Array.from(this.#all, ({ route }) => route);
  }

  add(sibling: Sibling): void {
    const { link, backend } = sibling.emacs;
    this.#all.add(sibling);
    link?.on("open-window", ({ id, columns, rows }) => {
      const refuse = (error: string): void => link.send({ type: "answer", id, error });
      if (this.count >= MOST_WINDOWS) return refuse(`${MOST_WINDOWS} are open already`);
      const usual = sibling.opening();
      const grid = bounded({
        columns: columns ?? usual.grid.columns,
        rows: rows ?? usual.grid.rows,
      });
      try {
        backend.openTerminal(grid, ({ device, token, emacs }) => {
          this.open(emacs, { ...usual, grid });
          link.send({ type: "answer", id, device, token });
        });
      } catch (error) {
        refuse(messageOf(error));
      }
    });
  }

  /** Opens a window for a frame that has outlived its own. */
  reopen(beside: Sibling, grid: Grid, emacs: StartedEmacs): void {
    this.open(emacs, { ...beside.opening(), grid: bounded(grid), isKept: true });
  }

  remove(sibling: Sibling): void {
    this.#all.delete(sibling);
  }
}
