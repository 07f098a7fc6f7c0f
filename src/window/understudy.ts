import { utf8 } from "../base/bytes.ts";
import type { AcceptWire } from "../emacs/backend.ts";
import { withoutProcess } from "../emacs/local-backend.ts";
import { linkVersion } from "../emacs/messages.ts";
import { PlayedTerminal } from "../posix/pty.ts";
import { MESSAGE_OSC } from "../terminal/screen.ts";
import type { WindowContext, WindowPlugins } from "./context.ts";
import { EditorWindow } from "./editor-window.ts";
import { Siblings } from "./siblings.ts";

const GRID = { columns: 24, rows: 8 };
const PROMPT = "> ";
const MODE_LINE = `\x1b[${GRID.rows - 1}H\x1b[7m-- \x1b[1mname\x1b[m`;
const LETTERS = Array.from({ length: 95 }, (_, index) => 32 + index).join(" ");
const GREETING = [
  '(:type "habits" :hidesPointer t :ignoresFocusClick nil)',
  '(:type "widths" :ranges [768 879 0])',
  '(:type "menu-bar" :titles ["File"])',
  '(:type "frame" :title "" :cursor "box" :cursorColor 0)',
];

const ignore = (): void => {};
const NO_PLUGINS: WindowPlugins = {
  items: [],
  remaps: {},
  call: ignore,
  menuItems: ignore,
  emit: ignore,
  follow: ignore,
};

/** An editor's window that is never shown. It has no buttons and no keymap, and we play its Emacs. */
export class Understudy {
  readonly #window: EditorWindow;
  readonly #terminal = new PlayedTerminal(GRID.columns, GRID.rows);
  #reads = 0;

  constructor(private readonly stage: WindowContext) {
    let accept: AcceptWire | undefined;
    const context: WindowContext = {
      ...stage,
      socket: { expect: (_, given) => accept = given, forget: ignore },
      plugins: NO_PLUGINS,
      focused: ignore,
      closed: ignore,
    };
    const opening = { grid: GRID, font: { percent: 100 } };
    const emacs = withoutProcess(this.#terminal.ends);
    this.#window = new EditorWindow(context, emacs, new Siblings(ignore), opening);
    this.#window.place();
    const link = accept!({ write: ignore, queued: 0, close: ignore }, linkVersion());
    for (const line of GREETING) link.line(line);
    this.#terminal.write(utf8("\x1b[?1049h"));
  }

  press(keysym: number): void {
    this.stage.desktop.keyboard.pretend(this.#window.id, keysym, keysym >= 65 && keysym <= 90);
  }

  /** Writes what Emacs would, once this much has been typed. */
  draw(typed: string): void {
    const row = `\x1b[48;2;1;2;3m${PROMPT}\x1b[39;49m\x1b[m${typed}\x1b[K`;
    const column = PROMPT.length + typed.length + 2;
    const clear = typed === "" ? `\x1b[2J${MODE_LINE}` : "";
    this.#terminal.write(utf8(`${clear}\x1b[H\x1b[?25l\n${row}\r\x1b[2;${column}H\b\x1b[?25h`));
  }

  /** Says that Emacs is ready for more. Unless they are `guessable`, letters are commands. */
  report(typed: number, guessable: boolean): void {
    const [before, reads] = [PROMPT.length + typed, ++this.#reads];
    const forecast = `:left 0 :right ${GRID.columns} :before ${before} :after 0 ` +
      `:erasable ${before} :tail 0 :erase ["backspace" 127] :back ["left" 2] :forward ["right" 6] ` +
      `:special [${guessable ? "" : LETTERS}]`;
    const ready =
      `:type "ready" :taken ${reads} :reads ${reads} :stalled nil :forecast (${forecast})`;
    this.#terminal.write(utf8(`\x1b]${MESSAGE_OSC};(${ready} :place ${before})\x07`));
  }

  paint(): void {
    this.#window.paint();
  }

  destroy(): void {
    this.#window.destroy();
  }
}
