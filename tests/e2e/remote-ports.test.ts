import { createHash, randomBytes } from "node:crypto";
import { AS_NOBODY } from "../../rig/box.ts";
import { releasedCommand } from "../../rig/released.ts";
import { Editor } from "../../rig/session.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { CREDIT } from "../../src/remote/port-stream.ts";
import { breakAndMend, quit, withBox, withHost } from "../support/far.ts";
import { assert, says, until } from "../support/scenario.ts";
import { onWeb, readAll, saying, textFrom, useWeb, writeAll } from "../support/web.ts";

const MB = 1 << 20;
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
/** It answers only once the client has closed its half. */
const digesting = async (connection) => saying(digest(await readAll(connection)))(connection);

async function upload(connection, bytes) {
  await writeAll(connection, bytes);
  await connection.closeWrite();
  assert.equal(await textFrom(connection), digest(bytes));
}

/** The addresses that listen on the port, as the kernel writes them. */
const listenersOn = (port) =>
  ["tcp", "tcp6"].flatMap((name) => Deno.readTextFileSync(`/proc/net/${name}`).split("\n"))
    .map((row) => row.trim().split(/[ :]+/))
    .filter((row) => row[5] === "0A" && parseInt(row[2], 16) === port).map((row) => row[1]);

onWeb("a port keeps its number if it can, is on the loopback alone, and is closed", async (web) => {
  const { editor, robot, byKey, choose, forward, listen, connect } = web;
  // A server on another address of the loopback leaves the number free on the usual ones.
  const port = listen(saying("second"), "127.0.0.2");
  assert.equal(await forward(port), port);
  assert.deepEqual(listenersOn(port).sort(), [
    "00000000000000000000000001000000",
    "0100007F",
    "0200007F",
  ]);
  robot.click(await editor.item("Close port"));
  await until(() => listenersOn(port), ["0200007F"]);
  await byKey(`(browse-url "http://127.0.0.2:${port}/")`);
  await choose("Open link");
  await until(web.opened, [`http://127.0.0.1:${port}/`]);
  assert.equal(await textFrom(await connect(port, "::1")), "second");

  const served = Promise.withResolvers();
  const other = listen(async (connection) => served.resolve(await connection), "::1");
  const near = await forward(other);
  const [client, server] = [await connect(near), await served.promise];
  const { x, y } = await editor.item("Close ports…");
  // That would dismiss any other message.
  robot.click({ x: x - 30, y: y + 4 });
  await byKey("(ebuttons-list-ports)");
  await choose(`Close ${other}`);
  await assert.rejects(readAll(client), Deno.errors.ConnectionReset);
  assert.equal(await textFrom(server), "");
  assert.deepEqual(listenersOn(near), []);
  await says(
    editor,
    new RegExp(`Forwarded from far: 127.0.0.2:${port} at localhost:${port}$`, "m"),
  );
  await quit(web, editor);
  assert.deepEqual(listenersOn(port), ["0200007F"]);
});

onWeb("a port where nothing listens says so", async ({ editor, forward, connect }) => {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const near = await forward(listener.addr.port).finally(() => listener.close());
  await assert.rejects(readAll(await connect(near)), Deno.errors.ConnectionReset);
  await says(editor, /Nothing listens on port \d+ of far/);
});

onWeb("a port carries many connections, each half closed, while Emacs is busy", async (web) => {
  const { emacs, far, forward, listen, connect } = web;
  const near = await forward(listen(digesting));
  await emacs.eval(`(run-at-time 0 nil (lambda ()
    (call-process "sh" nil nil nil "-c" ": >~/busy; until [ -e ~/free ]; do sleep 0.1; done"))) t`);
  await until(() => far.read("busy"), "");
  // More than are served at once.
  const clients = await Promise.all(Array.from({ length: 150 }, () => connect(near)));
  await Promise.all(clients.map(async (client, index) => {
    await upload(client, randomBytes(index < 4 ? MB : index - 4));
    client.close();
  }));
  far.write("free", "");
});

onWeb("big transfers in both directions are exact across breaks", async (web) => {
  const { editor, forward, listen, connect } = web;
  const near = await forward(
    listen((connection) => connection.readable.pipeTo(connection.writable)),
  );
  const [client, bytes] = [await connect(near), randomBytes(24 * MB)];
  const sent = writeAll(client, bytes).then(() => client.closeWrite());
  const [echoed, breaks] = [createHash("sha256"), ["cut", "goSilent"]];
  let count = 0;
  for await (const chunk of client.readable) {
    echoed.update(chunk);
    if ((count += chunk.length) < 4 * MB || breaks.length === 0) continue;
    count = 0;
    await breakAndMend(web, editor, breaks.shift());
  }
  await sent;
  assert.deepEqual([echoed.digest("hex"), breaks], [digest(bytes), []]);
}, { roundTripMs: 10 });

