import { concat } from "../base/bytes.ts";
import { Alarm, type Scheduler } from "../base/timers.ts";
import type { Display } from "./display.ts";
import { AT } from "./event.ts";
import { getProperty, setProperty } from "./properties.ts";
import { EVENT, xlib } from "./xlib.ts";

const NEW_VALUE = 0;
const MOST_BYTES = 256 << 20;

/** Empty if the selection has no owner, or its owner has no data of this type. */
export interface Outcome {
  readonly bytes?: Uint8Array;
  readonly type?: string;
  /** The answer to TARGETS. */
  readonly atoms?: readonly string[];
  readonly error?: string;
  /** The text is our own offer. */
  readonly isOwn?: boolean;
}

export interface Request {
  readonly name: string;
  readonly target: string;
  readonly window: number;
  readonly time?: number;
  /** The atoms that the target takes as its argument. */
  readonly parameters?: readonly string[];
  /** Whether the owner, though silent, is known to be at work. */
  isBusy?(): boolean;
}

/** Fetches a selection, whole or by INCR, as in section 2.4 of the ICCCM. */
export function readSelection(
  display: Display,
  scheduler: Scheduler,
  { name, target, window, time = 0, parameters, isBusy }: Request,
  timeoutMs: number,
  done: (outcome: Outcome) => void,
): void {
  const property = display.atom("EBUTTONS_SELECTION");
  const finish = (outcome: Outcome): void => {
    silence.cancel();
    display.receive(window, undefined);
    done(outcome);
  };
  const silence = new Alarm(scheduler, () => {
    if (isBusy?.()) silence.set(timeoutMs);
    else finish({ error: `Timed out: the program that owns ${name} does not answer` });
  });
  let chunks: Uint8Array[] | undefined;
  let length = 0;
  display.receive(window, (event) => {
    const isAnswer = event.type === EVENT.SelectionNotify;
    const isChunk = chunks !== undefined && event.type === EVENT.PropertyNotify &&
      event.id(AT.property.atom) === property && event.int(AT.property.state) === NEW_VALUE;
    if (!isAnswer && !isChunk) return;
    const value = getProperty(display, window, property, true);
    if (value === undefined) return isAnswer ? finish({}) : undefined;
    silence.set(timeoutMs);
    if (value.type === display.atom("INCR")) chunks = [];
    else if (value.type === display.atom("ATOM")) {
      finish({ atoms: value.words.map((atom) => display.atomName(atom)) });
    } else if (chunks === undefined || value.bytes.length === 0) {
      finish({ bytes: concat([...chunks ?? [], value.bytes]), type: display.atomName(value.type) });
    } else if ((length += value.bytes.length) <= MOST_BYTES) chunks.push(value.bytes);
    else finish({ error: `${name} holds more than ${MOST_BYTES >> 20} MB` });
  });
  silence.set(timeoutMs);
  if (parameters) {
    setProperty(display, window, property, "ATOM", parameters.map((name) => display.atom(name)));
  }
  const [selection, type] = [display.atom(name), display.atom(target)].map(BigInt);
  xlib.XConvertSelection(
    display.handle,
    selection,
    type,
    BigInt(property),
    BigInt(window),
    BigInt(time),
  );
}
