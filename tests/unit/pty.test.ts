import assert from "node:assert/strict";
import { QUIT } from "../../src/input/keys.ts";
import { readSome } from "../../src/posix/channel.ts";
import { libc } from "../../src/posix/libc.ts";
import { EventLoop } from "../../src/posix/loop.ts";
import { openPty, Pty } from "../../src/posix/pty.ts";

function stty({ path }, ...modes) {
  assert.ok(new Deno.Command("stty", { args: ["-F", path, ...modes] }).outputSync().success);
}

function withRawTerminal(body) {
  const ends = openPty(80, 24);
  const pty = new Pty(new EventLoop(), ends, () => {});
  const next = () => {
    const byte = new Uint8Array(1);
    assert.equal(readSome(ends.slave, byte), 1);
    return byte[0];
  };
  try {
    stty(ends, "raw", "-echo");
    body(pty, next, ends);
  } finally {
    pty.channel.close();
  }
}

Deno.test("an interrupt overtakes a flood, even one that the kernel has yet to count", () => {
  withRawTerminal((pty, next) => {
    for (let round = 0; round < 2000; round++) {
      pty.write(new Uint8Array(5000).fill(120));
      pty.interrupt(QUIT);
      assert.equal(next(), QUIT);
    }
  });
});

Deno.test("an interrupt leaves a little input in its place", () => {
  withRawTerminal((pty, next) => {
    pty.write(Uint8Array.of(120));
    pty.interrupt(QUIT);
    assert.deepEqual([next(), next()], [120, QUIT]);
  });
});

Deno.test("an interrupt leaves the output that is on its way", () => {
  withRawTerminal((pty, next, ends) => {
    stty(ends, "isig", "intr", "^G");
    // More than the reading side holds, so that the rest waits where the kernel would drop it.
    const output = new Uint8Array(6000).fill(120);
    assert.equal(libc.write(ends.slave, output, output.length), output.length);
    pty.interrupt(QUIT);
    pty.write(Uint8Array.of(121));
    assert.equal(next(), 121);
    let count = 0;
    for (let read; (read = readSome(ends.master, output)) > 0;) count += read;
    assert.equal(count, output.length);
  });
});
