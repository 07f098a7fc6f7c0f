import { fromUtf8 } from "../../src/base/bytes.ts";
import { Channel, stopBlocking } from "../../src/posix/channel.ts";
import { EventLoop } from "../../src/posix/loop.ts";
import { pipe } from "../../src/posix/process.ts";
import { assert } from "../support/fakes.ts";

function connectedPair(loop, data) {
  return Object.values(pipe()).map((fd) => (stopBlocking(fd), new Channel(loop, fd, { data })));
}

Deno.test("reading one channel from another's handler spoils neither", () => {
  const loop = new EventLoop();
  const heard = [];
  const [second, toSecond] = connectedPair(loop, (bytes) => heard.push(fromUtf8(bytes)));
  const [first, toFirst] = connectedPair(
    loop,
    (bytes) => (second.drain(), heard.push(fromUtf8(bytes))),
  );
  toFirst.write("one");
  toSecond.write("two");
  first.drain();
  assert.deepEqual(heard, ["two", "one"]);
});

Deno.test("more than a pipe holds is queued, and arrives whole before the end", async () => {
  const loop = new EventLoop();
  const text = "0123456789".repeat(50_000);
  let received = "";
  const [reader, writer] = connectedPair(loop, (bytes) => received += fromUtf8(bytes));
  writer.write(text);
  assert.ok(writer.queued > 0);
  writer.end();
  await loop.run({ isDone: () => !reader.open });
  assert.ok(received === text);
});
