import { Validation } from "../../src/config/problem.ts";
import { readItems } from "../../src/config/read-items.ts";
import { intersection, isEmpty, rect } from "../../src/graphics/geometry.ts";
import { arrange, fit } from "../../src/panel/layout.ts";
import { PanelModel } from "../../src/panel/model.ts";
import { assert, fakeLook, fc, property, vocabulary } from "../support/fakes.ts";

const FLOW = { horizontal: false, spacing: 2, padding: 6, widest: 200, hasFixedEnd: true };

const button = (label, more) => ({ label, command: "x", icon: "star", ...more });
const heading = (label, more) => ({ kind: "separator", label, ...more });
const bar = (
  ...labels
) => ["Bar", ...labels.map((label) => ({ label, command: "x", enabled: true }))];

function modelOf(tables, { flow = FLOW, area = rect(0, 0, 160, 400), added = [] } = {}) {
  const folded = new Set();
  const context = {
    look: fakeLook(),
    fold({ id }, isFolded) {
      folded[isFolded ? "add" : "delete"](id);
      model.panel.refold(id);
    },
  };
  const model = new PanelModel(context, flow, true, { isFolded: ({ id }) => folded.has(id) });
  const items = readItems(tables, new Validation("F", vocabulary).root, { menus: [] });
  model.setItems([...items, ...added], flow);
  const { panel } = model;
  panel.setArea(area);
  const list = () => panel.list({ x: 0, y: 0 });
  const pointAt = ({ x, y }) => (panel.pointer({ type: "move", x, y, modifiers: 0 }), { x, y });
  const seen = () => list().filter((one) => one.inView && one.label).map(({ label }) => label);
  return { model, panel, list, pointAt, seen, at: (name) => list().find(({ id }) => id === name) };
}

Deno.test("a short list stays whole, and long ones share what is left", () => {
  const wish = (height, least) => ({ width: 9, height, least, visible: true });
  const heights = (length) =>
    fit([wish(20), wish(60, 40), wish(900, 40), wish(5000, 40)], FLOW, 100, length).places
      .map(({ height }) => height);
  assert.deepEqual(heights(9000), [20, 60, 900, 5000]);
  assert.deepEqual(heights(498), [20, 60, 200, 200]);
  assert.deepEqual(heights(100), [20, 40, 40, 40]);
});

property(
  "icons wrap within the column and never overlap",
  fc.array(fc.record({ width: fc.integer({ min: 1, max: 150 }), wraps: fc.boolean() })),
  (sizes) => {
    const wishes = sizes.map((size) => ({ ...size, height: 20, visible: true }));
    const { places, length } = arrange(wishes, FLOW, 120);
    places.forEach((place, index) => {
      assert.deepEqual(intersection(place, rect(6, 6, 108, length - 12)), place);
      assert.ok(places.slice(index + 1).every((other) => isEmpty(intersection(place, other))));
    });
  },
);

const CHANGING = [
  button("A", { visible: "a" }),
  { kind: "list", label: "L", items: "l", command: "x" },
  heading("Row", { layout: "icons" }),
  ...["B", "C", "D", "E", "F"].map((label) => button(label, { visible: label })),
  heading("Rest", { visible: "r" }),
  { kind: "list", label: "M", items: "m", command: "x" },
  button("G"),
  button("H", { visible: "h" }),
  { kind: "toolbar", layout: "icons" },
];
const change = fc.oneof(
  fc.record({ id: fc.constantFrom(..."ABCDEFH", "Rest"), visible: fc.boolean() }),
  fc.record({ id: fc.constantFrom("L", "M"), items: fc.array(fc.constant("row"), { size: "+1" }) }),
  fc.record({
    id: fc.constant("toolbar"),
    items: fc.subarray([..."pqrstuv"]).map((labels) => bar(...labels)),
  }),
);

property(
  "whatever comes, goes or grows, what is under the pointer stays, and all is made good after",
  fc.array(change, { size: "+1" }),
  fc.array(change),
  fc.nat(),
  fc.integer({ min: 150, max: 600 }),
  fc.boolean(),
  (earlier, later, choice, length, horizontal) => {
    const options = horizontal
      ? { flow: { ...FLOW, horizontal, hasFixedEnd: false }, area: rect(0, 0, 2 * length, 70) }
      : { area: rect(0, 0, 130, length) };
    const [pointed, free] = [modelOf(CHANGING, options), modelOf(CHANGING, options)];
    const { model, panel, list, pointAt, at } = pointed;
    model.apply(earlier);
    const targets = list().filter((one) => panel.controlAt(one)?.item.id === one.id);
    const target = targets[choice % targets.length];
    const point = pointAt(target);
    for (const one of later) {
      model.apply([one]);
      const under = panel.controlAt(point);
      const isSwap = target.id.startsWith("toolbar/") && under?.item.madeFor === "toolbar";
      if (under && !isSwap) assert.equal(under.item.id, target.id);
      const now = at(target.id);
      if (now && !target.id.startsWith("toolbar/")) {
        assert.deepEqual([now.x, now.y, under?.item.id], [target.x, target.y, target.id]);
      }
    }
    panel.pointer({ type: "leave" });
    free.model.apply([...earlier, ...later]);
    const places = (listed) => listed.map(({ items: _, ...place }) => place);
    assert.deepEqual(places(list()), places(free.list()));
  },
);

Deno.test("under the pointer, a tool bar swaps one button in place, but not a whole bar", () => {
  const { model, panel, pointAt, at } = modelOf([CHANGING[0], CHANGING.at(-1)]);
  const show = (...labels) => model.apply([{ id: "toolbar", items: bar(...labels) }]);
  show("Watch", "Continue", "Next");
  const point = pointAt(at("toolbar/Continue"));
  show("Watch", "Stop", "Next");
  assert.equal(panel.controlAt(point).label, "Stop");
  show("Back", "Forward", "Close");
  assert.equal(panel.controlAt(point), undefined);
});

Deno.test("a fold takes its own group only, and none while its heading is hidden", () => {
  const { model, panel, seen } = modelOf([
    heading("Code", { modes: ["c-mode"] }),
    button("A", { modes: ["c-mode"] }),
    button("Mine"),
    heading("Last", { visible: "x" }),
    button("B"),
  ], { added: [{ id: "Git", kind: "button", label: "Git", handlers: { plugin: "git" } }] });
  model.apply(["Code", "A", "Last"].map((id) => ({ id, visible: true })));
  for (const id of ["Code", "Last"]) panel.control(id).press();
  assert.deepEqual(seen(), ["Code", "Mine", "Last", "Git"]);
  panel.reveal(panel.control("A"));
  model.apply([{ id: "Last", visible: false }]);
  assert.deepEqual(seen(), ["Code", "A", "Mine", "B", "Git"]);
});

Deno.test("a group that could never be unfolded, or is in a menu, is a mistake", () => {
  const validation = new Validation("F", vocabulary);
  const menu = { label: "M", items: [heading("In", { layout: "icons" })] };
  readItems([heading("", { folded: true }), menu], validation.root, { menus: [] });
  const [unlabelled, inMenu] = validation.problems.map(({ message }) => message);
  assert.match(unlabelled, /could not be unfolded/);
  assert.match(inMenu, /a menu has no groups/);
});