onWeb("a slow reader on either side holds up its own connection, and no more", async (web) => {
  const { editor, robot, forward, listen, connect } = web;
  const [chunk, COUNT] = [randomBytes(MB), 48];
  const whole = digest(await new Blob(Array(COUNT).fill(chunk)).bytes());
  const written = [];
  const flood = async (connection) => {
    const index = written.push(0) - 1;
    for (; written[index] < COUNT; written[index]++) await writeAll(connection, chunk);
    await connection.closeWrite();
  };
  const deaf = [];
  const deafPort = await forward(listen(async (connection) => deaf.push(await connection)));
  const senders = [await connect(deafPort), await connect(deafPort)];
  const floods = senders.map(flood);
  const reader = await connect(await forward(listen(flood)));
  const quick = await forward(listen(digesting));
  // Each flood would be through by now, if it could get rid of its bytes.
  await upload(await connect(quick), randomBytes(COUNT * MB));
  robot.type("alive");
  await editor.text("alive");
  assert.deepEqual(written.map((count) => count < COUNT / 2), [true, true, true], `${written}`);
  for (const connection of [...deaf, reader]) {
    assert.equal(digest(await readAll(connection)), whole);
  }
  await within(HEAVY_WORK_MS, () => Promise.all(floods));
});

onWeb("a server that hangs up on a sender leaves the holder well", async (web) => {
  const { editor, robot, forward, listen, connect } = web;
  const near = await forward(listen(saying("")));
  await assert.rejects(writeAll(await connect(near), new Uint8Array(64 * MB)));
  robot.type("alive");
  await editor.text("alive");
});

onWeb("on a narrow line, a key passes what a port has waiting", async (web) => {
  const { editor, relay, robot, forward, listen, connect } = web;
  const near = await forward(listen((connection) => writeAll(connection, randomBytes(MB))));
  relay.bytesPerSecond = 16_000;
  const client = await connect(near);
  await client.read(new Uint8Array(1));
  const before = relay.bytesFromHost;
  robot.type("alive");
  await editor.text("alive");
  await until(() => editor.ctl("screen"), /alive/);
  assert.ok(relay.bytesFromHost - before < CREDIT / 2, `${relay.bytesFromHost - before} bytes`);
}, { config: "[keyboard]\npredict = false" });

onWeb("a window that leaves takes its ports and their connections along", async (web) => {
  const { editor, emacs, forward, listen, connect } = web;
  const served = Promise.withResolvers();
  const near = await forward(listen(async (connection) => served.resolve(await connection)));
  const [client, server] = [await connect(near), await served.promise];
  await emacs.eval("(run-at-time 0 nil #'ebuttons-detach) t");
  await editor.program.finished();
  await assert.rejects(readAll(client), Deno.errors.ConnectionReset);
  assert.equal(await textFrom(server), "");
  assert.deepEqual(listenersOn(near), []);
});

withBox("a port is forwarded through another command than ssh", async (context) => {
  const { box } = context;
  const editor = await box.start([...AS_NOBODY, ...box.inside], []);
  await useWeb({ ...context, editor }, async ({ forward, listen, connect }) => {
    await upload(await connect(await forward(listen(digesting))), randomBytes(MB));
  });
});

withHost("an Emacs that release 0.2.0 started says that it has no ports", {}, async (context) => {
  const { desk, far, emacs } = context;
  const released = [...await releasedCommand("0fb3a6c"), "--ssh", "far"];
  const old = await new Editor(desk, desk.spawn(released), emacs).ready();
  Deno.kill(old.program.pid, "SIGKILL");
  await useWeb({ ...context, editor: await far.start() }, async ({ byKey, choose, opened }) => {
    for (const wish of ["(ebuttons-forward-port 8080)", '(browse-url "http://localhost:8080/")']) {
      assert.match(await byKey(wish), /started by ebuttons 0.2.0, which cannot forward ports/);
    }
    await byKey('(browse-url "https://example.org/")');
    await choose("Open link");
    await until(opened, ["https://example.org/"]);
  });
});
