import * as fc from "fast-check";
import { concat, utf8 } from "../../src/base/bytes.ts";
import { visitsAmong } from "../../src/cli/parse.ts";
import { LinkTransfers } from "../../src/remote/link-transfers.ts";
import { RemoteLink } from "../../src/remote/remote-link.ts";
import { Line } from "../../src/remote/line.ts";
import { Retries } from "../../src/remote/retries.ts";
import { wasRefused, whySshFailed } from "../../src/remote/ssh.ts";
import { assert, FakeClock } from "../support/fakes.ts";

const step = fc.oneof(
  fc.record({ side: fc.nat(1), send: fc.constantFrom(0, 1, 9, 65_535, 70_000) }),
  fc.record({ side: fc.nat(1), deliver: fc.oneof(fc.nat(12), fc.nat(100_000)) }),
  fc.record({ side: fc.nat(1), confirm: fc.constant(true) }),
  fc.constant({ cut: true }),
);

Deno.test("frames arrive once and in order, wherever the line is cut", () => {
  const play = (steps) => {
    const [sent, got] = [[[], []], [[], []]];
    const lines = [0, 1].map((side) =>
      new Line((_, __, bytes) => got[1 - side].push(bytes.slice()))
    );
    let underWay;
    const connect = () => {
      underWay = [[], []];
      lines.forEach((line, side) =>
        line.resume({ write: (bytes) => underWay[side].push(bytes), queued: 0 })
      );
    };
    const deliver = (side, count) => {
      const bytes = concat(underWay[side].splice(0));
      underWay[side].push(bytes.subarray(count));
      lines[1 - side].receive(bytes.subarray(0, count));
    };
    connect();
    steps.forEach(({ side, send, deliver: count, confirm, cut }, index) => {
      if (cut) connect();
      else if (confirm) lines[side].confirm();
      else if (count !== undefined) deliver(side, count);
      else {
        sent[side].push(new Uint8Array(send).fill(index));
        lines[side].send("t", 0, sent[side].at(-1));
      }
    });
    for (const side of [0, 1, 0]) {
      lines[side].confirm();
      deliver(side, Infinity);
    }
    for (const side of [0, 1]) {
      assert.deepEqual(concat(got[side]), concat(sent[side]));
      assert.deepEqual([lines[side].backlog, lines[side].awaits("t")], [0, false]);
    }
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 30, size: "max" }), play), { seed: 13 });
});

function farLink() {
  const seen = { lines: [], pauses: [], complaints: [] };
  const link = new RemoteLink(new Line(() => {}), 0, new LinkTransfers("far", {}), {
    linked: () => ({ line: (text) => seen.lines.push(text), closed() {} }),
    admits: () => true,
    pause: (milliseconds) => seen.pauses.push(milliseconds),
    overstepped: (text) => seen.complaints.push(text),
  });
  link.opened(utf8("1"));
  return { link, seen };
}

Deno.test("no part of a message that is too long is taken for a message", () => {
  const { link, seen } = farLink();
  link.receive(utf8("before\nlong"));
  for (let count = 0; count < 300; count++) link.receive(new Uint8Array(65_535).fill(120));
  link.receive(utf8("tail\nafter\n"));
  assert.deepEqual([seen.lines, seen.complaints.length], [["before", "after"], 1]);
});

Deno.test("a burst of messages passes, and a flood is slowed and not dropped", () => {
  const { link, seen } = farLink();
  link.receive(utf8("x\n".repeat(500)));
  assert.deepEqual(seen.pauses, []);
  link.receive(utf8("x\n".repeat(30_000)));
  assert.equal(seen.lines.length, 30_500);
  assert.ok(seen.pauses.length > 0);
});

Deno.test("ssh's complaint becomes one line that cannot act on a terminal", () => {
  const changed = "@@@@\r\nHost key for far has changed.\r\nHost key verification failed.\r\n";
  assert.equal(
    whySshFailed("far", 255, changed),
    "cannot connect to far: Host key for far has changed.",
  );
  assert.equal(
    whySshFailed("far", 1, "Hello\n\x1b]52;c;eA==\x07\x9bbye\n\n"),
    "the login to far ended with status 1: ]52;c;eA== bye",
  );
});

Deno.test("an Emacs that is taken up gets the files, and not the options", () => {
  assert.deepEqual(
    visitsAmong(["-Q", "-l", "x.el", "+3", "a", "--eval", "(f)", "--", "-b"]),
    ["+3", "a", "-b"],
  );
});

Deno.test("the reason for a failure is not hidden by what ssh says after it", () => {
  const closed =
    "kex_exchange_identification: Connection closed\r\nConnection closed by UNKNOWN port 65535";
  for (
    const [reason, isRefusal] of [
      ["me@gate: Permission denied (publickey).", true],
      ["Received disconnect from 10.0.0.1 port 22:2: Too many authentication failures", true],
      ["channel 0: open failed: administratively prohibited: open failed", true],
      ["channel 0: open failed: connect failed: No route to host", false],
      ["connect to host gate port 22: Permission denied", false],
    ]
  ) {
    const printed = `Welcome\r\n${reason}\r\n${closed}\r\n`;
    assert.equal(whySshFailed("far", 255, printed), `cannot connect to far: ${reason}`);
    assert.equal(wasRefused(255, printed), isRefusal, reason);
  }
});

Deno.test("a broken line is tried again and again, but a refusal only for a key", () => {
  const clock = new FakeClock();
  let tries = 0;
  const retries = new Retries(clock, () => clock.now, () => tries++);
  for (let count = 1; count <= 10; count++) {
    retries.failed("unreached");
    clock.advance(4000);
    assert.equal(tries, count);
  }
  retries.failed("refused");
  clock.advance(86_400_000);
  assert.equal(tries, 10);
  // Ten minutes of typing at a host that goes on refusing.
  for (let key = 0; key < 3000; key++) {
    const before = tries;
    retries.hurry();
    clock.advance(200);
    if (tries > before) retries.failed("refused");
  }
  assert.ok(tries > 10 && tries <= 21, `${tries}`);
});
