import { sameData } from "../base/data.ts";
import type { Scheduler, Timer } from "../base/timers.ts";
import { describeProblem, type Problem } from "../config/problem.ts";
import type { Canvas } from "../graphics/canvas.ts";
import { centred, EMPTY, inset, isEmpty, rect } from "../graphics/geometry.ts";
import { fillRect, fillRounded } from "../graphics/shapes.ts";
import type { Look } from "./look.ts";

const PASSING_MS = 10_000;
const MOST_PASSING = 5;
const LONGEST_MESSAGE = 2000;

/** A message that is too long keeps its start, and says how much is missing. */
function shortened(text: string): string {
  if (text.length <= LONGEST_MESSAGE) return text;
  const start = text.slice(0, LONGEST_MESSAGE).replace(/[\ud800-\udbff]$/, "");
  return `${start}… (${text.length - start.length} more characters)`;
}

export interface Message {
  readonly text: string;
  readonly isError: boolean;
}

export function problemMessage(problem: Problem): Message {
  return { text: describeProblem(problem), isError: problem.severity === "error" };
}

/** Shows messages that expire, messages that stand under a topic, and a mark for running work. */
export class Footer {
  area = EMPTY;
  needsPaint = true;
  #passing: (Message & { timer: Timer })[] = [];
  readonly #standing = new Map<string, readonly Message[]>();
  readonly #work = new Map<object, string>();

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
      ...this.messages.map(({ text }) => text),
    ];
  }

  say(whole: string, isError = false): void {
    const text = shortened(whole);
    const timer = this.scheduler.after(
      PASSING_MS,
      () => this.#keep((message) => message.timer !== timer),
    );
    this.#passing.unshift({ text, isError, timer });
    this.#keep((message, index) => index === 0 || (message.text !== text && index < MOST_PASSING));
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
    this.#standing.clear();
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

  /** A narrow footer wraps its message over several lines. */
  height(look: Look, width: number, mostLines: number): number {
    return this.#wrapped(look, width, mostLines).length * look.text.height + look.px(7);
  }

  paint(canvas: Canvas, look: Look): void {
    this.needsPaint = false;
    if (isEmpty(this.area)) return;
    const { area, messages } = this;
    const { colors } = look;
    canvas.clip(area);
    fillRect(canvas, area, colors.surface);
    canvas.fill(area.x, area.y, area.width, look.hairline, colors.line);
    const room = inset(
      rect(area.x, area.y + look.hairline, area.width, area.height - look.hairline),
      look.inset,
      0,
    );
    const lines = this.#wrapped(
      look,
      area.width,
      Math.max(1, Math.floor(room.height / look.text.height)),
    );
    if (room.height >= look.text.height) {
      look.text.drawLines(canvas, lines, room, messages[0]?.isError ? colors.error : colors.muted);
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

  #wrapped(look: Look, width: number, most: number): string[] {
    const { messages } = this;
    const count = messages.length > 1 ? `(1 of ${messages.length}) ` : "";
    // A file's folders would use up the line; the tooltip has them.
    const text = messages[0]?.text.replace(/^\/[^:]*\/(?=[^/:]+\/[^/:]+:)/, "…/") ??
      this.lines[0] ?? "";
    return look.text.wrapped(
      count + text,
      width - 2 * look.inset - look.px(12),
      messages.length > 0 ? most : 1,
    );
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
