import type { Data } from "./data.ts";

// Data as one line of text that Emacs's `read` and `prin1` handle at C speed: arrays are vectors,
// records are property lists, true is t, and false and null are nil. It is read, never evaluated.

// deno-lint-ignore no-control-regex
const NEEDS_ESCAPE = /["\\\x00-\x1f\x7f]/g;

function printString(text: string): string {
  const escaped = text.toWellFormed().replace(
    NEEDS_ESCAPE,
    (char) =>
      char === '"' || char === "\\"
        ? `\\${char}`
        : `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return `"${escaped}"`;
}

function printNumber(number: number): string {
  if (Number.isNaN(number)) return "0.0e+NaN";
  return Number.isFinite(number) ? String(number) : `${Math.sign(number)}.0e+INF`;
}

function printKeyword(name: string): string {
  return `:${name.toWellFormed().replace(/[\n\r]/g, " ").replace(/[^\w-]/gu, "\\$&")}`;
}

export function printSexp(value: Data | undefined): string {
  if (typeof value === "string") return printString(value);
  if (typeof value === "number") return printNumber(value);
  if (value === true) return "t";
  if (!value) return "nil";
  if (Array.isArray(value)) return `[${value.map(printSexp).join(" ")}]`;
  const pairs = Object.entries(value).filter(([, item]) => item !== undefined);
  return `(${pairs.map(([key, item]) => `${printKeyword(key)} ${printSexp(item)}`).join(" ")})`;
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", f: "\f", t: "\t", r: "\r" };

const ATOM = /(?:[^ ()[\]"\\]|\\.)+/sy;
/** A fast path for vectors of integers, since start-up reads a long one. */
const INTEGERS = /\[(\d[\d ]*)\]/y;
/** Keeps a malformed message from overflowing the stack. Real ones are far shallower. */
const DEEPEST = 200;

class Reader {
  #at = 0;

  constructor(private readonly text: string) {}

  whole(): Data {
    const value = this.#value();
    if (this.#peek() !== "") throw this.#error();
    return value;
  }

  #peek(): string {
    while (this.text[this.#at] === " ") this.#at++;
    return this.text.charAt(this.#at);
  }

  #error(): Error {
    return new SyntaxError(`unreadable message at character ${this.#at}`);
  }

  #value(depth = 0): Data {
    if (depth > DEEPEST) throw this.#error();
    const first = this.#peek();
    if (first === '"') return this.#string();
    if (first !== "[" && first !== "(") return this.#constant();
    INTEGERS.lastIndex = this.#at;
    const integers = INTEGERS.exec(this.text)?.[1];
    if (integers !== undefined) {
      this.#at = INTEGERS.lastIndex;
      return integers.trim().split(/ +/).map(Number);
    }
    this.#at++;
    const items: Data[] = [];
    const pairs: [string, Data][] = [];
    while (this.#peek() !== (first === "[" ? "]" : ")")) {
      if (first === "[") items.push(this.#value(depth + 1));
      else pairs.push([this.#keyword(), this.#value(depth + 1)]);
    }
    this.#at++;
    return first === "[" ? items : Object.fromEntries(pairs);
  }

  #atom(): string {
    const start = ATOM.lastIndex = this.#at;
    if (!ATOM.test(this.text)) throw this.#error();
    return this.text.slice(start, this.#at = ATOM.lastIndex);
  }

  #keyword(): string {
    if (this.#peek() !== ":") throw this.#error();
    const name = this.#atom().slice(1);
    return name.includes("\\") ? name.replace(/\\(.)/gs, "$1") : name;
  }

  #constant(): Data {
    const atom = this.#atom();
    if (atom === "t") return true;
    if (atom === "nil") return null;
    if (atom.endsWith("e+NaN")) return NaN;
    if (atom.endsWith("e+INF")) return atom.startsWith("-") ? -Infinity : Infinity;
    if (Number.isNaN(Number(atom))) throw this.#error();
    return Number(atom);
  }

  #string(): string {
    const special = /"|\\([0-7]{1,3}|.)/gs;
    special.lastIndex = ++this.#at;
    let string = "";
    for (let match = special.exec(this.text); match !== null; match = special.exec(this.text)) {
      string += this.text.slice(this.#at, match.index);
      this.#at = special.lastIndex;
      const escape = match[1];
      if (escape === undefined) return string;
      const isOctal = escape[0] >= "0" && escape[0] <= "7";
      string += isOctal ? String.fromCharCode(parseInt(escape, 8)) : ESCAPES[escape] ?? escape;
    }
    throw this.#error();
  }
}

export function readSexp(text: string): Data {
  return new Reader(text).whole();
}
