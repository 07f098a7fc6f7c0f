import * as fc from "fast-check";
import { readLayer } from "../../src/config/layer.ts";
import { describeProblem, Validation } from "../../src/config/problem.ts";
import { parseToml } from "../../src/config/toml.ts";
import { unshaped } from "../../src/graphics/shaping.ts";
import { Look } from "../../src/panel/look.ts";
import { derivePalette } from "../../src/panel/palette.ts";

export { default as assert } from "node:assert/strict";
export { fc };

/** A seeded property test. The last argument is the property. */
export function property(name, ...parts) {
  Deno.test(name, () => fc.assert(fc.property(...parts), { seed: 1992, numRuns: 200 }));
}

/** Cuts the bytes wherever the numbers say. */
export function cutUp(bytes, cuts) {
  const edges = [
    0,
    ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b),
    bytes.length,
  ];
  return edges.slice(1).map((end, index) => bytes.subarray(edges[index], end));
}

export const vocabulary = {
  isColorName: (name) => name === "navy",
  resolvePath: (path) => `/here/${path}`,
};

export function readToml(text) {
  const validation = new Validation("F", vocabulary);
  const raw = parseToml(text, validation);
  return {
    layer: raw && readLayer(raw, validation),
    problems: validation.problems.map(describeProblem),
  };
}

/** Every character is 8 by 16 pixels. */
export const typeface = {
  ascent: 12,
  height: 16,
  width: 8,
  glyph: (codePoint) => ({ advance: 8, codePoint }),
  shape: (...how) => unshaped(typeface, ...how),
};

export function fakeLook(dpi = 96) {
  const palette = derivePalette({ foreground: 0, background: 0xffffff });
  return new Look(palette, typeface, () => typeface, {
    dpi,
    spacing: 2,
    padding: 6,
    borderWidth: 0,
  });
}

/** Keeps the text that is drawn, and the areas that are presented or copied. */
export class FakeCanvas {
  text = "";
  presented = [];
  shifts = [];
  fill() {}
  polygon() {}
  clip() {}
  within(_area, draw) {
    draw();
  }
  glyph({ codePoint }) {
    this.text += String.fromCodePoint(codePoint);
  }
  shift(_area, down) {
    this.shifts.push(down);
  }
  present(area) {
    this.presented.push(area);
  }
}

export class FakeClock {
  #timers = new Set();
  now = 0;
  after(milliseconds, run) {
    const timer = { due: this.now + milliseconds, run };
    this.#timers.add(timer);
    return { cancel: () => this.#timers.delete(timer) };
  }
  advance(milliseconds) {
    this.now += milliseconds;
    for (const timer of [...this.#timers]) {
      if (timer.due <= this.now && this.#timers.delete(timer)) timer.run();
    }
  }
}
