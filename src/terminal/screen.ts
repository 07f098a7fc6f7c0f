// The one file that knows @xterm/headless. Its public `write` waits on a timer and its public cells
// are slow to compare, so this reaches into the pinned version; tests/unit/screen.test.ts guards that.

import type * as Xterm from "@xterm/headless";
// Only this build of the package can be bundled, and it comes without types.
import * as untyped from "@xterm/headless/lib-headless/xterm-headless.mjs";
import { concat, endOfWholeUtf8 } from "../base/bytes.ts";
import type { XtermModes } from "../input/xterm.ts";
import { JOIN, withoutMarkers } from "./clusters.ts";
import type { Widths } from "./widths.ts";

/** A row holds three words for each cell: its content, its foreground and its background. */
export const WORDS_PER_CELL = 3;
export const CONTENT = { codePoint: 0x1fffff, combined: 0x200000, widthShift: 22 } as const;
export const COLOR = { mode: 0x3000000, direct: 0x3000000, value: 0xffffff } as const;
export const FOREGROUND = {
  inverse: 0x4000000,
  bold: 0x8000000,
  underline: 0x10000000,
  invisible: 0x40000000,
  struck: 0x80000000,
} as const;
export const BACKGROUND = { italic: 0x4000000, dim: 0x8000000, extended: 0x10000000 } as const;
/** In a character's properties: the next character shares its cell. */
const JOINING = 8;

/** What our terminfo entry sends for Emacs's `visible-bell`. */
export const FLASH_OSC = 7770;

/** What our Lisp sends round a message: see `ebuttons-link-send-in-stream`. */
const MESSAGE_OSC = 7771;
const FULL_SCREEN_MODE = 1049;

/** Whether a piece of output is one such message and no more. Emacs writes each on its own. */
export const isMessage = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x1b && bytes[1] === 0x5d && bytes.indexOf(7) === bytes.length - 1;

export interface Grid {
  readonly columns: number;
  readonly rows: number;
}

export type CursorShape = "box" | "hollow" | "bar" | "underline" | "none";

interface Line {
  readonly _data: Uint32Array;
  readonly _extendedAttrs: Partial<
    Record<number, { underlineStyle: number; underlineColor: number }>
  >;
  getString(column: number): string;
  addCodepointToCell(column: number, codePoint: number, width: number): void;
}

interface Core {
  readonly buffer: { x: number; y: number; ybase: number; lines: { get(index: number): Line } };
  readonly buffers: Record<"normal" | "alt", { _memoryCleanupQueue: { clear(): void } }>;
  readonly coreService: { isCursorHidden: boolean };
  readonly _inputHandler: {
    parse(bytes: Uint8Array): void;
    registerCsiHandler(
      id: { final: string },
      handler: (all: { params: Int32Array }) => boolean,
    ): void;
    onRequestRefreshRows(listener: (rows?: { start: number; end: number }) => void): void;
  };
}

export type Question = "primary" | "secondary" | "background";

export interface ScreenListener {
  bell(): void;
  flash(): void;
  title(title: string): void;
  message(line: string): void;
  /** A second full-screen program has started on top of the first, or has ended. */
  taken(isTaken: boolean): void;
  /** A program asks what the terminal is. Nothing that it printed is part of the question. */
  query(question: Question): void;
}

/** The longest real cluster, a kissing couple's emoji with our markers, has under half of this. */
const LONGEST_CELL = 64;
let areCellsLimited = false;

/** The package has no limit on the accents in a cell, and shaping thousands takes seconds. */
function limitCells(anyLine: Line): void {
  if (areCellsLimited) return;
  areCellsLimited = true;
  const prototype: Line = Object.getPrototypeOf(anyLine);
  const add = prototype.addCodepointToCell;
  prototype.addCodepointToCell = function (this: Line, column, codePoint, width) {
    if (this.getString(column).length < LONGEST_CELL) add.call(this, column, codePoint, width);
  };
}

