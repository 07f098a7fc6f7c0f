import { sameData } from "../base/data.ts";
import type { Scheduler, Timer } from "../base/timers.ts";
import { describeProblem, type Problem } from "../config/problem.ts";
import type { Canvas } from "../graphics/canvas.ts";
import {
  centred,
  contains,
  EMPTY,
  inset,
  isEmpty,
  moved,
  type Point,
  type Rect,
  rect,
} from "../graphics/geometry.ts";
import { fillRect, fillRounded } from "../graphics/shapes.ts";
import type { PointerEvent } from "../input/events.ts";
import {
  describeProgress,
  type FooterButton,
  FooterCell,
  type Message,
  type Progress,
} from "./footer-cell.ts";
import type { Listed } from "./listing.ts";
import type { Look } from "./look.ts";

const PASSING_MS = 10_000;
/** Long enough to finish a sentence and reach for the mouse. */
const OFFER_MS = 30_000;
/** A transfer that ends sooner is never shown. */
const QUICK_TRANSFER_MS = 1000;
const MOST_PASSING = 5;
const LONGEST_MESSAGE = 2000;

/** A message that is too long keeps its start, and says how much is missing. */
function shortened(text: string): string {
  if (text.length <= LONGEST_MESSAGE) return text;
  const start = text.slice(0, LONGEST_MESSAGE).replace(/[\ud800-\udbff]$/, "");
  return `${start}… (${text.length - start.length} more characters)`;
}

interface Transfer extends Message {
  progress?: Progress;
  isShown: boolean;
}

const lineOf = ({ text, progress }: Message): string =>
  progress ? `${text}: ${describeProgress(progress)}` : text;

export function problemMessage(problem: Problem): Message {
  return { text: describeProblem(problem), isError: problem.severity === "error" };
}

/**
 * Shows messages that expire and messages that stand under a topic. To their right are the oldest
 * slow transfer and a mark for running work.
 */
