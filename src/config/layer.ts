import type { DataRecord } from "../base/data.ts";
import type { Item } from "./item.ts";
import { itemTable } from "./item-keys.ts";
import { keymap, type Remaps } from "./keymap.ts";
import { MOST_PLUGINS } from "./limits.ts";
import type { Validation } from "./problem.ts";
import { readItems } from "./read-items.ts";
import { type PartialSettings, type Section, SECTIONS, SETTINGS } from "./settings.ts";
import { type Fields, listOfType, table, type ValueType, word, wrongType } from "./value-types.ts";

export const BUNDLED_PLUGINS = ["cua", "git", "tags", "tasks"];

/** The configuration from one source, such as a file or the flags. */
export interface Layer extends PartialSettings {
  /** Names of bundled plugins, and absolute paths. */
  readonly plugins?: readonly string[];
  readonly keymap?: Remaps;
  readonly button?: readonly Item[];
}

const plugin: ValueType<string> = {
  ...word,
  read(raw, place) {
    const name = word.read(raw, place);
    if (name === undefined || BUNDLED_PLUGINS.includes(name)) return name;
    if (/\/|\.[cm]?[jt]sx?$/.test(name)) return place.validation.vocabulary.resolvePath(name);
    const advice = place.validation.suggest(name, BUNDLED_PLUGINS) ||
      `; there are ${BUNDLED_PLUGINS.join(", ")}, and a file is named like "./${name}.ts"`;
    return place.fail(`no bundled plugin is called "${name}"${advice}`);
  },
};

const buttons: ValueType<Item[]> = {
  name: "[[button]] tables",
  schema: { type: "array", items: { $ref: "#/$defs/button" } },
  read: (raw, place) =>
    Array.isArray(raw)
      ? readItems(raw, place, { menus: [] })
      : wrongType(raw, "a list of tables", place, "; write [[button]], with two pairs of brackets"),
};

function whereItBelongs(key: string): string | undefined {
  const homes = SECTIONS.filter((section) => Object.hasOwn(SETTINGS[section], key));
  return homes.length > 0
    ? `; it belongs under ${homes.map((home) => `[${home}]`).join(" or ")}`
    : undefined;
}

const sectionField = (section: Section): Fields[string] => ({
  type: table(SETTINGS[section] as Fields, whereItBelongs),
  doc: `Settings of the ${section}.`,
});

const layerTable = table({
  plugins: {
    type: listOfType(plugin, "a list of plugins", MOST_PLUGINS),
    doc: "Bundled plugins by name, and TypeScript files by a path relative to this file.",
  },
  ...Object.fromEntries(SECTIONS.map((section) => [section, sectionField(section)])),
  keymap: { type: keymap, doc: "Keys, as `kbd` spells them, and what each does instead." },
  button: { type: buttons, doc: "The panel's items, in order." },
}, whereItBelongs);

export function readLayer(raw: unknown, validation: Validation): Layer {
  return (layerTable.read(raw, validation.root) ?? {}) as Layer;
}

export function jsonSchema(): DataRecord {
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "ebuttons.toml",
    ...layerTable.schema,
    $defs: { button: itemTable.schema },
  };
}
