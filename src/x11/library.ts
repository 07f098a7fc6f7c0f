import { UserError } from "../base/errors.ts";
import { bindLibrary, type Functions } from "../posix/ffi.ts";

/** Short names for the types in declarations. X's `long`s (XID, Atom, Time, masks) cross as bigints. */
export const TYPES = { L: "u64", I: "i32", U: "u32", P: "pointer", B: "buffer" } as const;

/** A library that is opened only when it is needed, so that commands that need none work without it. */
export class Library<S extends Functions> {
  readonly functions = {} as Deno.DynamicLibrary<S>["symbols"];
  #isOpen = false;
  #isMissing = false;

  constructor(
    private readonly file: string,
    readonly declared: S,
    private readonly packages: string,
  ) {}

  /** Opens a library that we can do without. */
  isAvailable(): boolean {
    if (this.#isMissing) return false;
    try {
      this.open();
    } catch {
      this.#isMissing = true;
    }
    return this.#isOpen;
  }

  open(): void {
    if (this.#isOpen) return;
    try {
      Object.assign(this.functions, bindLibrary(this.file, this.declared));
    } catch {
      throw new UserError(`cannot load ${this.file}; install it (${this.packages})`);
    }
    this.#isOpen = true;
  }
}
