import { type DataRecord, isRecord } from "../../base/data.ts";
import { attempt, writeWhole } from "../../base/files.ts";
import { stateHome } from "../../base/paths.ts";

const FORMAT = 1;
const LARGEST_FILE = 1 << 20;

/** The editor's panel and the panel alone each have a width of their own. */
export type WidthKey = "width" | "widthAlone";

const recordOf = (value: unknown): DataRecord => isRecord(value) ? value : {};

/**
 * What the user has done to the panel by hand: its width, and which groups are folded. All windows
 * share one file, in which each `-name` has its own entry.
 */
export class PanelMemory {
  #own: DataRecord;

  constructor(
    private readonly name: string,
    private readonly path = `${stateHome()}/ebuttons/panel.json`,
  ) {
    this.#own = recordOf(this.#read()?.[name]);
  }

  /** In pixels at 96 dpi. */
  width(key: WidthKey): number | undefined {
    const width = this.#own[key];
    return typeof width === "number" && width > 0 ? width : undefined;
  }

  isFolded(id: string): boolean | undefined {
    const isFolded = recordOf(this.#own.folded)[id];
    return typeof isFolded === "boolean" ? isFolded : undefined;
  }

  /** Undefined forgets it. Like `setFolded`, this holds for the window even if saving throws. */
  setWidth(key: WidthKey, width: number | undefined): void {
    this.#change((panel) => withEntry(panel, key, width));
  }

  setFolded(id: string, isFolded: boolean | undefined): void {
    this.#change((panel) => ({
      ...panel,
      folded: withEntry(recordOf(panel.folded), id, isFolded),
    }));
  }

  /** Applies the change to the file as it is now, so as to keep what other windows have saved. */
  #change(changed: (panel: DataRecord) => DataRecord): void {
    this.#own = changed(this.#own);
    const saved = this.#read();
    if (saved === undefined) return;
    const panels = { ...saved, [this.name]: changed(recordOf(saved[this.name])) };
    writeWhole(this.path, `${JSON.stringify({ version: FORMAT, panels }, null, 2)}\n`);
  }

  /** A damaged file counts as empty. A newer release's gives undefined, and is left alone. */
  #read(): DataRecord | undefined {
    const { version, panels } = recordOf(attempt(() => {
      const { isFile, size } = Deno.statSync(this.path);
      return isFile && size <= LARGEST_FILE && JSON.parse(Deno.readTextFileSync(this.path));
    }));
    if (typeof version === "number" && version > FORMAT) return undefined;
    return version === FORMAT ? recordOf(panels) : {};
  }
}

function withEntry(record: DataRecord, key: string, value?: number | boolean): DataRecord {
  const others = Object.entries(record).filter(([other]) => other !== key);
  return Object.fromEntries(value === undefined ? others : [...others, [key, value]]);
}
