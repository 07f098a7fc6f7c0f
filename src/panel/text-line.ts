// Only this build of the package can be bundled, and it comes without types.
import untyped from "bidi-js/dist/bidi.mjs";
import type { Cluster, FontStyle, Typeface } from "../graphics/canvas.ts";
import { clustersOf, hasRightToLeft } from "../graphics/shaping.ts";

interface Bidi {
  getEmbeddingLevels(text: string): { levels: Uint8Array };
  getMirroredCharacter(char: string): string | null;
}

/** Words are shaped, and remembered, one at a time. */
export const WORDS = / |[^ ]{1,200}\p{M}*/gu;

let bidi: Bidi | undefined;

/** A cluster in its line. Its `start` and `end` count from the start of the line. */
export interface SetCluster extends Cluster {
  readonly x: number;
  readonly isRightToLeft: boolean;
}

interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly level: number;
}

/** A line of text that needs shaping, in the order in which it is seen. */
export class TextLine {
  readonly clusters: SetCluster[] = [];
  width = 0;

  constructor(typeface: Typeface, style: FontStyle, private readonly text: string) {
    for (const { start, end, level } of inVisualOrder(stretchesOf(text))) {
      const isRightToLeft = level % 2 === 1;
      const word = text.slice(start, end);
      // The shaper mirrors brackets itself, but does not see those that stand alone.
      const shown = isRightToLeft && !hasRightToLeft(word)
        ? word.replace(/[^\w\s]/g, (char) => bidi!.getMirroredCharacter(char) ?? char)
        : word;
      for (const one of clustersOf(typeface, shown, style, isRightToLeft)) {
        const place = { start: start + one.start, end: start + one.end, x: this.width };
        this.clusters.push({ ...one, ...place, isRightToLeft });
        this.width += one.advance;
      }
    }
  }

  /** Where the caret goes: after the character before the position, on the side that it ends. */
  xOf(position: number): number {
    const before = Math.max(0, position - 1);
    const cluster = this.clusters.find(({ start, end }) => start <= before && before < end);
    return cluster ? edge(cluster, position) : this.width;
  }

  positionAt(x: number): number {
    const cluster = this.clusters.findLast((one) => one.x <= x) ?? this.clusters[0];
    if (cluster === undefined) return this.text.length;
    const isInLeftHalf = x < cluster.x + cluster.advance / 2;
    return isInLeftHalf === cluster.isRightToLeft ? cluster.end : cluster.start;
  }

  /** The left and right of each piece of a selection, which a change of direction may split. */
  spans(from: number, to: number): [number, number][] {
    return this.clusters.filter(({ start, end }) => start < to && end > from).map((cluster) => {
      const [one, other] = [edge(cluster, from), edge(cluster, to)];
      return [Math.min(one, other), Math.max(one, other)];
    });
  }
}

/** A ligature's width is shared between its letters. */
function edge({ start, end, x, advance, isRightToLeft }: SetCluster, position: number): number {
  const share = Math.max(0, Math.min(1, (position - start) / (end - start)));
  return x + Math.round(advance * (isRightToLeft ? 1 - share : share));
}

/** The words, cut again wherever the level of Unicode's bidirectional algorithm changes. */
function stretchesOf(text: string): Stretch[] {
  const levels = hasRightToLeft(text)
    ? (bidi ??= (untyped as () => Bidi)()).getEmbeddingLevels(inBasicPlane(text)).levels
    : new Uint8Array(text.length);
  const stretches: Stretch[] = [];
  for (const { 0: word, index } of text.matchAll(WORDS)) {
    for (let start = index, end = index + 1; end <= index + word.length; end++) {
      if (end < index + word.length && levels[end] === levels[start]) continue;
      stretches.push({ start, end, level: levels[start] });
      start = end;
    }
  }
  return stretches;
}

/** The package reads code units, so each surrogate pair gets stand-ins of its own direction. */
function inBasicPlane(text: string): string {
  return text.replace(
    /[\u{10000}-\u{10ffff}]/gu,
    (char) => hasRightToLeft(char) ? "\u05d0\u05d0" : /\p{L}/u.test(char) ? "aa" : "**",
  );
}

/** Rule L2 of the algorithm: from the highest level down, whatever is that high is reversed. */
function inVisualOrder(stretches: Stretch[]): Stretch[] {
  const highest = stretches.reduce((most, { level }) => Math.max(most, level), 0);
  for (let level = highest; level > 0; level--) {
    for (let first = 0; first < stretches.length; first++) {
      let end = first;
      while (stretches[end]?.level >= level) end++;
      for (let [left, right] = [first, end - 1]; left < right; left++, right--) {
        [stretches[left], stretches[right]] = [stretches[right], stretches[left]];
      }
      first = end;
    }
  }
  return stretches;
}
