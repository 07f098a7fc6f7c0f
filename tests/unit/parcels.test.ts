import { concat, utf8 } from "../../src/base/bytes.ts";
import { Line } from "../../src/remote/line.ts";
import { assert, fc } from "../support/fakes.ts";

/** Two lines joined by a wire with a rate and a delay, in time that the test moves. */
function joined({ bytesPerMs = Infinity, delayMs = 25, watch }) {
  const wire = { now: 0, got: [], underWay: [], clearAt: [0, 0] };
  const lines = [
    new Line(() => {}, undefined, () => wire.now),
    new Line(
      (kind, _, bytes) => wire.got.push({ kind, bytes: bytes.slice(), at: wire.now }),
      watch,
      () => wire.now,
    ),
  ];
  wire.connect = () => {
    wire.underWay = [];
    lines.forEach((line, side) =>
      line.resume({
        queued: 0,
        write(bytes) {
          wire.clearAt[side] = Math.max(wire.clearAt[side], wire.now) + bytes.length / bytesPerMs;
          wire.underWay.push({ to: lines[1 - side], bytes, at: wire.clearAt[side] + delayMs });
        },
      })
    );
  };
  wire.run = (milliseconds = Infinity) => {
    const end = wire.now + milliseconds;
    while (wire.underWay.sort((a, b) => a.at - b.at)[0]?.at <= end) {
      const { to, bytes, at } = wire.underWay.shift();
      wire.now = at;
      to.receive(bytes);
    }
    if (end < Infinity) wire.now = end;
  };
  wire.connect();
  wire.run();
  return { wire, sender: lines[0] };
}

for (const [bytesPerMs, delayMs] of [[32, 25], [250, 25], [2000, 50]]) {
  Deno.test(`at ${8 * bytesPerMs} kbit/s a parcel uses the line, and keys hardly wait`, () => {
    const { wire, sender } = joined({ bytesPerMs, delayMs });
    const [began, size] = [wire.now, 20_000 * bytesPerMs];
    sender.sendBehind("one", "l", 0, new Uint8Array(size));
    for (let key = 0; key < 100; key++) {
      wire.run(97);
      const typedAt = wire.now;
      sender.send("t", 0, utf8("a"));
      wire.run(delayMs + 70);
      assert.ok(wire.got.at(-1)?.at > typedAt, `key ${key} is late`);
    }
    wire.run();
    assert.ok(wire.now - began < 24_000, `${wire.now - began} ms`);
  });
}

Deno.test("parcels arrive whole, once and in their lanes' order, whatever is cut or stopped", () => {
  const step = fc.oneof(
    fc.record({ lane: fc.nat(2), size: fc.constantFrom(1, 512, 513, 5000, 70_000) }),
    fc.record({ wait: fc.nat(300) }),
    fc.record({ stop: fc.nat() }),
    fc.constant({ cut: true }),
  );
  const play = (steps) => {
    const { wire, sender } = joined({ bytesPerMs: 100 });
    const [sent, leaving] = [new Map(), new Map()];
    steps.forEach(({ lane, size, wait, stop, cut }, index) => {
      if (cut) wire.connect();
      else if (wait !== undefined) wire.run(wait);
      else if (stop !== undefined) {
        const [which, giveUp] = [...leaving][stop % leaving.size] ?? [];
        giveUp?.();
        sent.delete(which);
      } else {
        sent.set(index, { kind: "xyz"[lane], bytes: new Uint8Array(size).fill(index) });
        sender.sendBehind(`${lane}`, "xyz"[lane], 0, sent.get(index).bytes, (_, giveUp) => {
          leaving.set(index, giveUp);
          return { progress() {}, end: () => leaving.delete(index) };
        });
      }
    });
    wire.run();
    for (const lane of "xyz") {
      const inLane = (all) => all.filter(({ kind }) => kind === lane).map(({ bytes }) => bytes);
      assert.deepEqual(concat(inLane(wire.got)), concat(inLane([...sent.values()])));
    }
    assert.deepEqual([sender.backlog, leaving.size], [0, 0]);
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 25 }), play), { seed: 26, numRuns: 60 });
});

Deno.test("a host cannot have the window keep parcels without limit", () => {
  let open = 0;
  const watch = () => (open++, { progress() {}, end: () => open-- });
  const { wire, sender } = joined({ watch });
  for (let id = 0; id < 10; id++) sender.send("b", 0, utf8(`${id} l 16000000 state`));
  sender.send("b", 0, utf8("10 l 999999999999999 state"));
  wire.run();
  assert.equal(open, 4);
  for (let id = 100; id < 2000; id++) sender.send("b", 0, utf8(`${id} l 2 state`));
  sender.send("p", 0, utf8("100 too long"));
  sender.send("p", 0, utf8("unknown"));
  wire.run();
  assert.deepEqual([open, wire.got], [1023, []]);
});
