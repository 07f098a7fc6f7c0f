import type { Data, DataRecord } from "../base/data.ts";
import { asWestern, decodeUtf8, LEGACY_WARNING } from "../base/text-decoding.ts";
import { hex, rgb } from "../graphics/color.ts";
import { MOST_BUTTONS } from "./limits.ts";
import type { ResourceLine } from "./preprocess.ts";
import { type Problem, Validation, type Vocabulary } from "./problem.ts";
import { SECTIONS, type Setting, settingsOf } from "./settings.ts";
import { command, type ValueType, word } from "./value-types.ts";

/** Xrm's look-up by full name and class. It gives the value, and the index of its line. */
export type LookUp = (
  name: string,
  className: string,
) => { bytes: Uint8Array; entry: number } | undefined;

type Severity = Problem["severity"];

interface Found {
  readonly resource: string;
  readonly text: string;
  readonly source: ResourceLine;
  /** Its bytes are not UTF-8. */
  readonly isGuessed: boolean;
  /** Its line is one such as `*background`, which applies to every program. */
  readonly isGeneral: boolean;
}

const TRUE_WORDS = ["true", "yes", "on", "enabled", "set", "activated", "1"];
const FALSE_WORDS = ["false", "no", "off", "disabled", "reset", "cleared", "deactivated", "0"];

export function truthOf(word: string): boolean | undefined {
  const lower = word.toLowerCase();
  return TRUE_WORDS.includes(lower) ? true : FALSE_WORDS.includes(lower) ? false : undefined;
}

/** Text from a resource or a flag as the type of value that the setting takes. */
export function coerce(text: string, { type }: Setting): Data {
  if (type.schema.type === "boolean") return truthOf(text) ?? text;
  if (type.schema.type === "integer") {
    return /^[+-]?\d+(\.\d*)?$/.test(text) ? Math.round(Number(text)) : text;
  }
  const levels = type.name === "a colour"
    ? /^(\d+)\s+(\d+)\s+(\d+)$/.exec(text)?.slice(1).map(Number)
    : undefined;
  return levels?.every((level) => level < 256) ? hex(rgb(levels[0], levels[1], levels[2])) : text;
}

/** Resources whose words or units are not those of their setting. */
const CONVERSIONS: Readonly<Record<string, (text: string) => string>> = {
  "Box.Orientation": (text) =>
    ({ vertical: "left", horizontal: "top" })[text.toLowerCase()] ?? text,
  "Term.BoldStyle": (text) => /^offset_/i.test(text) ? "bold" : text,
  "OpenWindows.Beep": (text) =>
    ({ always: "audible", notices: "none", never: "none" })[text.toLowerCase()] ?? text,
  "Alarm.Visible": (text) =>
    truthOf(text) === undefined ? text : truthOf(text) ? "visible" : "audible",
  "OpenWindows.MultiClickTimeout": (text) => /^\d+$/.test(text) ? `${text}00` : text,
  "OpenWindows.MulticlickTimeout": (text) => /^\d+$/.test(text) ? `${text}00` : text,
};

/** Turns X resources into the tables of an equivalent ebuttons.toml. */
export class ResourceReader {
  readonly problems: Problem[] = [];
  readonly #reported = new Set<string>();

  constructor(
    private readonly lines: readonly ResourceLine[],
    private readonly lookUp: LookUp,
    private readonly instance: string,
    private readonly vocabulary: Vocabulary,
  ) {}

