// V8 compiles a function only after some hundreds of calls, and until then it is slow. So the first
// window types a few lines into a terminal that nobody sees, as soon as Emacs has started.

import { utf8 } from "../base/bytes.ts";
import { readSexp } from "../base/sexp.ts";
import { checkMessage } from "../base/shape.ts";
import type { Scheduler } from "../base/timers.ts";
import type { EmacsLink } from "../emacs/link.ts";
import { FROM_EMACS } from "../emacs/messages.ts";
import type { Canvas } from "../graphics/canvas.ts";
import { rect } from "../graphics/geometry.ts";
import type { TerminalStyle } from "../terminal/cell-painter.ts";
import { MESSAGE_OSC } from "../terminal/screen.ts";
import type { XWindow } from "../x11/window.ts";
import { TerminalView } from "./terminal-view.ts";

/** By then the first picture has been painted. */
const AFTER_READY_MS = 100;
const GRID = { columns: 24, rows: 4 };
const PROMPT = "> ";
const TEXT = "to be or not ";
const UNGUESSED = 59;
const LINES = 40;

export interface Stage {
  readonly scheduler: Scheduler;
  readonly window: XWindow;
  readonly view: Pick<TerminalView, "style">;
}

export function rehearseWhenReady(stage: Stage, link: EmacsLink): void {
  let isRehearsed = false;
  link.on("ready", () => {
    if (!isRehearsed) stage.scheduler.after(AFTER_READY_MS, () => rehearse(stage));
    isRehearsed = true;
  });
}

function rehearse({ scheduler, window, view: real }: Stage): void {
  const { style } = real;
  const area = rect(0, 0, GRID.columns * style.cell.width, GRID.rows * style.cell.height);
  const canvas = window.spareCanvas(area);
  // With only one view and one listener, V8 would compile for those very ones.
  const views = [() => {}, () => {}].map((ignore) => understudy(scheduler, canvas, style, ignore));
  for (const view of views) view.place(area, area, style);
  const answers = Array.from({ length: TEXT.length + 1 }, (_, at) => answerTo(TEXT.slice(0, at)));
  const typeLine = (line: number): void => {
    // A typeface that the window has given up is closed.
    if (line === LINES || real.style.typeface !== style.typeface) return canvas.destroy();
    const view = views[line % views.length];
    answers.forEach((pieces, at) => {
      view.expectEcho();
      for (const piece of pieces) view.write(piece);
      view.paint();
      const key = at < TEXT.length ? TEXT.charCodeAt(at) : UNGUESSED;
      if (!view.showAhead(key)) view.predict(key);
    });
    // The user's own keys are served between the lines.
    scheduler.after(0, () => typeLine(line + 1));
  };
  typeLine(0);
}

function understudy(
  scheduler: Scheduler,
  canvas: Canvas,
  style: TerminalStyle,
  ignore: () => void,
): TerminalView {
  const view = new TerminalView(scheduler, canvas, GRID, {
    resized: ignore,
    showNow: ignore,
    giveWay: ignore,
    bell: ignore,
    flash: ignore,
    message: (line) => {
      const message = checkMessage(FROM_EMACS, readSexp(line));
      if (message.type === "ready") view.answered(message.forecast, 0);
    },
    taken: ignore,
    title: ignore,
    query: ignore,
  });
  view.setCursor({ shape: "box", color: style.foreground, size: undefined });
  return view;
}

/** What Emacs would write, piece by piece, once this much has been typed. */
function answerTo(typed: string): Uint8Array[] {
  const { length } = PROMPT + typed;
  const row = `\x1b[48;2;1;2;3m${PROMPT}\x1b[39;49m\x1b[m${typed}\x1b[K`;
  const forecast =
    `:left 0 :right ${GRID.columns} :before ${length} :after 0 :erasable ${length} ` +
    `:tail 0 :erase ["backspace" 127] :back ["left" 2] :forward [6] :special [${UNGUESSED}]`;
  const ready = `:type "ready" :taken 0 :reads ${length} :stalled nil :forecast (${forecast})`;
  return [
    `\x1b[H\x1b[?25l\n${row}\r\x1b[2;${length + 2}H\b`,
    "\x1b[?25h",
    `\x1b]${MESSAGE_OSC};(${ready} :place ${length})\x07`,
  ].map(utf8);
}
