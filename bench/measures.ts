// Each measure runs from a real event, or from a spawn, until pixels change.

import type { Desk } from "../rig/desk.ts";
import type { Agent } from "../rig/session.ts";
import { pause, until } from "../rig/wait.ts";
import type { Point } from "../src/graphics/geometry.ts";

/** Pure green, or the nearest that a terminal with eight colours has. */
export const isSignal = (pixel: number): boolean => (pixel & 0xff00ff) === 0 && pixel >= 0xc000;
/** Inside the flood in every front end, and clear of the panel. */
export const FLOOD_SPOT: Point = { x: 300, y: 180 };
const SENTENCE = "we type some plain words here";

function timeUntil(desk: Desk, act: () => void, isShown: () => boolean): number {
  const began = performance.now();
  act();
  while (!isShown()) {
    if (performance.now() - began > 60_000) throw new Error("the screen never showed the signal");
    desk.robot.awaitEvent(200);
  }
  return performance.now() - began;
}

/** Milliseconds from an act until the pixel has, or has not, the signal's colour. */
export function timeSignal(desk: Desk, act: () => void, spot: Point, isLit: boolean): number {
  return timeUntil(desk, act, () => isSignal(desk.robot.pixel(spot)) === isLit);
}

/** `act` must run `bench-blink`, and the patch must be out. */
export async function timeBlinks(
  desk: Desk,
  act: () => void,
  spot: Point,
  presses: number,
): Promise<number[]> {
  const times: number[] = [];
  for (let press = 0; press < presses; press++) {
    // As in typing, everything has gone back to sleep before each press.
    await pause(25 + Math.random() * 50);
    desk.robot.awaitEvent(0);
    times.push(timeSignal(desk, act, spot, press % 2 === 0));
  }
  return times;
}

/** A point in the patch of `bench-blink`, which is left out. */
export async function findPatch(desk: Desk): Promise<Point> {
  const area = { x: 0, y: 0, width: 400, height: 120 };
  desk.robot.keys("a");
  const index = await until(() => desk.robot.pixels(area).findIndex(isSignal) + 1) - 1;
  const patch = { x: index % area.width + 20, y: Math.floor(index / area.width) + 4 };
  timeSignal(desk, () => desk.robot.keys("a"), patch, false);
  return patch;
}

/** Prose at six keys a second, on the patch's row, with so much work after each key. */
export async function timeTyping(
  desk: Desk,
  emacs: Agent,
  patch: Point,
  workMs: number,
): Promise<number[]> {
  const { robot } = desk;
  await emacs.eval(`(bench-prose ${workMs}) t`);
  await pause(1000);
  const row = (): string =>
    robot.pixels({ x: patch.x - 20, y: patch.y, width: 260, height: 1 }).join();
  const times: number[] = [];
  for (const letter of SENTENCE) {
    robot.awaitEvent(0);
    const before = row();
    times.push(timeUntil(desk, () => robot.type(letter), () => row() !== before));
    await pause(Math.max(40, 150 + Math.random() * 40 - times.at(-1)!));
  }
  await emacs.until("(buffer-string)", SENTENCE);
  return times;
}

export async function timePaging(desk: Desk, emacs: Agent): Promise<number> {
  await emacs.eval("(bench-open-source)");
  await pause(600);
  return timeSignal(desk, () => desk.robot.keys("p"), FLOOD_SPOT, true);
}
