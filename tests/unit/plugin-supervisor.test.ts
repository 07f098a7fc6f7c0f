import { MOST_BUTTONS } from "../../src/config/limits.ts";
import { loadedHost, newSupervisor } from "../support/fake-plugins.ts";
import { assert } from "../support/fakes.ts";

const button = (ref, table) => ({ type: "item", ref, table, at: "/p/a.ts:3" });
const PRESSABLE = button(1, { label: "Go", handlers: { activate: 7 } });
const context = (buffer, mode = "text-mode") => ({ type: "context", buffer, mode });
const heard = (guest) => guest.take("event").map(({ event, details }) => [event, details.buffer]);

Deno.test("a plugin of another release is stopped, with what to do", () => {
  for (const first of [{ type: "hello", version: "9.0" }, { type: "loaded" }]) {
    const world = newSupervisor();
    world.guest.send(first);
    assert.match(world.failures[0], /ebuttons is now (9.0|0.1.0), .*start ebuttons again/);
    assert.ok(world.guest.isKilled);
  }
});

for (
  const [message, problem] of [
    [{ type: "dance" }, 'an unknown message, "dance"'],
    [{ type: "remove", ref: "1" }, 'a malformed "remove" message: ref: wanted an integer'],
    [{ type: "loaded", more: 1 }, 'a malformed "loaded" message: there is no field "more"'],
    [button(1, []), 'a malformed "item" message: table: wanted a record'],
    [{ type: "subscribe", event: "rain" }, 'a malformed "subscribe" message: event: wanted one of'],
    [
      { type: "request", id: 1, service: "toString", details: {} },
      'a malformed "request" message: service: wanted one of',
    ],
  ]
) {
  Deno.test(`a plugin that sends ${problem} is named, and goes on`, () => {
    const { guest, said, supervisor } = loadedHost();
    guest.send(message);
    assert.ok(said[0].startsWith(`plugin a.ts: it sent ${problem}`), said[0]);
    assert.equal(supervisor.statuses[0].state, "running");
  });
}

for (
  const [fault, commit, reason] of [
    ["writes garbage", ({ guest }) => guest.listener.message("{"), /a pipe that is not its own/],
    ["writes an endless line", ({ guest }) => guest.listener.overflowed(), /one endless line/],
    ["exits", ({ guest }) => guest.listener.exited("exited with status 3"), /it exited with/],
    [
      "cannot go on",
      ({ guest }) => guest.send({ type: "error", text: "no", fatal: true }),
      /: no$/,
    ],
    ["does not answer", ({ platform }) => platform.advance(4500), /endless loop/],
    ["adds too many buttons", ({ guest }) => {
      for (let ref = 2; ref <= MOST_BUTTONS + 1; ref++) {
        guest.send(button(ref, { id: `b${ref}`, kind: "separator" }));
      }
    }, /flooded the panel/],
  ]
) {
  Deno.test(`a plugin that ${fault} is stopped, and its items and its work go`, () => {
    const world = loadedHost();
    const { guest, supervisor, current } = world;
    guest.send(PRESSABLE);
    supervisor.call(supervisor.items[0].handlers, "Go", undefined);
    assert.deepEqual([...current.work], ["Go"]);
    commit(world);
    assert.match(world.failures[0], reason);
    assert.deepEqual([supervisor.items, [...current.work]], [[], []]);
  });
}

for (
  const [what, burst, send] of [
    ["updates", 10_000, (guest) => guest.send({ type: "value", ref: 1, value: 1 })],
    ["footer messages", 500, (guest) => guest.send({ type: "message", text: "x" })],
    ["printed lines", 500, (guest) => guest.listener.printed("x")],
    ["malformed messages", 500, (guest) => guest.send({ type: "dance" })],
  ]
) {
  Deno.test(`a burst of ${what} is allowed, again after a rest, but no flood`, () => {
    const world = loadedHost();
    const sendBurst = () => Array.from({ length: burst }, () => send(world.guest));
    sendBurst();
    for (let second = 0; second < 30; second++) {
      world.platform.advance(1000);
      world.guest.send({ type: "pong" });
    }
    sendBurst();
    assert.deepEqual(world.failures, []);
    sendBurst();
    assert.match(world.failures[0], /flooded ebuttons with messages/);
  });
}

Deno.test("a plugin that waits for each answer is never taken for a flood", () => {
  const { guest, supervisor } = loadedHost();
  for (let count = 0; count < 20_000; count++) guest.ask("bell");
  assert.equal(supervisor.statuses[0].state, "running");
});

