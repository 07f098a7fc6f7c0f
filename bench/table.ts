const STARTS_PER_ROUND = 3;

const FIGURES = [
  "start",
  "typing",
  "busy",
  "key",
  "arrow",
  "click",
  "paging",
  "memory",
  "wakeUps",
] as const;

type Figure = typeof FIGURES[number];
export type Samples = Record<Figure, number[]>;

export interface Subject {
  readonly name: string;
  /** Starts it once, and adds what is measured to the samples. */
  trial(samples: Samples, startOnly: boolean): Promise<void>;
}

const quantile = (share: number) => (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share + 0.5)];
export const median = quantile(0.5);
const percentQuick = (times: readonly number[]): number =>
  100 * times.filter((time) => time < 10).length / times.length;

type Row = [
  title: string,
  Figure,
  sum: (values: number[]) => number,
  digits: number,
  isCount?: true,
];

const ROWS: readonly Row[] = [
  ["Typing (ms)", "typing", median, 2],
  ["Letters shown within 10 ms (%)", "typing", percentQuick, 0, true],
  ["Typing in a busy Emacs (ms)", "busy", median, 2],
  ["A key that runs a command (ms)", "key", median, 2],
  ["The same, 95th percentile (ms)", "key", quantile(0.95), 2],
  ["An arrow key that runs a command (ms)", "arrow", median, 2],
  ["A click on a button (ms)", "click", median, 2],
  ["Start to first drawn buffer (ms)", "start", median, 0],
  ["Paging through 200 screens (ms)", "paging", median, 0],
  ["Memory, with Emacs (MB)", "memory", median, 1],
  ["Wake-ups a second at rest", "wakeUps", median, 1, true],
];

export function printTable(head: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n${lines.join("\n")}`);
}

/** Has the subjects take turns, and prints their figures with the first's ratio to the second. */
export async function compare(title: string, rounds: number, subjects: Subject[]): Promise<void> {
  const empty = (): Samples =>
    Object.fromEntries(FIGURES.map((figure) => [figure, [] as number[]])) as Samples;
  const all = subjects.map(empty);
  // The first starts fill the caches.
  for (const subject of [...subjects, ...subjects]) await subject.trial(empty(), true);
  for (let trial = 0; trial < rounds * STARTS_PER_ROUND; trial++) {
    for (const [index, subject] of subjects.entries()) {
      await subject.trial(all[index], trial % STARTS_PER_ROUND > 0);
    }
  }
  printTable(
    [title, ...subjects.map(({ name }) => name), "Ratio"],
    ROWS.filter(([, figure]) => all[0][figure].length > 0).map(
      ([name, figure, sum, digits, isCount]) => {
        const values = all.map((samples) => sum(samples[figure]));
        const ratio = values[0] / values[1];
        const shown = isCount ? "" : ratio.toFixed(ratio < 0.1 ? 3 : 2);
        return [name, ...values.map((value) => value.toFixed(digits)), shown];
      },
    ),
  );
}
