// The Emacsen that holders keep on a host. All that is known of them is the host's word.

import { fromUtf8 } from "../base/bytes.ts";
import { attempt } from "../base/files.ts";
import { rawText } from "../base/raw-text.ts";
import { printable } from "./printable.ts";

export const MOST_SESSIONS = 200;
/** A title is cut to this before a holder is given it, so that a description fits in one line. */
export const LONGEST_TITLE = 200;

export interface Session {
  /** The name of its holder's folder. */
  readonly id: string;
  readonly name: string | null;
  readonly attached: boolean;
  readonly started: Date;
  /** In seconds by the host's clock, which may differ from ours. */
  readonly age: number;
  /** Empty for an Emacs that release 0.2.0 has started. */
  readonly title: string;
}

const DESCRIPTION =
  /^(\w[\w-]{0,79}) (\d{1,11}) (attached|waiting) (\d{1,11}) ([\w+/=]{0,2000}),([\w+/=]{0,2000})$/;

/** Reads what `describe` in host/door.sh gives, and leaves out what makes no sense. The oldest is first. */
export function sessionsIn(descriptions: readonly string[]): Session[] {
  return descriptions.slice(0, MOST_SESSIONS).flatMap((description) => {
    const [, id, now, state, started, ...texts] = DESCRIPTION.exec(description) ?? [];
    const [name, title] = texts.map((text) => attempt(() => Uint8Array.fromBase64(text)));
    if (name === undefined || title === undefined) return [];
    return {
      id,
      name: rawText(name) || null,
      attached: state === "attached",
      started: new Date(1000 * Number(started)),
      age: Math.max(0, Number(now) - Number(started)),
      title: fromUtf8(title),
    };
  }).sort((one, other) => other.age - one.age);
}

export function ageInWords({ age }: Session): string {
  const units = [["day", 86400], ["hour", 3600], ["minute", 60]] as const;
  const [unit, seconds] = units.find(([, seconds]) => age >= seconds) ?? ["second", 1];
  const count = Math.floor(age / seconds);
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}

export const shownTitle = ({ title }: Session): string => printable(title) || "(no title)";