export class Footer {
  area = EMPTY;
  needsPaint = true;
  #passing: (Message & { timer: Timer })[] = [];
  readonly #standing = new Map<string, readonly Message[]>();
  readonly #work = new Map<object, string>();
  readonly #transfers = new Set<Transfer>();
  /** As they were last painted, so that a click goes to the button that the user saw. */
  #cells: FooterCell[] = [];
  #hovered: FooterButton | undefined;
  #held: FooterButton | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly messagesChanged: () => void = () => {},
  ) {}

  /** The newest first, and then the standing ones with errors ahead of warnings. */
  get messages(): Message[] {
    const standing = [...this.#standing.values()].flat();
    return [
      ...this.#passing,
      ...standing.filter(({ isError }) => isError),
      ...standing.filter(({ isError }) => !isError),
    ];
  }

  get lines(): string[] {
    return [
      ...this.#running === undefined ? [] : [`Running ${this.#running}…`],
      ...[...this.#slowTransfers, ...this.messages].map(lineOf),
    ];
  }

  say(text: string, isError = false): void {
    this.#pass({ text: shortened(text), isError }, PASSING_MS);
  }

  /** A passing message with a button, which also takes the message away. */
  offer(text: string, label: string, run: () => void): void {
    const button: FooterButton = {
      label,
      run: () => {
        this.#keep((message) => message.button !== button);
        run();
      },
    };
    this.#pass({ text: shortened(text), isError: false, button }, OFFER_MS);
  }

  /** Shows a transfer once it has taken a second, until it ends or the user cancels it. */
  startTransfer(
    label: string,
    cancel: () => void,
  ): { progress(done: number, total: number): void; end(): void } {
    const end = (): void => {
      timer.cancel();
      if (this.#transfers.delete(transfer) && transfer.isShown) this.#changed();
    };
    const run = (): void => {
      if (!this.#transfers.has(transfer)) return;
      end();
      cancel();
    };
    const button = { label: "Cancel", run };
    const transfer: Transfer = { text: shortened(label), isError: false, button, isShown: false };
    const timer = this.scheduler.after(QUICK_TRANSFER_MS, () => {
      transfer.isShown = true;
      this.#changed();
    });
    this.#transfers.add(transfer);
    const progress = (done: number, total: number): void => {
      const before = lineOf(transfer);
      transfer.progress = { done, total };
      if (transfer.isShown && lineOf(transfer) !== before) this.needsPaint = true;
    };
    return { progress, end };
  }

  /** Replaces what stands under the topic. It stays until it is replaced or dismissed. */
  post(topic: string, messages: readonly Message[]): void {
    if (sameData(messages, this.#standing.get(topic) ?? [])) return;
    this.#standing.delete(topic);
    if (messages.length > 0) {
      this.#standing.set(
        topic,
        messages.map((one) => ({ ...one, text: shortened(one.text) })),
      );
    }
    this.#changed();
  }

  dismiss(): void {
    // One with a button tells of something that goes on until that is pressed.
    for (const [topic, messages] of this.#standing) {
      if (!messages.some(({ button }) => button)) this.#standing.delete(topic);
    }
    this.#keep(() => false);
  }

  /** Shows that some work is under way or, without a label, that it has ended. */
  setRunning(work: object, label: string | undefined): void {
    if (label === undefined) this.#work.delete(work);
    else this.#work.set(work, label);
    this.needsPaint = true;
  }

  /** Shows that work is under way, until the returned function is called. */
  startWork(label: string): () => void {
    const work = {};
    this.setRunning(work, label);
    return () => this.setRunning(work, undefined);
  }

  /** A click presses a button. Anywhere else in the footer, it dismisses the messages. */
  pointer(event: PointerEvent): void {
    const [hovered, held] = [this.#hovered, this.#held];
    const cell = this.#cells.find(({ button }) =>
      event.type !== "leave" && contains(button, event)
    );
    const under = this.#hovered = cell?.message.button;
    if (event.type === "down" && event.button === 1) {
      this.#held = under;
      if (!under) this.dismiss();
    } else if (event.type === "up" && event.button === 1) {
      this.#held = undefined;
      if (under === held) under?.run();
    }
    if (hovered !== this.#hovered || held !== this.#held) this.needsPaint = true;
  }

  /** The buttons. */
  list(origin: Point): Listed[] {
    return this.#cells.flatMap(({ message, button: area }) =>
      message.button
        ? [{
          id: `footer/${message.button.label.toLowerCase()}`,
          kind: "footer",
          label: message.button.label,
          enabled: true,
          value: message.text,
          inView: true,
          ...moved(area, origin),
        }]
        : []
    );
  }

  /** A narrow footer wraps its message over several lines. */
  height(look: Look, width: number, mostLines: number): number {
    const room = width - 2 * look.inset - look.px(12);
    const lines = look.text.wrapped(this.#headline.text, room, this.messages[0] ? mostLines : 1);
    return lines.length * look.text.height + look.px(7);
  }

  paint(canvas: Canvas, look: Look): void {
    this.needsPaint = false;
    this.#cells = [];
    if (isEmpty(this.area)) return;
    const { area } = this;
    const { colors } = look;
    canvas.clip(area);
    fillRect(canvas, area, colors.surface);
    canvas.fill(area.x, area.y, area.width, look.hairline, colors.line);
    const room = inset(
      rect(area.x, area.y + look.hairline, area.width, area.height - look.hairline),
      look.inset,
      0,
    );
    if (room.height >= look.text.height) {
      this.#cells = this.#layOut(look, rect(room.x, room.y, room.width - look.px(12), room.height));
    }
    for (const cell of this.#cells) {
      const { button } = cell.message;
      const isUnder = button === this.#hovered;
      cell.paint(canvas, !isUnder ? "idle" : button === this.#held ? "pressed" : "hovered");
    }
    if (this.#running !== undefined) {
      const side = look.px(8);
      fillRounded(
        canvas,
        centred(
          { width: side, height: side },
          rect(room.x + room.width - side, room.y, side, room.height),
        ),
        side,
        colors.accent,
      );
    }
    canvas.clip(undefined);
    canvas.present(area);
  }

  get #running(): string | undefined {
    return [...this.#work.values()].at(-1);
  }

  get #slowTransfers(): Transfer[] {
    return [...this.#transfers].filter(({ isShown }) => isShown);
  }

  /** What stands at the left. */
  get #headline(): Message {
    const { messages, messages: [first] } = this;
    if (!first) {
      return { text: this.#running === undefined ? "" : this.lines[0], isError: false };
    }
    const count = messages.length > 1 ? `(1 of ${messages.length}) ` : "";
    // A file's folders would use up the line; the tooltip has them.
    return { ...first, text: count + first.text.replace(/^\/[^:]*\/(?=[^/:]+\/[^/:]+:)/, "…/") };
  }

  #layOut(look: Look, room: Rect): FooterCell[] {
    const headline = this.#headline;
    const [transfer] = this.#slowTransfers;
    if (!transfer) return [new FooterCell(look, headline, room, "left")];
    const gap = 3 * look.inset;
    const needed = new FooterCell(look, headline, room, "left").area.width;
    const left = needed === 0 ? 0 : Math.min(needed + gap, Math.floor(room.width * 0.4));
    const rest = rect(room.x + left, room.y, room.width - left, room.height);
    const right = new FooterCell(look, transfer, rest, "right");
    const before = rect(room.x, room.y, right.area.x - gap - room.x, room.height);
    return [new FooterCell(look, headline, before, "left"), right];
  }

  #pass(message: Message, milliseconds: number): void {
    const timer = this.scheduler.after(
      milliseconds,
      () => this.#keep((other) => other.timer !== timer),
    );
    this.#passing.unshift({ ...message, timer });
    this.#keep(({ text }, index) => index === 0 || (text !== message.text && index < MOST_PASSING));
  }

  #keep(test: (message: Message & { timer: Timer }, index: number) => boolean): void {
    const kept = this.#passing.filter(test);
    for (const message of this.#passing) if (!kept.includes(message)) message.timer.cancel();
    this.#passing = kept;
    this.#changed();
  }

  #changed(): void {
    this.needsPaint = true;
    this.messagesChanged();
  }
}
