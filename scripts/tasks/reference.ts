// The parts of the manual that come from the program's own tables.

import { HELP_SECTIONS } from "../../src/cli/help.ts";
import { FORM_FIELD_KEYS, FORM_KEYS } from "../../src/config/form.ts";
import { ITEM_KEYS, type ItemKey, KINDS } from "../../src/config/item.ts";
import { REMAP_KEYS } from "../../src/config/keymap.ts";
import { jsonSchema } from "../../src/config/layer.ts";
import { SECTIONS, settingsOf } from "../../src/config/settings.ts";
import { ROOT } from "./shell.ts";

const code = (text: string): string => `\`${text}\``;

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heads, heads.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join(
    "\n",
  );
}

function keys(title: string, fields: Readonly<Record<string, ItemKey>>): string {
  const rows = Object.entries(fields).map(([key, { type, doc, kinds }]) => {
    const only = kinds && kinds.length < KINDS.length - 2 ? ` For ${kinds.join(", ")}.` : "";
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
    keys("`[[button]]`", ITEM_KEYS),
    keys("A form", FORM_KEYS),
    keys("A form's field", FORM_FIELD_KEYS),
  ];
  return [...sections, ...others].join("\n\n");
}

function commandLine(): string {
  return HELP_SECTIONS.map(({ title, entries }) =>
    `## ${title}\n\n${table(["Call", "Meaning"], entries.map(([term, doc]) => [code(term), doc]))}`
  ).join("\n\n");
}

const MARK = "<!-- From here on, `deno task docs` writes this page. -->";

/** Each such file as it should be, by its path. */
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
