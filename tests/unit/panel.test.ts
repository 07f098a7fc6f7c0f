import { readItems } from "../../src/config/read-items.ts";
import { Validation } from "../../src/config/problem.ts";
import { intersection, isEmpty, rect } from "../../src/graphics/geometry.ts";
import { parseKeys } from "../../src/input/kbd.ts";
import { Footer } from "../../src/panel/footer.ts";
import { keyEvent } from "../../src/panel/key-event.ts";
import { arrange, thickness } from "../../src/panel/layout.ts";
import { Panel } from "../../src/panel/panel.ts";
import { chromeSize, layOutWindow } from "../../src/panel/window-layout.ts";
import {
  assert,
  FakeCanvas,
  FakeClock,
  fakeLook,
  fc,
  property,
  vocabulary,
} from "../support/fakes.ts";

const items = (...tables) =>
  readItems(
    tables.map((table) => ({ command: "x", ...table })),
    new Validation("F", vocabulary).root,
    { menus: [] },
  );

function panelOf(...tables) {
  const done = [];
  const host = {
    look: fakeLook(),
    activate: (item, value, accepted) => (accepted?.(), done.push(value ?? item.id)),
    warn: (text) => done.push(text),
    copy: (_, text) => host.copied = text,
    paste: (_, receive) => receive(host.copied),
  };
  const panel = new Panel(host, { horizontal: false, spacing: 2, padding: 6, widest: 200 });
  panel.setItems(items(...tables));
  panel.setArea(rect(0, 0, 160, 300));
  const type = (spelling) => parseKeys(spelling).forEach((key) => panel.key(keyEvent(key)));
  const mouse = (type, { x, y }, button = 1) =>
    panel.pointer({ type, x: x + 3, y: y + 3, button, clicks: 1, modifiers: 0 });
  return { panel, done, type, mouse };
}

const wish = fc.record({
  width: fc.integer({ min: 1, max: 400 }),
  height: fc.integer({ min: 1, max: 99 }),
  uniform: fc.boolean(),
  visible: fc.boolean(),
});
const flow = fc.record({
  horizontal: fc.boolean(),
  spacing: fc.nat(9),
  padding: fc.nat(9),
  widest: fc.integer({ min: 50, max: 300 }),
});

property(
  "items never overlap or leave the panel, and buttons are equal in width",
  fc.array(wish),
  flow,
  (wishes, flow) => {
    const across = thickness(wishes, flow);
    const { places, length } = arrange(wishes, flow, across);
    const whole = flow.horizontal ? rect(0, 0, length, across) : rect(0, 0, across, length);
    places.forEach((place, index) => {
      assert.deepEqual(intersection(place, whole), place);
      assert.ok(places.slice(index + 1).every((other) => isEmpty(intersection(place, other))));
    });
    const shown = wishes.filter(({ visible }) => visible);
    assert.ok(
      new Set(places.filter((_, index) => shown[index].uniform).map(({ width }) => width)).size <=
        1,
    );
    assert.equal(thickness(wishes.map((one) => ({ ...one, visible: true })), flow), across);
  },
);

const chrome = fc.record({
  side: fc.constantFrom("left", "right", "top", "bottom"),
  panel: fc.nat(300),
  divider: fc.nat(2),
  footer: fc.nat(40),
  margin: fc.nat(6),
});

property(
  "the window's parts fill it exactly, and the cells get what the chrome leaves",
  fc.nat(900),
  fc.nat(900),
  chrome,
  (width, height, chrome) => {
    const { cells, ...parts } = layOutWindow({ width, height }, chrome);
    assert.equal(
      Object.values(parts).reduce((sum, part) => sum + part.width * part.height, 0),
      width * height,
    );
    const taken = chromeSize(chrome);
    assert.deepEqual([cells.width, cells.height], [
      Math.max(0, width - taken.width),
      Math.max(0, height - taken.height),
    ]);
  },
);

property(
  "wrapped lines fit, and lose nothing but newlines",
  fc.string({ unit: fc.constantFrom("a", " ", "\n", "😀") }),
  fc.integer({ min: 1, max: 9 }),
  (text, columns) => {
    const lines = fakeLook().text.lines(text, columns * 8).map(({ start, end }) =>
      text.slice(start, end)
    );
    assert.equal(lines.join(""), text.replaceAll("\n", ""));
    assert.ok(lines.every((line) => [...line.trimEnd()].length <= columns && line.isWellFormed()));
  },
);