export class Screen {
  /** The rows changed since `markClean`; none when `firstDirty` is past `lastDirty`. */
  firstDirty = 0;
  lastDirty = Infinity;
  /** True while a full-screen program has the terminal. */
  alternate = false;

  readonly #terminal: Xterm.Terminal;
  readonly #core: Core;
  #modifyOtherKeys = false;
  #widthTables = 0;
  #widths: Widths | undefined;
  #isNested = false;
  #cutOff: Uint8Array | undefined;
  /** Each of these costs requests to the X server, so the listener hears once for each write. */
  #news: { bell?: true; flash?: true; title?: string } = {};

  constructor({ columns, rows }: Grid, private readonly listener: ScreenListener) {
    const terminal = new (untyped as unknown as typeof Xterm).Terminal({
      cols: columns,
      rows,
      scrollback: 200,
      allowProposedApi: true,
      logLevel: "off",
    });
    this.#terminal = terminal;
    this.#core = (terminal as unknown as { _core: Core })._core;
    this.#core._inputHandler.onRequestRefreshRows((changed) => {
      this.firstDirty = Math.min(this.firstDirty, changed?.start ?? 0);
      this.lastDirty = Math.max(this.lastDirty, changed?.end ?? Infinity);
    });
    terminal.buffer.onBufferChange(({ type }) => this.alternate = type === "alternate");
    terminal.onBell(() => this.#news.bell = true);
    terminal.onTitleChange((title) => this.#news.title = title);
    this.#limitCounts();
    limitCells(this.#line(0));
    // xterm.js's own answers are never sent: some of them repeat what the program printed.
    const { parser } = terminal;
    const handled = (_: void): boolean => true;
    parser.registerCsiHandler({ final: "c" }, () => handled(listener.query("primary")));
    parser.registerCsiHandler(
      { prefix: ">", final: "c" },
      () => handled(listener.query("secondary")),
    );
    parser.registerOscHandler(11, (text) => text === "?" && handled(listener.query("background")));
    parser.registerOscHandler(FLASH_OSC, () => this.#news.flash = true);
    parser.registerOscHandler(MESSAGE_OSC, (line) => handled(listener.message(line)));
    parser.registerCsiHandler({ prefix: "?", final: "h" }, ([mode]) => {
      if (mode !== FULL_SCREEN_MODE || !this.alternate) return false;
      return handled(listener.taken(this.#isNested = true));
    });
    parser.registerCsiHandler({ prefix: "?", final: "l" }, ([mode]) => {
      if (mode !== FULL_SCREEN_MODE || !this.#isNested) return false;
      return handled(listener.taken(this.#isNested = false));
    });
    parser.registerCsiHandler({ prefix: ">", final: "m" }, ([resource, level]) => {
      if (resource === 4) this.#modifyOtherKeys = Boolean(level);
      return true;
    });
  }

  get columns(): number {
    return this.#terminal.cols;
  }

  get rows(): number {
    return this.#terminal.rows;
  }

  get cursorColumn(): number {
    return Math.min(this.#core.buffer.x, this.columns - 1);
  }

  get cursorRow(): number {
    return this.#core.buffer.y;
  }

  get cursorHidden(): boolean {
    return this.#core.coreService.isCursorHidden;
  }

  get isAscii(): boolean {
    const beyondAscii = CONTENT.combined | CONTENT.codePoint & ~0x7f;
    for (let row = 0; row < this.rows; row++) {
      const [cells, end] = [this.cells(row), this.columns * WORDS_PER_CELL];
      for (let at = 0; at < end; at += WORDS_PER_CELL) if (cells[at] & beyondAscii) return false;
    }
    return true;
  }

  get modes(): XtermModes {
    const { applicationCursorKeysMode, mouseTrackingMode: mouse } = this.#terminal.modes;
    return {
      applicationCursor: applicationCursorKeysMode,
      modifyOtherKeys: this.#modifyOtherKeys,
      mouse: mouse === "none" ? "none" : mouse === "drag" || mouse === "any" ? "drags" : "clicks",
    };
  }

  /** The package garbles a character that is cut after a byte of 0x80, so it gets whole ones. */
  write(piece: Uint8Array): void {
    const bytes = this.#cutOff === undefined ? piece : concat([this.#cutOff, piece]);
    const end = endOfWholeUtf8(bytes);
    this.#cutOff = end < bytes.length ? bytes.slice(end) : undefined;
    this.#core._inputHandler.parse(end < bytes.length ? bytes.subarray(0, end) : bytes);
    const { bell, flash, title } = this.#news;
    this.#news = {};
    if (bell) this.listener.bell();
    if (flash) this.listener.flash();
    if (title !== undefined) this.listener.title(title);
  }

  resize({ columns, rows }: Grid): void {
    this.#terminal.resize(columns, rows);
    // On shrinking, the package sets a timer in Deno's loop, which stands still. That timer would
    // keep the whole window in memory after it has closed.
    const { normal, alt } = this.#core.buffers;
    for (const buffer of [normal, alt]) buffer._memoryCleanupQueue.clear();
    [this.firstDirty, this.lastDirty] = [0, Infinity];
  }

  /** The package keeps its latest terminal, and through that our listener, until this is called. */
  destroy(): void {
    this.#terminal.dispose();
  }

  markClean(): void {
    this.firstDirty = Infinity;
    this.lastDirty = -1;
  }

  useWidths(widths: Widths): void {
    this.#widths = widths;
    const version = `emacs-${this.#widthTables++}`;
    this.#terminal.unicode.register({
      version,
      wcwidth: (codePoint) => widths.of(codePoint),
      // Twice the width, plus one to join the cell before.
      charProperties: (codePoint, preceding) =>
        codePoint === JOIN
          ? preceding & 6 | 1 | JOINING
          : (preceding & JOINING ? 0 : widths.of(codePoint) << 1) || preceding & 6 | 1,
    });
    this.#terminal.unicode.activeVersion = version;
  }

  /** How many cells Emacs gives the character, or 0 while that is not known. */
  readonly widthOf = (codePoint: number): number => this.#widths?.of(codePoint) ?? 0;

  /** The row's cells, valid until the next write. */
  cells(row: number): Uint32Array {
    return this.#line(row)._data;
  }

  /** The characters of a cell that is marked as combined. */
  cluster(row: number, column: number): string {
    return this.#line(row).getString(column);
  }

  /** The style of a cell that is marked as extended, and a colour word like its others. */
  underline(row: number, column: number): { style: number; color: number } {
    const { _data, _extendedAttrs } = this.#line(row);
    const isExtended = _data[column * WORDS_PER_CELL + 2] & BACKGROUND.extended;
    const attributes = isExtended ? _extendedAttrs[column] : undefined;
    return { style: attributes?.underlineStyle ?? 1, color: attributes?.underlineColor ?? 0 };
  }

  text(): string {
    const buffer = this.#terminal.buffer.active;
    const line = (row: number): string =>
      buffer.getLine(buffer.baseY + row)?.translateToString(true, 0, this.columns).trimEnd() ?? "";
    return withoutMarkers(Array.from({ length: this.rows }, (_, row) => line(row)).join("\n"));
  }

  /** What was printed outside full-screen mode, which is where a failing program complains. */
  transcript(): string {
    const buffer = this.#terminal.buffer.normal;
    let text = "";
    for (let index = 0; index < buffer.length; index++) {
      const line = buffer.getLine(index)!;
      text += (line.isWrapped ? "" : "\n") + line.translateToString(true);
    }
    return text.trim();
  }

  /** The package repeats these as often as it is told, though more than a screenful changes nothing. */
  #limitCounts(): void {
    const limit = (finals: string, most: () => number): void => {
      for (const final of finals) {
        this.#core._inputHandler.registerCsiHandler({ final }, ({ params }) => {
          params[0] = Math.min(params[0], most());
          return false;
        });
      }
    };
    limit("LMST", () => this.rows);
    limit("IZb", () => this.columns);
  }

  #line(row: number): Line {
    const { lines, ybase } = this.#core.buffer;
    return lines.get(ybase + row);
  }
}
