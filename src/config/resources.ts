import type { Data, DataRecord } from "../base/data.ts";
import { hex, rgb } from "../graphics/color.ts";
import { MOST_BUTTONS } from "./limits.ts";
import type { ResourceLine } from "./preprocess.ts";
import { type Problem, Validation, type Vocabulary } from "./problem.ts";
import { SECTIONS, type Setting, settingsOf } from "./settings.ts";
import { command } from "./value-types.ts";

/** Xrm's look-up by full name and class. */
export type LookUp = (name: string, className: string) => string | undefined;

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
    if (truthOf(this.#find("Alarm.Visible") ?? "")) window.bell = "visible";
    if (panel.side === "top") [panel.spacing, panel.padding] = [panel.padding, panel.spacing];
    const button = this.#buttons();
    const sections = Object.entries(tables).filter(([, table]) =>
      Object.values(table).some((v) => v !== undefined)
    );
    return JSON.parse(
      JSON.stringify({ ...Object.fromEntries(sections), ...button.length > 0 && { button } }),
    );
  }

  /** XView's resources hold for every program unless an application's name comes first. */
  #find(resource: string): string | undefined {
    const recased = (change: (letter: string) => string): string =>
      resource.replace(/(?<=^|\.)./g, change);
    const name = recased((letter) => letter.toLowerCase());
    const className = recased((letter) => letter.toUpperCase());
    const own = this.lookUp(`${this.instance}.${name}`, `Ebuttons.${className}`);
    return (own ?? (resource.includes(".") ? this.lookUp(name, className) : undefined))?.trim();
  }

  #setting(setting: Setting): Data | undefined {
    for (const resource of setting.resources ?? []) {
      const text = this.#find(resource);
      if (!text) continue;
      const validation = new Validation("", this.vocabulary);
      const value = setting.type.read(
        coerce(CONVERSIONS[resource]?.(text) ?? text, setting),
        validation.root,
      );
      if (value !== undefined) return value as Data;
      this.#report("warning", resource.split(".").at(-1)!, validation.problems[0].message);
      return undefined;
    }
    return undefined;
  }

  #buttons(): DataRecord[] {
    const suffixes = new Set(
      this.lines.flatMap(({ text }) => /^[^:]*?(?:label|command)(\d+)\s*:/i.exec(text)?.[1] ?? []),
    );
    const ordered = [...suffixes].sort((a, b) => Number(a) - Number(b));
    if (ordered.length > MOST_BUTTONS) {
      this.#report(
        "error",
        `label${ordered[MOST_BUTTONS]}`,
        `there are more than ${MOST_BUTTONS} buttons, which is the limit`,
      );
      return [];
    }
    return ordered.flatMap((suffix) => {
      const [label, source] = [this.#find(`label${suffix}`), this.#find(`command${suffix}`)];
      if (label && source) {
        const validation = new Validation("", this.vocabulary);
        command.read(source, validation.root);
        for (const { message } of validation.problems) {
          this.#report("error", `command${suffix}`, message);
        }
        return [{ label, command: source }];
      }
      const [has, lacks] = label ? ["label", "command"] : ["command", "label"];
      if (label || source) {
        this.#report(
          "warning",
          has + suffix,
          `there is no ${lacks}${suffix}, and a button needs both`,
        );
      }
      return [];
    });
  }

  #report(severity: Problem["severity"], resource: string, message: string): void {
    const pattern = new RegExp(`^[^:]*\\b${resource}\\s*:`, "i");
    const { file = "X resources", line } = this.lines.findLast(({ text }) => pattern.test(text)) ??
      {};
    const path = [resource.replace(/^./, (letter) => letter.toLowerCase())];
    const isKnown = this.problems.some((other) => other.message === message && other.line === line);
    if (!isKnown) this.problems.push({ severity, file, line, path, message });
  }
}
