// How long a key takes to show on a narrow line, while the line is wanted for something else.

import type { Desk } from "../rig/desk.ts";
import { pause } from "../rig/wait.ts";
import type { FarFrontEnd } from "./far-trial.ts";
import type { Host } from "./host.ts";
import { FLOOD_SPOT, isSignal, timeSignal } from "./measures.ts";
import { median, printTable } from "./table.ts";

const LINE = { roundTripMs: 50, kilobits: 256 };
const LOAD_MS = 4000;
const REPEATS_A_SECOND = 30;
const PATIENCE_MS = 12_000;
const FLAG_SPOT = { x: 300, y: 50 };

interface Stage {
  readonly desk: Desk;
  readonly host: Host;
  /** As Lisp writes it. */
  readonly isNoise: "t" | "nil";
}

async function hold({ desk }: Stage, key: string): Promise<void> {
  for (let count = 0; count < LOAD_MS / 1000 * REPEATS_A_SECOND; count++) {
    desk.robot.keys(key);
    await pause(1000 / REPEATS_A_SECOND);
  }
}

const LOADS: Readonly<Record<string, (stage: Stage) => Promise<void>>> = {
  "During a build": async ({ host, isNoise }) => {
    await host.emacs.eval(`(bench-build ${isNoise}) t`);
    await pause(LOAD_MS);
  },
  "After `C-v` was held": (stage) => hold(stage, "C-v"),
  "After selecting with `C-n`": async (stage) => {
    await stage.host.emacs.eval("(with-current-buffer (window-buffer) (goto-char 30000)) t");
    await stage.host.emacs.eval("(with-current-buffer (window-buffer) (push-mark 1 t t)) t");
    await hold(stage, "C-n");
  },
  "After copying 1 MB": async ({ desk }) => {
    desk.robot.keys("C-x h M-w");
    await pause(1000);
  },
};

/** Each load is followed by a command's key on ordinary text, and by a quit on random text. */
const CASES = [
  { key: "F8", isNoise: "nil", title: "a key" },
  { key: "C-g", isNoise: "t", title: "`C-g`, random text" },
] as const;

async function timeKey(
  stage: Stage,
  frontEnd: FarFrontEnd,
  load: (stage: Stage) => Promise<void>,
  key: string,
): Promise<number> {
  const { desk, desk: { robot }, host } = stage;
  await host.setLine({ roundTripMs: LINE.roundTripMs });
  const words = await frontEnd.command();
  timeSignal(desk, () => desk.spawn(words), FLOOD_SPOT, true);
  await host.emacs.until(`(progn (bench-arrange ${stage.isNoise}) t)`);
  robot.move(FLOOD_SPOT);
  await pause(1000);
  await host.setLine(LINE);
  await load(stage);
  const began = performance.now();
  robot.keys(key);
  while (!isSignal(robot.pixel(FLAG_SPOT)) && performance.now() - began < PATIENCE_MS) {
    robot.awaitEvent(200);
  }
  const time = performance.now() - began;
  await desk.endPrograms();
  await host.clear();
  return time;
}

export async function measureNarrowLine(
  desk: Desk,
  host: Host,
  frontEnds: readonly FarFrontEnd[],
  rounds: number,
): Promise<void> {
  const rows: string[][] = [];
  for (const [name, load] of Object.entries(LOADS)) {
    for (const { key, isNoise, title } of CASES) {
      const times = frontEnds.map((): number[] => []);
      for (let round = 0; round < rounds; round++) {
        for (const [index, frontEnd] of frontEnds.entries()) {
          times[index].push(await timeKey({ desk, host, isNoise }, frontEnd, load, key));
        }
      }
      const shown = (time: number): string =>
        time < PATIENCE_MS ? time.toFixed(0) : `over ${PATIENCE_MS}`;
      rows.push([`${name}: ${title}`, ...times.map(median).map(shown)]);
    }
  }
  const title = `${LINE.kilobits} kbit/s, ${LINE.roundTripMs} ms (ms)`;
  printTable([title, ...frontEnds.map(({ name }) => name)], rows);
}
