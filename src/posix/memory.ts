import { libc } from "./libc.ts";

/** The C library keeps what has been freed, unless it lies at the very end of its heap. */
export function returnFreeMemory(): void {
  libc.malloc_trim(0n);
}