Deno.test("a plugin is pinged while a handler runs, and left alone at rest", () => {
  const { guest, supervisor, platform } = loadedHost();
  const pingsWithin = (seconds) => {
    let pings = 0;
    for (let second = 0; second < seconds; second++) {
      platform.advance(1000);
      for (const _ of guest.take("ping")) pings++, guest.send({ type: "pong" });
    }
    return pings;
  };
  guest.send(PRESSABLE);
  assert.equal(pingsWithin(10), 1);
  supervisor.call(supervisor.items[0].handlers, "Go", undefined);
  assert.equal(pingsWithin(10), 10);
  guest.send({ type: "return", id: guest.take("call")[0].id });
  assert.equal(pingsWithin(10), 1);
});

Deno.test("a plugin that answers pings but never finishes loading is stopped", () => {
  const world = newSupervisor();
  world.guest.greet();
  for (let second = 0; second < 5; second++) {
    world.platform.advance(1000);
    world.guest.send({ type: "pong" });
  }
  assert.match(world.failures[0], /did not finish loading/);
});

Deno.test("the time that its process takes to start is not held against a plugin", () => {
  const [slow, dead] = [newSupervisor(), newSupervisor()];
  slow.platform.advance(20_000);
  slow.guest.greet();
  slow.platform.advance(4000);
  slow.guest.send({ type: "loaded" });
  assert.equal(slow.supervisor.statuses[0].state, "running");
  dead.platform.advance(60_000);
  assert.match(dead.failures[0], /its process did not start/);
});

Deno.test("a plugin that cannot start is named, and is tried again at the next reload", () => {
  const world = loadedHost(["/p/missing.ts", "/p/a.ts", "/p/b.ts"]);
  world.platform.advance(1);
  assert.deepEqual(world.failures, [
    "plugin missing.ts is stopped: there is no file /p/missing.ts",
  ]);
  world.guest.listener.exited("exited with status 1");
  world.supervisor.use(["/p/a.ts", "/p/b.ts"]);
  assert.deepEqual(world.supervisor.statuses.map(({ state }) => state), ["loading", "running"]);
  assert.deepEqual(world.failures, []);
});

Deno.test("unloading waits for each plugin's end, and ends one that lingers", () => {
  const world = loadedHost(["/p/a.ts", "/p/b.ts"]);
  const [quick, slow] = world.platform.guests;
  let isDone = false;
  world.supervisor.unloadAll(() => isDone = true);
  assert.equal(slow.take("unload").length, 1);
  quick.listener.exited("exited with status 0");
  assert.deepEqual([isDone, slow.isKilled], [false, false]);
  world.platform.advance(500);
  assert.ok(slow.isKilled);
  slow.listener.exited("was ended by SIGKILL");
  assert.deepEqual([isDone, world.failures], [true, []]);
});

Deno.test("items and remaps are read as a config's are", () => {
  const { guest, supervisor, said, values, platform } = loadedHost();
  guest.send(button(1, { lable: "x" }));
  guest.send({ type: "remap", key: "f5", to: "a", at: "/p/a.ts:4" });
  guest.send({ type: "remap", key: "<f5>", handler: 2, at: "" });
  guest.send(button(2, { kind: "text", label: "T" }));
  guest.send(button(2, { kind: "text", label: "Renamed" }));
  guest.send({ type: "value", ref: 2, value: "v" });
  platform.advance(1);
  assert.match(said[0], /^plugin a.ts: \/p\/a.ts:3: lable: unknown key; did you mean "label"/);
  assert.match(said[1], /a.ts:4: f5: .*write "<f5>"/);
  assert.deepEqual(supervisor.remaps, { "<f5>": { handlers: { plugin: "/p/a.ts", activate: 2 } } });
  assert.deepEqual(values, [["T", "v"]]);
  guest.send({ type: "remove", ref: 2 });
  assert.deepEqual(supervisor.items, []);
});

Deno.test("events go to subscribers, and speak of the window that the user is in", () => {
  const world = loadedHost();
  const { guest, supervisor, windows: [first, second] } = world;
  first.fromEmacs(context("one"));
  assert.deepEqual(heard(guest), []);
  for (const event of ["buffer", "mode"]) guest.send({ type: "subscribe", event });
  assert.deepEqual(heard(guest), [["buffer", "one"], ["mode", "one"]]);
  first.fromEmacs(context("one", "c-mode"));
  second.fromEmacs(context("two", "c-mode"));
  assert.deepEqual(heard(guest), [["mode", "one"]]);
  world.current = second;
  supervisor.followCurrentWindow();
  assert.deepEqual(heard(guest), [["buffer", "two"]]);
});

Deno.test("a plugin that is being unloaded can call Emacs, and add nothing", () => {
  const { guest, supervisor, current } = loadedHost();
  supervisor.use([]);
  guest.ask("eval", { source: "(clean-up)" });
  guest.ask("exec", { argv: ["a"] });
  guest.ask("notice", { text: "", buttons: ["OK"] });
  assert.deepEqual([current.toEmacs.map(({ type }) => type), current.notices.size], [["eval"], 0]);
});
