/** A random name. Deno's `crypto` is avoided because loading it slows the start. */
export function newToken(): string {
  using source = Deno.openSync("/dev/urandom");
  const bytes = new Uint8Array(16);
  source.readSync(bytes);
  return bytes.toHex();
}
