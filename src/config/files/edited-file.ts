import { utf8 } from "../../base/bytes.ts";
import type { DataRecord } from "../../base/data.ts";
import { UserError } from "../../base/errors.ts";
import { attempt, exists } from "../../base/files.ts";
import { dirname, home } from "../../base/paths.ts";
import { BUILT_IN_BUTTONS } from "../built-in.ts";
import { buttonTablesOf, withFirstButtons } from "../editing/apply-edit.ts";
import { SourceText } from "../editing/source-text.ts";
import type { Item } from "../item.ts";
import { type Layer, readLayer } from "../layer.ts";
import { MOST_FILE_BYTES } from "../limits.ts";
import { buttonSources, danglingPresses, mergeLayers } from "../merge.ts";
import { describePath, Validation } from "../problem.ts";
import { parseToml } from "../toml.ts";
import { readBytes, vocabularyIn } from "./documents.ts";
import type { Sources } from "./load-config.ts";
import { requireWritable, rewrite } from "./rewrite.ts";
import { STARTER, writeCompanions } from "./starter.ts";
import { fingerprint, isTrusted, setTrust } from "./trust.ts";

export function abbreviated(path: string): string {
  return path.startsWith(`${home()}/`) ? `~${path.slice(home().length)}` : path;
}

/** The file is no longer the one that the panel was made from. */
export class ChangedMeanwhile extends UserError {}

/** The user's file or the project's, as it was when the configuration was made from it. */
export class EditedFile {
  readonly path: string;
  readonly #text: string | undefined;
  /** The built-in buttons are shown. A first own button would hide them, so they are copied in. */
  readonly #takesBuiltIn: boolean;

  constructor(readonly sources: Sources, readonly source: "user" | "project") {
    ({ path: this.path, text: this.#text } = sources[source]!);
    this.#takesBuiltIn = source === "user" && buttonSources(sources.layers).includes("builtIn");
  }

  get items(): readonly Item[] {
    return this.sources.layers[this.#takesBuiltIn ? "builtIn" : this.source]?.button ?? [];
  }

  /** The items as they are written. */
  get tables(): DataRecord[] {
    return buttonTablesOf(this.#takesBuiltIn ? BUILT_IN_BUTTONS : this.#text ?? "");
  }

  get isWritable(): boolean {
    return attempt(() => (requireWritable(this.path), true)) ?? false;
  }

  /** Throws if the file cannot be edited, so that the user learns it before filling in a form. */
  require(): void {
    try {
      this.#onDisk();
    } catch (error) {
      throw this.refusal(error);
    }
  }

  /** Adds the file's name to a UserError's message. */
  refusal(error: unknown): unknown {
    if (error instanceof UserError) {
      error.message = `Nothing is saved in ${abbreviated(this.path)}: ${error.message}`;
    }
    return error;
  }

  /** The text that an edit starts from. Throws a UserError if the file cannot be edited. */
  read(isForButtons: boolean): SourceText {
    const found = this.#onDisk();
    if (found === undefined) {
      // Buttons from the X resources have put the built-in ones away, and those must not come back.
      const starter = this.#takesBuiltIn ? STARTER : STARTER.slice(0, -BUILT_IN_BUTTONS.length);
      return new SourceText(utf8(starter));
    }
    return this.#takesBuiltIn && isForButtons ? withFirstButtons(found, BUILT_IN_BUTTONS) : found;
  }

  /** Throws a UserError if the draft has a mistake. A trusted project file stays trusted. */
  async write(draft: SourceText): Promise<void> {
    const content = this.#checked(draft);
    if (this.source === "user") return this.#replace(draft);
    const [before, after] = await Promise.all([
      fingerprint({ text: this.#text!, content: this.sources.layers.project }),
      fingerprint({ text: draft.text, content }),
    ]);
    // Otherwise a change to one of its plugins would be trusted along with the edit.
    if (!isTrusted(this.path, before)) throw new UserError("it waits for `ebuttons trust`");
    setTrust(this.path, after);
    try {
      this.#replace(draft);
    } catch (error) {
      setTrust(this.path, before);
      throw error;
    }
  }

  #replace(draft: SourceText): void {
    const isNew = this.#onDisk() === undefined;
    rewrite(this.path, draft.bytes);
    // The edit is saved, and works without them.
    if (isNew) attempt(() => writeCompanions(this.path));
  }

  #onDisk(): SourceText | undefined {
    requireWritable(this.path);
    const found = exists(this.path) ? new SourceText(readBytes(this.path)) : undefined;
    if (found?.text !== this.#text) throw new ChangedMeanwhile("it has changed meanwhile");
    return found;
  }

  #checked({ text, bytes }: SourceText): Layer {
    if (bytes.length > MOST_FILE_BYTES) throw new UserError("it would be too large to read");
    const { layers, isColorName } = this.sources;
    const validation = new Validation(this.path, vocabularyIn(dirname(this.path), isColorName));
    const layer = readLayer(parseToml(text, validation), validation);
    const { keymap, button, plugins } = mergeLayers({ ...layers, [this.source]: layer });
    const dangling = plugins.length === 0 ? danglingPresses(this.path, keymap, button) : [];
    const [problem] = [...validation.problems, ...dangling];
    if (problem === undefined) return layer;
    throw new UserError(
      `that would make a mistake in ${describePath(problem.path)}: ${problem.message}`,
    );
  }
}
