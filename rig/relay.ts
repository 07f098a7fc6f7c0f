import { pause } from "./wait.ts";

/** What a connection leads to. */
export interface FarEnd {
  readonly input: WritableStream<Uint8Array>;
  readonly output: ReadableStream<Uint8Array>;
}

interface Passage {
  isSilent: boolean;
  /** What has been held back while it was silent. */
  readonly held: (() => void)[];
  close(): void;
}

/** One direction of a line that carries so many bytes a second. */
export class NarrowWire {
  #clearAt = 0;

  /** When bytes that are sent now will have passed. */
  clearAt(bytes: number, bytesPerSecond: number): number {
    const start = Math.max(this.#clearAt, performance.now());
    return this.#clearAt = start + 1000 * bytes / bytesPerSecond;
  }
}

/** A port on loopback whose connections can be delayed, narrowed, silenced and cut. */
export class Relay {
  roundTripMs = 0;
  /** Each way. What is sent faster stands in a queue without limit. */
  bytesPerSecond = Infinity;
  connections = 0;
  bytesToHost = 0;
  bytesFromHost = 0;
  #isRefusing = false;
  readonly #passages = new Set<Passage>();
  readonly #listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });

  constructor(private readonly open: () => FarEnd) {
    this.#serve();
  }

  get port(): number {
    return this.#listener.addr.port;
  }

  /** Ends every connection, and refuses new ones until `mend`. */
  cut(): void {
    this.#isRefusing = true;
    for (const passage of this.#passages) passage.close();
  }

  /** The present connections carry nothing, not even their own end. New ones are refused. */
  goSilent(): void {
    this.#isRefusing = true;
    for (const passage of this.#passages) passage.isSilent = true;
  }

  /** New connections work again, as after a change of network. */
  mend(): void {
    this.#isRefusing = false;
  }

  /** The silent connections carry on, as after a tunnel. */
  speak(): void {
    for (const passage of this.#passages) {
      passage.isSilent = false;
      for (const resume of passage.held.splice(0)) resume();
    }
  }

  close(): void {
    this.cut();
    this.#listener.close();
  }

  async #serve(): Promise<void> {
    for await (const near of this.#listener) {
      if (this.#isRefusing) near.close();
      else this.#connect(near);
    }
  }

  #connect(near: Deno.TcpConn): void {
    this.connections++;
    near.setNoDelay();
    const far = this.open();
    const [toFar, toNear] = [far.input.getWriter(), near.writable.getWriter()];
    const [fromFar, fromNear] = [far.output.getReader(), near.readable.getReader()];
    const passage: Passage = {
      isSilent: false,
      held: [],
      close: () => {
        this.#passages.delete(passage);
        Promise.allSettled([toFar.abort(), toNear.abort(), fromFar.cancel(), fromNear.cancel()]);
      },
    };
    this.#passages.add(passage);
    this.#carry(passage, fromNear, toFar, (count) => this.bytesToHost += count);
    this.#carry(passage, fromFar, toNear, (count) => this.bytesFromHost += count);
  }

  async #carry(
    passage: Passage,
    from: ReadableStreamDefaultReader<Uint8Array>,
    to: WritableStreamDefaultWriter<Uint8Array>,
    count: (bytes: number) => void,
  ): Promise<void> {
    let delivered = Promise.resolve();
    const wire = new NarrowWire();
    for (let isOpen = true; isOpen;) {
      const { value } = await from.read().catch(() => ({ value: undefined }));
      const due = wire.clearAt(value?.length ?? 0, this.bytesPerSecond) + this.roundTripMs / 2;
      isOpen = value !== undefined;
      count(value?.length ?? 0);
      delivered = delivered.then(async () => {
        if (due > performance.now()) await pause(due - performance.now());
        if (passage.isSilent) await new Promise<void>((resume) => passage.held.push(resume));
        if (value === undefined) passage.close();
        else await to.write(value).catch(() => passage.close());
      });
    }
  }
}
