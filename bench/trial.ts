import { type Desk, ROOT } from "../rig/desk.ts";
import { countWakeUps, megabytes, withDescendants } from "../rig/processes.ts";
import { AGENT, Agent, Instance } from "../rig/session.ts";
import { pause, until } from "../rig/wait.ts";
import { middle } from "../rig/x11/robot.ts";
import type { Point } from "../src/graphics/geometry.ts";

/** Pure green, or the nearest that a terminal with eight colours has. */
const isSignal = (pixel: number): boolean => (pixel & 0xff00ff) === 0 && pixel >= 0xc000;
/** Inside the flood in every front end, and clear of the panel. */
const FLOOD_SPOT: Point = { x: 300, y: 180 };
const PRESSES = 60;
const PAGING_RUNS = 3;

export interface FrontEnd {
  readonly name: string;
  /** Emacs's arguments follow it. */
  readonly command: readonly string[];
  /** The label of a button that runs `bench-blink`. */
  readonly button?: string;
}

export type Figure = "start" | "key" | "arrow" | "click" | "paging" | "memory" | "wakeUps";
export type Samples = Record<Figure, number[]>;

/** Milliseconds from an act until the pixel has, or has not, the signal's colour. */
function timeUntil(desk: Desk, act: () => void, spot: Point, isLit: boolean): number {
  const began = performance.now();
  act();
  while (isSignal(desk.robot.pixel(spot)) !== isLit) {
    if (performance.now() - began > 30_000) throw new Error("the screen never showed the signal");
    desk.robot.awaitEvent(200);
  }
  return performance.now() - began;
}

async function timeBlinks(desk: Desk, act: () => void, spot: Point): Promise<number[]> {
  const times: number[] = [];
  for (let press = 0; press < PRESSES; press++) {
    // As in typing, everything has gone back to sleep before each press.
    await pause(25 + Math.random() * 50);
    desk.robot.awaitEvent(0);
    times.push(timeUntil(desk, act, spot, press % 2 === 0));
  }
  return times;
}

async function findPatch(desk: Desk): Promise<Point> {
  const area = { x: 0, y: 0, width: 400, height: 120 };
  const index = await until(() => desk.robot.pixels(area).findIndex(isSignal) + 1) - 1;
  return { x: index % area.width + 20, y: Math.floor(index / area.width) + 4 };
}

/** Starts the front end once, and adds what it measures to the samples. */
export async function runTrial(
  desk: Desk,
  { command, button }: FrontEnd,
  samples: Samples,
  startOnly: boolean,
): Promise<void> {
  const { robot } = desk;
  const emacs = new Agent(desk.scratchPath("agent"));
  const words = [
    ...command,
    "-Q",
    "-l",
    AGENT,
    "-l",
    `${ROOT}/bench/subject.el`,
    "-f",
    "bench-flood",
  ];
  const started: Instance[] = [];
  const start = (): unknown =>
    started.push(new Instance(desk, desk.spawn(words, { env: { RIG_AGENT: emacs.path } })));
  samples.start.push(timeUntil(desk, start, FLOOD_SPOT, true));
  await emacs.until(`(progn (switch-to-buffer "blink") t)`);
  if (!startOnly) {
    const [instance] = started;
    robot.move(FLOOD_SPOT);
    await pause(500);
    robot.keys("a");
    const patch = await findPatch(desk);
    timeUntil(desk, () => robot.keys("a"), patch, false);
    samples.key.push(...await timeBlinks(desk, () => robot.keys("a"), patch));
    const pids = withDescendants(instance.program.pid);
    samples.memory.push(megabytes(pids));
    samples.arrow.push(...await timeBlinks(desk, () => robot.keys("Right"), patch));
    await pause(1000);
    const wakeUps = countWakeUps(pids);
    await pause(2000);
    samples.wakeUps.push(wakeUps() / 2);
    if (button !== undefined) {
      robot.move(middle(await instance.item(button)));
      samples.click.push(
        ...await timeBlinks(desk, () => (robot.button(1, true), robot.button(1, false)), patch),
      );
      robot.move(FLOOD_SPOT);
    }
    for (let run = 0; run < PAGING_RUNS; run++) {
      await emacs.eval("(bench-open-source)");
      await pause(400);
      samples.paging.push(timeUntil(desk, () => robot.keys("p"), FLOOD_SPOT, true));
    }
  }
  await desk.endPrograms();
  timeUntil(desk, () => {}, FLOOD_SPOT, false);
}
