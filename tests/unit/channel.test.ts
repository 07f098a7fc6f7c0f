import { fromUtf8 } from "../../src/base/bytes.ts";
import { Channel, stopBlocking } from "../../src/posix/channel.ts";
import { EventLoop } from "../../src/posix/loop.ts";
import { pipe } from "../../src/posix/process.ts";
import { assert } from "../support/fakes.ts";

function connectedPair(loop) {
  return Object.values(pipe()).map((fd) => (stopBlocking(fd), new Channel(loop, fd)));
}

Deno.test("reading one channel from another's handler spoils neither", () => {
  const loop = new EventLoop();
  const [[first, toFirst], [second, toSecond]] = [connectedPair(loop), connectedPair(loop)];
  const heard = [];
  second.onData = (bytes) => heard.push(fromUtf8(bytes));
  first.onData = (bytes) => (second.drain(), heard.push(fromUtf8(bytes)));
  toFirst.write("one");
  toSecond.write("two");
  first.drain();
  assert.deepEqual(heard, ["two", "one"]);
});

Deno.test("more than a pipe holds is queued, and arrives whole before the end", async () => {
  const loop = new EventLoop();
  const [reader, writer] = connectedPair(loop);
  const text = "0123456789".repeat(50_000);
  let received = "";
  reader.onData = (bytes) => received += fromUtf8(bytes);
  writer.write(text);
  assert.ok(writer.queued > 0);
  writer.end();
  await loop.run(() => !reader.open);
  assert.ok(received === text);
});
