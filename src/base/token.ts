/** A name that cannot be guessed. `crypto` would take milliseconds to load, and memory to keep. */
export function newToken(): string {
  using source = Deno.openSync("/dev/urandom");
  const bytes = new Uint8Array(16);
  source.readSync(bytes);
  return bytes.toHex();
}
