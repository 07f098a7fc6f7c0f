// A host that breaks the rules of forwarded ports, against real sockets.

import { concat, fromUtf8, utf8 } from "../../src/base/bytes.ts";
import { EventLoop } from "../../src/posix/loop.ts";
import { CREDIT } from "../../src/remote/port-stream.ts";
import { Ports } from "../../src/remote/ports.ts";
import { until } from "../../rig/wait.ts";
import { assert } from "../support/fakes.ts";

/** A test with one client of a forwarded port. `host` sends a packet for its connection. */
function withClient(name, body) {
  Deno.test(name, async () => {
    const [loop, sent] = [new EventLoop(), []];
    const send = (...words) => {
      sent.push(fromUtf8(words.at(-1).subarray(0, 9)));
      line.backlog += words.at(-1).length;
    };
    const line = { backlog: 0, send, sendBehind: send };
    const ports = new Ports(loop, line, { changed() {}, refused() {} });
    const { near } = ports.open({ port: 0 });
    const host = (verb, bytes = "", id = sent[0].slice(1)) =>
      ports.receive(concat([utf8(verb + id), typeof bytes === "string" ? utf8(bytes) : bytes]));
    let isDone = false;
    const work = (async () => {
      using client = await Deno.connect({ hostname: "127.0.0.1", port: near.number });
      await until(() => sent.length, 1);
      await body({ client, host, ports, line, sent });
    })().finally(() => isDone = true);
    loop.hold(work.catch(() => {}));
    // Without a timer, the loop would sleep for ever once the work is done.
    const tick = () => loop.after(5, tick);
    tick();
    await loop.run({ isDone: () => isDone });
    ports.closeAll();
    await work;
  });
}

const isReset = (client) =>
  assert.rejects(async () => {
    while (await client.read(new Uint8Array(1 << 16)) !== null);
  }, Deno.errors.ConnectionReset);

withClient("a host that sends beyond its credit loses the connection", async (c) => {
  const piece = new Uint8Array(1 << 15);
  for (let count = 0; count < 1000; count++) c.host("d", piece);
  assert.match(c.sent.at(-1), /^r/);
  await isReset(c.client);
});

for (const credit of [`${CREDIT + 1}`, "-1", "0.5", "many", ""]) {
  withClient(`a host that gives "${credit}" as credit loses the connection`, async (c) => {
    c.host("w", credit);
    await isReset(c.client);
  });
}

withClient("a host that gives credit and never confirms cannot fill our memory", async (c) => {
  await assert.rejects(async () => {
    for (const piece = new Uint8Array(CREDIT);;) {
      const before = c.line.backlog;
      c.host("w", `${CREDIT}`);
      for (let at = 0; at < CREDIT;) at += await c.client.write(piece.subarray(at));
      c.line.backlog += 8 << 20;
      await until(() => c.line.backlog - before > (8 << 20) + CREDIT || /^r/.test(c.sent.at(-1)));
      assert.ok(c.line.backlog < 100 << 20);
    }
  }, ({ name }) => name !== "AssertionError");
  assert.match(c.sent.at(-1), /^r/);
});

withClient("a host can open neither a connection nor a port", async (c) => {
  for (const verb of "cdwer?") c.host(verb, "80 127.0.0.1", "0000ffff");
  c.ports.receive(new Uint8Array(0));
  assert.deepEqual([c.sent.length, c.ports.forwards.length], [1, 1]);
  c.host("d", "still there");
  c.host("e");
  c.host("d", " and more");
  const bytes = new Uint8Array(100);
  assert.equal(fromUtf8(bytes.subarray(0, await c.client.read(bytes))), "still there");
  assert.equal(await c.client.read(bytes), null);
});
