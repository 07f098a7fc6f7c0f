// The parts of the manual that come from the program's own tables.

import { HELP_SECTIONS } from "../../src/cli/help.ts";
import { CONTROL_FIELDS } from "../../src/config/control-fields.ts";
import { FORM_FIELD_KEYS, FORM_KEYS } from "../../src/config/form.ts";
import { ITEM_KEYS } from "../../src/config/item-keys.ts";
import { REMAP_KEYS } from "../../src/config/keymap.ts";
import { ALL_KINDS, kindsWith } from "../../src/config/kinds.ts";
import { jsonSchema } from "../../src/config/layer.ts";
import { SECTIONS, settingsOf } from "../../src/config/settings.ts";
import type { Fields } from "../../src/config/value-types.ts";
import { ROOT } from "./shell.ts";

const code = (text: string): string => `\`${text}\``;

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heads, heads.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join(
    "\n",
  );
}

/** A table of keys. Those in `ofKinds` also say which kinds of item take them, unless all do. */
function keys(title: string, fields: Fields, ofKinds: Fields = {}): string {
  const rows = Object.entries(fields).map(([key, { type, doc }]) => {
    const kinds = key in ofKinds ? kindsWith(key) : ALL_KINDS;
    const only = kinds.length < kindsWith("command").length ? ` For ${kinds.join(", ")}.` : "";
    return [code(key), type.name, doc + only];
  });
  return `## ${title}\n\n${table(["Key", "Value", "Meaning"], rows)}`;
}

function configuration(): string {
  const sections = SECTIONS.map((section) => {
    const rows = settingsOf(section).map(([key, setting]) => [
      code(key),
      setting.type.name,
      "default" in setting ? code(JSON.stringify(setting.default)) : "",
      (setting.resources ?? []).map(code).join(", "),
      setting.doc,
    ]);
    return `## \`[${section}]\`\n\n${
      table(["Key", "Value", "Default", "X resource", "Meaning"], rows)
    }`;
  });
  const others = [
    keys("`[keymap]` entries", REMAP_KEYS),
    keys("`[[button]]`", ITEM_KEYS, ITEM_KEYS),
    keys("A form", FORM_KEYS),
    keys("A form's field", FORM_FIELD_KEYS, CONTROL_FIELDS),
  ];
  return [...sections, ...others].join("\n\n");
}

function commandLine(): string {
  return HELP_SECTIONS.map(({ title, entries }) =>
    `## ${title}\n\n${table(["Call", "Meaning"], entries.map(([term, doc]) => [code(term), doc]))}`
  ).join("\n\n");
}

const MARK = "<!-- From here on, `deno task docs` writes this page. -->";

/** The text that each generated file should have, by its path. */
export function generatedDocs(): Map<string, string> {
  const page = (
    path: string,
    rest: string,
  ): [string, string] => [
    path,
    `${Deno.readTextFileSync(`${ROOT}/${path}`).split(MARK)[0]}${MARK}\n\n${rest}\n`,
  ];
  return new Map([
    page("docs/reference.md", configuration()),
    page("docs/command-line.md", commandLine()),
    ["docs/ebuttons.schema.json", `${JSON.stringify(jsonSchema(), null, 2)}\n`],
  ]);
}