  read(): DataRecord {
    const tables = Object.fromEntries(SECTIONS.map((section) => {
      const found = settingsOf(section).map(([key, setting]) => [key, this.#setting(setting)]);
      return [section, Object.fromEntries(found.filter(([, value]) => value !== undefined))];
    })) as Record<string, Record<string, Data | undefined>>;
    const { window, panel } = tables;
    // A loose `*geometry` matches both.
    if (window.pixel_geometry === window.geometry) delete window.pixel_geometry;
    if (truthOf(this.#find("Alarm.Visible")?.text ?? "")) window.bell = "visible";
    if (panel.side === "top") [panel.spacing, panel.padding] = [panel.padding, panel.spacing];
    const button = this.#buttons();
    this.#checkLines();
    const sections = Object.entries(tables).filter(([, table]) =>
      Object.values(table).some((v) => v !== undefined)
    );
    return JSON.parse(
      JSON.stringify({ ...Object.fromEntries(sections), ...button.length > 0 && { button } }),
    );
  }

  /** Looks under our name first and then, as XView does, under no application's name. */
  #find(resource: string): Found | undefined {
    const recased = (change: (letter: string) => string): string =>
      resource.replace(/(?<=^|\.)./g, change);
    const name = recased((letter) => letter.toLowerCase());
    const className = recased((letter) => letter.toUpperCase());
    const own = resource.startsWith("Emacs.")
      ? undefined
      : this.lookUp(`${this.instance}.${name}`, `Ebuttons.${className}`);
    const match = own ?? (resource.includes(".") ? this.lookUp(name, className) : undefined);
    if (match === undefined) return undefined;
    let isGuessed = false;
    const text = decodeUtf8(match.bytes, (byte) => (isGuessed = true, asWestern(byte))).trim();
    const source = this.lines[match.entry];
    const isGeneral = /^\s*[*?][.*]*[\w-]+\s*:/.test(source.text);
    return text === "" ? undefined : { resource, text, source, isGuessed, isGeneral };
  }

  #setting(setting: Setting): Data | undefined {
    const all = (setting.resources ?? []).flatMap((resource) => this.#find(resource) ?? []);
    const found = all.find(({ isGeneral }) => !isGeneral) ?? all.at(0);
    if (found === undefined) return undefined;
    const text = CONVERSIONS[found.resource]?.(found.text) ?? found.text;
    return this.#read(found, setting.type, coerce(text, setting), "warning") as Data | undefined;
  }

  #buttons(): DataRecord[] {
    const suffixes = new Set(
      this.lines.flatMap(({ text }) => /^[^:]*?(?:label|command)(\d+)\s*:/i.exec(text)?.[1] ?? []),
    );
    const pairs = [...suffixes].sort((a, b) => Number(a) - Number(b)).map((suffix) => ({
      suffix,
      label: this.#find(`label${suffix}`),
      source: this.#find(`command${suffix}`),
    })).filter(({ label, source }) => label || source);
    if (pairs.length > MOST_BUTTONS) {
      const { label, source } = pairs[MOST_BUTTONS];
      const message = `there are more than ${MOST_BUTTONS} buttons, which is the limit`;
      this.#report("error", (label ?? source)!, message);
      return [];
    }
    return pairs.flatMap(({ suffix, label, source }) => {
      if (label && source) {
        this.#read(label, word, label.text, "error");
        this.#read(source, command, source.text, "error");
        return [{ label: label.text, command: source.text }];
      }
      const message = `there is no ${
        label ? "command" : "label"
      }${suffix}, and a button needs both`;
      this.#report("warning", (label ?? source)!, message);
      return [];
    });
  }

  /** Xrm passes over a line that it cannot parse, and finds no name that has a strange character. */
  #checkLines(): void {
    for (const { text, file, line } of this.lines) {
      const start = text.trimStart().toLowerCase();
      const isOurs = ["ebuttons", this.instance.toLowerCase()].some((name) =>
        start.startsWith(`${name}.`) || start.startsWith(`${name}*`)
      );
      if (!isOurs || /^[ \t]*[^\s:=]+[ \t]*:/.test(text)) continue;
      const message = /^\s*[^\s:=]+\s*:/.test(text)
        ? "the line has a no-break or other special space; use a plain one"
        : 'this line is passed over; a resource is written "NAME: VALUE"';
      this.problems.push({ severity: "warning", file, line, path: [], message });
    }
  }

  #read<T>(found: Found, type: ValueType<T>, raw: Data, severity: Severity): T | undefined {
    const validation = new Validation("", this.vocabulary);
    const value = type.read(raw, validation.root);
    if (found.isGuessed) this.#report("warning", found, LEGACY_WARNING);
    for (const { message } of validation.problems) this.#report(severity, found, message);
    return value;
  }

  #report(severity: Severity, { resource, source: { file, line } }: Found, message: string): void {
    const path = [resource.split(".").at(-1)!.replace(/^./, (letter) => letter.toLowerCase())];
    // Report a wrong encoding once for each file, and a bad value once even if two settings use it.
    const key = `${file}:${message === LEGACY_WARNING ? 0 : line}:${message}`;
    if (!this.#reported.has(key)) this.problems.push({ severity, file, line, path, message });
    this.#reported.add(key);
  }
}
