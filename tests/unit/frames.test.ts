import assert from "node:assert/strict";
import { Allowance } from "../../src/remote/allowance.ts";
import { Blink } from "../../src/terminal/blink.ts";
import { placeBar, startFor, WHOLE } from "../../src/terminal/scroll-bar.ts";

function blinking(rhythm) {
  const clock = { now: 0, timer: undefined, changes: [] };
  const scheduler = {
    after(delay, run) {
      clock.timer = { at: clock.now + delay, run };
      return { cancel: () => clock.timer = undefined };
    },
  };
  const blink = new Blink(scheduler, () => clock.changes.push(clock.now));
  const runTo = (end) => {
    while (clock.timer?.at <= end) {
      const { at, run } = clock.timer;
      [clock.now, clock.timer] = [at, undefined];
      run();
    }
    clock.now = end;
  };
  blink.use(rhythm);
  return { blink, clock, runTo };
}

Deno.test("a cursor blinks as often as Emacs says, and rests lit with no timer", () => {
  const { blink, clock, runTo } = blinking({ delay: 500, interval: 300, blinks: 2 });
  runTo(60_000);
  assert.deepEqual([clock.changes, blink.isOn, clock.timer], [
    [500, 800, 1100, 1400],
    true,
    undefined,
  ]);
});

Deno.test("input lights the cursor, and puts off its blinking", () => {
  const { blink, clock, runTo } = blinking({ delay: 500, interval: 500 });
  runTo(600);
  blink.restart();
  runTo(1200);
  assert.deepEqual(clock.changes, [500, 600, 1100]);
  blink.use(undefined);
  assert.deepEqual([blink.isOn, clock.timer], [true, undefined]);
});

Deno.test("a thumb stays in its trough, and leads back to where it came from", () => {
  const measures = {
    side: "right",
    area: { x: 0, y: 0, width: 806, height: 686 },
    origin: { x: 3, y: 3 },
    cell: { width: 8, height: 17 },
    columns: 100,
    thickness: 5,
  };
  for (const shown of [0, 1, 500, 6000]) {
    for (let start = 0; start + shown <= WHOLE; start += 250) {
      const bar = { left: 0, right: 100, top: 1, rows: 30, start, end: start + shown };
      const placed = placeBar(bar, measures);
      const { trough, thumb } = placed;
      assert.ok(thumb.y >= trough.y && thumb.y + thumb.height <= trough.y + trough.height);
      if (start + shown < WHOLE) assert.ok(Math.abs(startFor(bar, placed, thumb.y) - start) < 25);
    }
  }
});

Deno.test("a host's wishes are counted for each key, and once for its start", () => {
  const allowance = new Allowance();
  const granted = (inputAt) =>
    Array.from({ length: 100 }).filter(() => allowance.spend("open-window", inputAt)).length;
  assert.equal(granted(undefined), 0);
  allowance.arrived();
  assert.equal(granted(undefined), 16);
  allowance.arrived();
  assert.deepEqual([granted(undefined), granted(1), granted(1), granted(2)], [0, 4, 0, 4]);
});
