import { UserError } from "../base/errors.ts";
import type { FarPort } from "./ports.ts";

const LOOPBACK_NAME = /(^|\.)localhost\.?$/;
/** Servers print the unspecified addresses too, and a browser takes those for the loopback. */
const USUAL_LOOPBACK = ["127.0.0.1", "[::1]", "0.0.0.0", "[::]", "[::ffff:0:0]"];

/** The address as a browser reads it, which is all ASCII. It is this that is shown and opened. */
export function webAddress(text: string): URL {
  const url = URL.parse(text);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new UserError("Only http and https addresses are opened on the window's machine");
}

/** The port that the address means, if that is on the loopback of whoever reads it. */
export function loopbackPort({ hostname, port, protocol }: URL): FarPort | undefined {
  const number = Number(port || (protocol === "https:" ? 443 : 80));
  const address = hostname.replace(
    /^\[::ffff:(7f..):(\w+)\]$/,
    (_, high: string, low: string) => Uint8Array.fromHex(high + low.padStart(4, "0")).join("."),
  );
  if (LOOPBACK_NAME.test(address) || USUAL_LOOPBACK.includes(address)) return { port: number };
  return /^127(\.\d+){3}$/.test(address) ? { port: number, address } : undefined;
}

/** The same address on a port of this machine. A name stays, since servers and cookies go by it. */
export function onNearPort(url: URL, port: number): URL {
  const near = new URL(url);
  if (!LOOPBACK_NAME.test(near.hostname)) near.hostname = "127.0.0.1";
  near.port = `${port}`;
  return near;
}
