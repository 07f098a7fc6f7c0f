import { parseJson } from "../../base/data.ts";
import { LineSplitter } from "../../base/lines.ts";
import { Alarm } from "../../base/timers.ts";
import { Channel, stopBlocking } from "../../posix/channel.ts";
import type { EventLoop } from "../../posix/loop.ts";
import { Child, closeDescriptor, type Exit, pipe, spawn } from "../../posix/process.ts";
import { ownCommand, signalName } from "../../posix/signals.ts";
import { type FromPlugin, GUEST_COMMAND, type ToPlugin } from "../messages.ts";

const PING_AFTER_MS = 500;
const PONG_WITHIN_MS = 4000;
const UNLOAD_WITHIN_MS = 500;
const LONGEST_MESSAGE = 32 << 20;
const LONGEST_PRINTED_LINE = 1 << 16;

/** A plugin may send a burst, and then so much a second. What the user has to read costs more. */
const ALLOWANCE = { burst: 12_000, perSecond: 400, shown: 20 };

export interface ProcessListener {
  message(message: FromPlugin): void;
  printed(line: string): void;
  /** It has ended, or has been cut off, for the given reason. */
  failed(reason: string): void;
  /** Whether some of its work is under way, so that it could start to spin at any moment. */
  isBusy(): boolean;
}

/** One plugin's process, watched for spinning and flooding. At rest it costs no wake-ups. */
export class PluginProcess {
  readonly #child: Child;
  readonly #input: Channel;
  readonly #outputs: readonly Channel[];
  readonly #ping: Alarm;
  readonly #deadline: Alarm;
  #allowance = ALLOWANCE.burst;
  #allowanceAt = performance.now();
  #heardSincePing = false;
  #isOver = false;
  #onGone: (() => void) | undefined;

  constructor(
    private readonly loop: EventLoop,
    path: string,
    private readonly listener: ProcessListener,
  ) {
    const [down, up, printed] = [pipe(), pipe(), pipe()];
    try {
      const pid = spawn([...ownCommand(), GUEST_COMMAND, path, String(Deno.pid)], {
        environment: { ...Deno.env.toObject(), NO_COLOR: "1" },
        descriptors: ["/dev/null", printed.writer, printed.writer, down.reader, up.writer],
        // Deno would open a TCP port for its inspector on this signal.
        blocked: ["SIGUSR1"],
      });
      this.#child = new Child(pid, (exit) => this.#exited(exit));
    } catch (error) {
      [down.writer, up.reader, printed.reader].forEach(closeDescriptor);
      throw error;
    } finally {
      [down.reader, up.writer, printed.writer].forEach(closeDescriptor);
    }
    [down.writer, up.reader, printed.reader].forEach(stopBlocking);
    this.#input = new Channel(loop, down.writer);
    this.#outputs = [
      this.#lines(up.reader, LONGEST_MESSAGE, (line) => this.#receive(line)),
      this.#lines(
        printed.reader,
        LONGEST_PRINTED_LINE,
        (line) => this.#spend(ALLOWANCE.shown) && listener.printed(line),
      ),
    ];
    this.#ping = new Alarm(loop, () => {
      this.#heardSincePing = false;
      this.#input.write('{"type":"ping"}\n');
      this.#deadline.set(PONG_WITHIN_MS);
    });
    this.#deadline = new Alarm(
      loop,
      () => this.cutOff("it stopped answering, perhaps in an endless loop"),
    );
    this.#checkSoon();
  }

  send(message: ToPlugin): void {
    if (this.#isOver) return;
    // A plugin that waits for each answer paces itself.
    if (message.type === "reply") this.#allowance++;
    this.#input.write(`${JSON.stringify(message)}\n`);
    this.#checkSoon();
  }

  /** Lets it clean up, for a short while. */
  unload(onGone?: () => void): void {
    if (!this.#child.running) return onGone?.();
    this.#onGone = onGone;
    this.send({ type: "unload" });
    this.#end();
    this.loop.after(UNLOAD_WITHIN_MS, () => this.#child.kill("SIGKILL"));
  }

  cutOff(reason: string): void {
    if (this.#isOver) return;
    this.#end();
    this.#child.kill("SIGKILL");
    this.listener.failed(reason);
  }

  #exited({ status, signal }: Exit): void {
    for (const output of this.#outputs) output.drain();
    const wasExpected = this.#isOver;
    this.#end();
    for (const channel of [this.#input, ...this.#outputs]) channel.close();
    this.#onGone?.();
    if (!wasExpected) {
      this.listener.failed(
        signal ? `it was ended by ${signalName(signal)}` : `it exited with status ${status}`,
      );
    }
  }

  #end(): void {
    this.#isOver = true;
    this.#ping.cancel();
    this.#deadline.cancel();
  }

  #checkSoon(): void {
    this.#heardSincePing = true;
    if (!this.#isOver && !this.#ping.pending && !this.#deadline.pending) {
      this.#ping.set(PING_AFTER_MS);
    }
  }

  #lines(fd: number, limit: number, receive: (line: string) => unknown): Channel {
    const lines = new LineSplitter(limit, (line) => this.#isOver || receive(line));
    return new Channel(this.loop, fd, {
      data: (bytes) => {
        if (!this.#isOver && !lines.push(bytes)) {
          this.cutOff("it flooded ebuttons with one endless line");
        }
      },
    });
  }

  #spend(cost: number): boolean {
    const now = performance.now();
    const earned = (now - this.#allowanceAt) / 1000 * ALLOWANCE.perSecond;
    this.#allowance = Math.min(ALLOWANCE.burst, this.#allowance + earned) - cost;
    this.#allowanceAt = now;
    if (this.#allowance < 0) this.cutOff("it flooded ebuttons with messages");
    return !this.#isOver;
  }

  #receive(line: string): void {
    const message = parseJson(line) as FromPlugin | undefined;
    if (typeof message?.type !== "string") {
      return this.cutOff("it wrote to a pipe that is not its own");
    }
    if (message.type === "pong") {
      this.#deadline.cancel();
      if (this.#heardSincePing || this.listener.isBusy()) this.#checkSoon();
      return;
    }
    const isShown = message.type === "message" || message.type === "error";
    if (!this.#spend(isShown ? ALLOWANCE.shown : message.type === "return" ? 0 : 1)) return;
    this.#checkSoon();
    this.listener.message(message);
  }
}
