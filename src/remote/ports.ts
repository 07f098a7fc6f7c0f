import { concat, fromUtf8, utf8 } from "../base/bytes.ts";
import { UserError } from "../base/errors.ts";
import { LoopbackPort } from "../posix/loopback.ts";
import type { EventLoop } from "../posix/loop.ts";
import { type Line, TO_HOST } from "./line.ts";
import { PortStream, type Verb, VERBS } from "./port-stream.ts";

const MOST_PORTS = 16;
/** More wait until one of these has closed. */
const MOST_STREAMS = 128;
/** All the credit of all connections is half of this. */
const MOST_BACKLOG = 64 << 20;
const HEAD = 9;

/** A port of the host's loopback. Without an address, it may be on 127.0.0.1 or on ::1. */
export interface FarPort {
  readonly port: number;
  readonly address?: string;
}

export interface Forward extends FarPort {
  readonly near: LoopbackPort;
}

export interface PortsListener {
  changed(): void;
  /** Nothing listens there. */
  refused(forward: Forward): void;
}

/** The host's ports that have been brought to this machine. Only this side opens connections. */
export class Ports {
  #forwards: readonly Forward[] = [];
  readonly #streams = new Map<string, { readonly stream: PortStream; readonly forward: Forward }>();
  #lastStream = 0;

  constructor(
    private readonly loop: EventLoop,
    private readonly line: Line,
    private readonly listener: PortsListener,
  ) {}

  get forwards(): readonly Forward[] {
    return this.#forwards;
  }

  find({ port, address }: FarPort): Forward | undefined {
    return this.#forwards.find((one) => one.port === port && one.address === address);
  }

  /** Throws a `UserError` if no new port can be opened. */
  requireRoom(): void {
    if (!this.line.isPaced) {
      throw new UserError(
        "This Emacs was started by ebuttons 0.2.0, which cannot forward ports. Quit it and start a new one",
      );
    }
    if (this.#forwards.length >= MOST_PORTS) {
      throw new UserError(`${MOST_PORTS} ports are forwarded already`);
    }
  }

  open(far: FarPort): Forward {
    const known = this.find(far);
    if (known) return known;
    const near = new LoopbackPort(this.loop, far.port, (fd) => this.#accept(forward, fd));
    const forward: Forward = { ...far, near };
    this.#forwards = [...this.#forwards, forward];
    this.#admit();
    this.listener.changed();
    return forward;
  }

  close(forward: Forward): void {
    if (!this.#forwards.includes(forward)) return;
    this.#forwards = this.#forwards.filter((other) => other !== forward);
    forward.near.close();
    for (const one of this.#streams.values()) if (one.forward === forward) one.stream.reset();
    this.listener.changed();
  }

  closeAll(): void {
    for (const forward of this.#forwards) this.close(forward);
  }

  receive(packet: Uint8Array): void {
    const head = fromUtf8(packet.subarray(0, HEAD));
    const found = this.#streams.get(head.slice(1));
    if (found && head[0] === VERBS.refused) this.listener.refused(found.forward);
    found?.stream.receive(head[0], packet.subarray(HEAD));
  }

  #accept(forward: Forward, fd: number): void {
    const id = (++this.#lastStream).toString(16).padStart(HEAD - 1, "0");
    const stream = new PortStream(this.loop, fd, {
      send: (verb, bytes) => this.#send(id, verb, bytes),
      hasRoom: () => this.line.backlog < MOST_BACKLOG,
      closed: () => {
        this.#streams.delete(id);
        this.#admit();
      },
    });
    this.#streams.set(id, { stream, forward });
    this.#admit();
    this.#send(id, VERBS.connect, utf8(`${forward.port} ${forward.address ?? "127.0.0.1 ::1"}`));
  }

  #admit(): void {
    for (const { near } of this.#forwards) near.setAccepting(this.#streams.size < MOST_STREAMS);
  }

  #send(id: string, verb: Verb, bytes: Uint8Array = new Uint8Array(0)): void {
    const packet = concat([utf8(verb + id), bytes]);
    // Credit must not wait behind data, nor the end of a connection whose port the user has closed.
    const isUrgent = verb === VERBS.connect || verb === VERBS.credit ||
      !this.#forwards.includes(this.#streams.get(id)!.forward);
    if (isUrgent) this.line.send(TO_HOST.port, 0, packet);
    else this.line.sendBehind(`port ${id}`, TO_HOST.port, 0, packet);
  }
}
