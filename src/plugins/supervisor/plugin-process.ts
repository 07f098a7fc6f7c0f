import { isRecord, parseJson } from "../../base/data.ts";
import { messageOf } from "../../base/errors.ts";
import { checkMessage } from "../../base/shape.ts";
import { Alarm } from "../../base/timers.ts";
import { FROM_PLUGIN, type FromPlugin, pluginVersion, type ToPlugin } from "../messages.ts";
import type { Guest, Platform } from "./platform.ts";

/** Until its greeting only our own code runs, which on a busy machine may be slow. */
const GREETING_WITHIN_MS = 60_000;
const PING_AFTER_MS = 500;
const PONG_WITHIN_MS = 4000;
const UNLOAD_WITHIN_MS = 500;

/** A token bucket against floods. A message costs 1, or `shown` if it appears in the footer. */
const ALLOWANCE = { burst: 12_000, perSecond: 400, shown: 20 };

export type PluginMessage = Exclude<FromPlugin, { type: "hello" | "pong" }>;

export interface ProcessListener {
  /** The plugin's own code is about to be loaded. */
  greeted(): void;
  message(message: PluginMessage): void;
  /** A message could not be used. */
  refused(text: string): void;
  printed(line: string): void;
  /** It has ended, or has been cut off, for the given reason. */
  failed(reason: string): void;
  /** Whether some of its work is under way, so that it could start to spin at any moment. */
  isBusy(): boolean;
}

/** One plugin's process, watched for spinning and flooding. At rest it costs no wake-ups. */
export class PluginProcess {
  readonly #guest: Guest;
  readonly #ping: Alarm;
  readonly #deadline: Alarm;
  #allowance = ALLOWANCE.burst;
  #allowanceAt: number;
  #heardSincePing = false;
  #hasGreeted = false;
  /** Its messages are ignored from now on, though the process may still be running. */
  #isOver = false;
  #isUnloading = false;
  #hasExited = false;
  readonly #awaitingExit: (() => void)[] = [];

  constructor(
    private readonly platform: Platform,
    path: string,
    private readonly listener: ProcessListener,
  ) {
    this.#allowanceAt = platform.now();
    this.#guest = platform.start(path, {
      message: (line) => this.#isOver || this.#receive(line),
      printed: (line) => this.#spend(ALLOWANCE.shown) && listener.printed(line),
      overflowed: () => this.cutOff("it flooded ebuttons with one endless line"),
      exited: (how) => this.#exited(how),
    });
    this.#ping = new Alarm(platform, () => {
      this.#heardSincePing = false;
      this.#write({ type: "ping" });
      this.#deadline.set(PONG_WITHIN_MS);
    });
    this.#deadline = new Alarm(
      platform,
      () =>
        this.cutOff(
          this.#hasGreeted
            ? "it stopped answering, perhaps in an endless loop"
            : "its process did not start",
        ),
    );
    this.#deadline.set(GREETING_WITHIN_MS);
  }

  send(message: ToPlugin): void {
    if (this.#isOver) return;
    // A reply refunds its request, since a plugin that waits for answers is not flooding.
    if (message.type === "reply") this.#allowance++;
    this.#write(message);
    this.#checkSoon();
  }

  /** Lets it clean up, for a short while. */
  unload(onGone?: () => void): void {
    if (this.#hasExited) return onGone?.();
    if (onGone) this.#awaitingExit.push(onGone);
    this.#isUnloading = true;
    this.send({ type: "unload" });
    this.platform.after(UNLOAD_WITHIN_MS, () => {
      this.#end();
      this.#guest.kill();
    });
  }

  cutOff(reason: string): void {
    if (this.#isOver) return;
    this.#end();
    this.#guest.kill();
    this.listener.failed(reason);
  }

  #write(message: ToPlugin): void {
    this.#guest.write(JSON.stringify(message));
  }

  #exited(how: string): void {
    const wasExpected = this.#isOver || this.#isUnloading;
    this.#hasExited = true;
    this.#end();
    for (const onGone of this.#awaitingExit.splice(0)) onGone();
    if (!wasExpected) this.listener.failed(`it ${how}`);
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

  /** Takes the cost from the allowance. Returns false if the plugin has been cut off. */
  #spend(cost: number): boolean {
    const now = this.platform.now();
    const earned = (now - this.#allowanceAt) / 1000 * ALLOWANCE.perSecond;
    this.#allowance = Math.min(ALLOWANCE.burst, this.#allowance + earned) - cost;
    this.#allowanceAt = now;
    if (this.#allowance < 0) this.cutOff("it flooded ebuttons with messages");
    return !this.#isOver;
  }

  #receive(line: string): void {
    const parsed = parseJson(line);
    if (!isRecord(parsed) || typeof parsed.type !== "string") {
      return this.cutOff("it wrote to a pipe that is not its own");
    }
    let message: FromPlugin;
    try {
      message = checkMessage(FROM_PLUGIN, parsed);
    } catch (error) {
      if (this.#spend(ALLOWANCE.shown)) this.listener.refused(`it sent ${messageOf(error)}`);
      return;
    }
    if (!this.#hasGreeted) return this.#greeted(message);
    if (message.type === "hello") return this.cutOff("it wrote to a pipe that is not its own");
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

  #greeted(message: FromPlugin): void {
    // Release 0.1.0 has no greeting.
    const version = message.type === "hello" ? message.version.slice(0, 40) : "0.1.0";
    this.#hasGreeted = true;
    if (version === pluginVersion()) {
      this.#deadline.cancel();
      this.#checkSoon();
      return this.listener.greeted();
    }
    this.cutOff(
      `the installed ebuttons is now ${version}, and this window is ${pluginVersion()}; ` +
        "start ebuttons again",
    );
  }
}
