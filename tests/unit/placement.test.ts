import { rect } from "../../src/graphics/geometry.ts";
import { fitted, monitorOf, withoutStruts } from "../../src/graphics/placement.ts";
import { assert } from "../support/fakes.ts";

const [UPPER, LOWER] = [rect(0, 0, 1000, 500), rect(200, 500, 600, 400)];

Deno.test("a window shrinks by whole cells, and moves no more than it must", () => {
  const frame = { left: 1, right: 1, top: 20, bottom: 5 };
  const steps = { base: { width: 100, height: 30 }, step: { width: 8, height: 17 } };
  const fit = (window) => fitted(window, frame, UPPER, steps);
  assert.deepEqual(fit(rect(50, 60, 500, 200)), rect(50, 60, 500, 200));
  assert.deepEqual(fit(rect(900, 60, 500, 710)), rect(499, 23, 500, 30 + 26 * 17));
});

Deno.test("a window belongs to the monitor that shows most of it, or else the nearest", () => {
  assert.equal(monitorOf([UPPER, LOWER], rect(300, 450, 100, 200)), LOWER);
  assert.equal(monitorOf([UPPER, LOWER], rect(0, 510, 1, 1)), UPPER);
  assert.equal(monitorOf([UPPER, LOWER], rect(150, 800, 1, 1)), LOWER);
});

Deno.test("a strut counts only on the monitor where it ends", () => {
  const screen = { width: 1000, height: 900 };
  const topOfLower = [0, 0, 530, 0, 0, 0, 0, 0, 200, 799, 0, 0];
  const rightOfUpper = [0, 250, 0, 0, 0, 0, 0, 499, 0, 0, 0, 0];
  const struts = [topOfLower, rightOfUpper];
  assert.deepEqual(withoutStruts(UPPER, struts, screen), rect(0, 0, 750, 500));
  assert.deepEqual(withoutStruts(LOWER, struts, screen), rect(200, 530, 600, 370));
});
