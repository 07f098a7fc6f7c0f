import { concat, latin1 } from "../base/bytes.ts";
import { FLASH_OSC } from "./screen.ts";

// Under a name of its own Emacs neither loads its xterm support nor questions the terminal. The
// build writes the entry in the compiled form of term(5), so that it needs no `tic`.

/** Capabilities by their position in ncurses's tables. */
const BOOLEANS = { am: 1, xenl: 4, msgr: 14, npc: 25, bce: 28 };
const NUMBERS = { cols: [0, 80], lines: [2, 24], colors: [13, 256], pairs: [14, 32767] };

const indexedColor = (ground: number): string => `\x1b[${ground}8;5;%p1%dm`;

/** Numbers below 16 stay palette entries: a daemon may have learnt them from another terminal. */
const directColor = (ground: number): string =>
  `\x1b[${ground}8;%?%p1%{16}%<%t5;%p1%d%e2;%p1%{65536}%/%d;%p1%{256}%/%{255}%&%d;%p1%{255}%&%d%;m`;

const STRINGS: Readonly<Record<string, readonly [number, string]>> = {
  bel: [1, "\x07"],
  cr: [2, "\r"],
  clear: [5, "\x1b[H\x1b[2J"],
  el: [6, "\x1b[K"],
  ed: [7, "\x1b[J"],
  cup: [10, "\x1b[%i%p1%d;%p2%dH"],
  cud1: [11, "\n"],
  home: [12, "\x1b[H"],
  civis: [13, "\x1b[?25l"],
  cub1: [14, "\b"],
  cnorm: [16, "\x1b[?25h"],
  cuf1: [17, "\x1b[C"],
  cuu1: [19, "\x1b[A"],
  bold: [27, "\x1b[1m"],
  smcup: [28, "\x1b[?1049h"],
  dim: [30, "\x1b[2m"],
  rev: [34, "\x1b[7m"],
  smso: [35, "\x1b[7m"],
  smul: [36, "\x1b[4m"],
  sgr0: [39, "\x1b[m"],
  rmcup: [40, "\x1b[?1049l"],
  rmso: [43, "\x1b[27m"],
  rmul: [44, "\x1b[24m"],
  flash: [45, `\x1b]${FLASH_OSC};\x07`],
  kbs: [55, "\x7f"],
  kdch1: [59, "\x1b[3~"],
  kcud1: [61, "\x1bOB"],
  khome: [76, "\x1bOH"],
  kcub1: [79, "\x1bOD"],
  knp: [81, "\x1b[6~"],
  kpp: [82, "\x1b[5~"],
  kcuf1: [83, "\x1bOC"],
  kcuu1: [87, "\x1bOA"],
  rmkx: [88, "\x1b[?1l"],
  smkx: [89, "\x1b[?1h"],
  ind: [129, "\n"],
  kend: [164, "\x1bOF"],
  op: [297, "\x1b[39;49m"],
  sitm: [311, "\x1b[3m"],
  ritm: [321, "\x1b[23m"],
  setaf: [359, indexedColor(3)],
  setab: [360, indexedColor(4)],
};

const EXTENDED_STRINGS: Readonly<Record<string, string>> = {
  rmxx: "\x1b[29m",
  setb24: directColor(4),
  setf24: directColor(3),
  smxx: "\x1b[9m",
};

const shorts = (values: readonly number[]): Uint8Array =>
  new Uint8Array(Int16Array.from(values).buffer);

const evened = (bytes: Uint8Array): Uint8Array => concat([bytes, new Uint8Array(bytes.length % 2)]);

function stringTable(
  strings: readonly (string | undefined)[],
): { offsets: number[]; text: string } {
  let text = "";
  const offsets = strings.map((string) => {
    if (string === undefined) return -1;
    text += `${string}\0`;
    return text.length - string.length - 1;
  });
  return { offsets, text };
}

function byPosition<T>(entries: readonly (readonly [number, T])[]): (T | undefined)[] {
  const values = new Map(entries);
  return Array.from({ length: Math.max(...values.keys()) + 1 }, (_, index) => values.get(index));
}

export function compileTerminfo(name: string): Uint8Array {
  const names = latin1(`${name}|the terminal inside ebuttons\0`);
  const booleans = byPosition(Object.values(BOOLEANS).map((index) => [index, 1]));
  const numbers = byPosition(Object.values(NUMBERS).map(([index, value]) => [index, value]));
  const strings = stringTable(byPosition(Object.values(STRINGS)));
  const values = stringTable(Object.values(EXTENDED_STRINGS));
  const keys = stringTable(Object.keys(EXTENDED_STRINGS));
  const extended = values.offsets.length;
  return concat([
    shorts([0o432, names.length, booleans.length, numbers.length, strings.offsets.length]),
    shorts([strings.text.length]),
    evened(concat([names, Uint8Array.from(booleans, (flag) => flag ?? 0)])),
    shorts([...numbers.map((number) => number ?? -1), ...strings.offsets]),
    evened(latin1(strings.text)),
    shorts([0, 0, extended, 2 * extended, values.text.length + keys.text.length]),
    shorts([...values.offsets, ...keys.offsets]),
    latin1(values.text + keys.text),
  ]);
}
