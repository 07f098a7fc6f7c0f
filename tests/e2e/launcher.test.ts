import { namesIn } from "../../src/base/files.ts";
import { assert, atHome, BINARY } from "../support/scenario.ts";

const fresh = (desk) => ({
  env: { XDG_CACHE_HOME: null, TMPDIR: desk.home, PATH: "/usr/bin:/bin" },
});

atHome(
  "two first runs at once both work, leave one copy, and clear old ones away",
  async (desk) => {
    desk.write(".cache/ebuttons/build-old/deno", "");
    const runs = await Promise.all([1, 2].map(() => desk.ebuttons(["--version"], fresh(desk))));
    for (const { stdout, stderr } of runs) assert.match(stdout + stderr, /^ebuttons \d[\d.]+\n$/);
    assert.match(namesIn(`${desk.home}/.cache/ebuttons`).join(), /^build-[\da-f]{16}$/);
  },
);

atHome("a cache that cannot be written is done without", async (desk) => {
  desk.write(".cache", "a file in the way");
  assert.equal((await desk.ebuttons(["check"], fresh(desk))).status, 0);
  assert.ok(desk.has(`ebuttons-cache-${Deno.uid()}`));
});

atHome("with no room anywhere there is one message, and nothing half unpacked", async (desk) => {
  const { status, stderr } = await desk.run([
    "sh",
    "-c",
    'trap "" XFSZ; ulimit -f 1000; exec "$0" --version',
    BINARY,
  ], fresh(desk));
  assert.equal(status, 1);
  assert.match(stderr, /^ebuttons: cannot unpack into [^\n]*\n$/);
  assert.deepEqual(namesIn(`${desk.home}/.cache/ebuttons`), []);
});

atHome("it works where env cannot block signals", async (desk) => {
  desk.write("bin/env", "#!/bin/sh\nexit 1\n", 0o755);
  desk.configure('plugins = ["cua"]');
  const { env } = fresh(desk);
  assert.match(
    (await desk.ebuttons(["plugins"], { env: { ...env, PATH: `${desk.home}/bin:${env.PATH}` } }))
      .stdout,
    /cua +loads/,
  );
});

atHome("a deno.json or package.json in the working folder makes no difference", async (desk) => {
  for (const name of ["deno.json", "package.json", "deno.lock", ".npmrc"]) {
    desk.write(name, "{ broken");
  }
  const before = namesIn(desk.home);
  assert.deepEqual(await desk.ebuttons(["check"]).then(({ status, stderr }) => [status, stderr]), [
    0,
    "",
  ]);
  assert.deepEqual(namesIn(desk.home), before);
});