Deno.test("a button acts on release inside it, and not when disabled or released elsewhere", () => {
  const { panel, done, mouse } = panelOf({ label: "A" }, { label: "B" }, {
    label: "C",
    enabled: false,
  });
  const [a, b, c] = panel.list({ x: 0, y: 0 });
  for (const [from, to] of [[a, b], [c, c], [b, b]]) mouse("down", from), mouse("up", to);
  mouse("down", a, 3), mouse("up", a, 3);
  assert.deepEqual([done, panel.focused], [["B"], undefined]);
});

Deno.test("a long label is elided, and only the rows in view are drawn", () => {
  const { panel } = panelOf({ label: "A label far too long for the panel" }, {
    kind: "list",
    lines: 2,
    items: Array.from({ length: 10_000 }, (_, n) => `r${n}`),
  });
  const canvas = new FakeCanvas();
  panel.paint(canvas);
  assert.equal(canvas.text, "A label far too…r0r1");
});

Deno.test("a field has the basic Emacs keys", () => {
  const cases = {
    "abc C-b C-b C-d": "ac",
    "one SPC two M-DEL C-a C-y": "twoone ",
    "one SPC two C-a C-SPC M-f C-w C-e C-y": " twoone",
    "ab S-<left> x C-/": "ab",
    "a😀 e \\1401 DEL <left> b": "ab😀",
    "<kp-1> <kp-add> C-a C-k z": "z",
  };
  for (const [keys, text] of Object.entries(cases)) {
    const { panel, done, type } = panelOf({ kind: "text" });
    panel.enter(1);
    type(`${keys} <return>`);
    assert.deepEqual(done, [text], keys);
  }
});

Deno.test("a field refuses what would pass its limit, and never cuts a value", () => {
  const { panel, done, type } = panelOf({ id: "t", kind: "text" });
  const field = panel.control("t");
  const refusal = '"t" is not changed: a field holds at most 100,000 characters';
  panel.enter(1);
  assert.throws(() => field.enter("a".repeat(100_001)), /is not set: a field holds at most/);
  field.enter("😀".repeat(60_000));
  type("C-a C-k C-y C-y");
  assert.deepEqual([field.value.length, done.splice(0).slice(1)], [120_000, [refusal]]);
  panel.update("t", { value: "b".repeat(100_001) });
  assert.equal(field.fault, "too long to show whole");
  type("DEL RET");
  assert.deepEqual([done[0], done[1].length], [refusal, 100_001]);
  type("C-a C-k x");
  assert.equal(field.value, "x");
  type("C-/ C-/");
  assert.equal(field.value.length, 100_001);
});

Deno.test("what is being typed survives news from Emacs and a reload", () => {
  const table = { id: "t", kind: "text", value: "(x)" };
  const { panel, type } = panelOf(table);
  panel.enter(1);
  type("mine");
  panel.update("t", { value: "theirs" });
  panel.setItems(items({ label: "New" }, table));
  assert.equal(panel.focused.value, "mine");
});

Deno.test("a number steps without rounding errors, and stops at its limits", () => {
  const { panel, done, type } = panelOf({ kind: "number", initial: 0.1, step: 0.1, max: 0.35 });
  panel.enter(1);
  type("<up> <up> <up> <up> C-a C-k x- RET");
  assert.deepEqual([done, panel.focused.fault], [[0.2, 0.3, 0.35], "not a number"]);
  type("C-a C-k 0,2 RET");
  assert.deepEqual([done.length, panel.focused.fault], [3, "not a number"]);
});

Deno.test("passing messages expire, and standing ones stay until replaced", () => {
  const clock = new FakeClock();
  const footer = new Footer(clock);
  footer.post("config", [{ text: "bad", isError: true }]);
  footer.say("hello");
  footer.say("hello");
  assert.deepEqual(footer.lines, ["hello", "bad"]);
  clock.advance(60_000);
  assert.deepEqual(footer.lines, ["bad"]);
  footer.post("config", []);
  assert.deepEqual(footer.lines, []);
});

Deno.test("the footer says how much of a long message is missing", () => {
  const footer = new Footer(new FakeClock());
  footer.say("x".repeat(2000));
  footer.post("topic", [{ text: `${"y".repeat(1999)}😀z`, isError: true }]);
  assert.deepEqual(footer.lines, ["x".repeat(2000), `${"y".repeat(1999)}… (3 more characters)`]);
});
