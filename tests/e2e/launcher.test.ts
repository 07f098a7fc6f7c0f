import { namesIn } from "../../src/base/files.ts";
import { assert, atHome, BINARY } from "../support/scenario.ts";

const fresh = (desk) => ({
  env: { XDG_CACHE_HOME: null, TMPDIR: desk.home, PATH: "/usr/bin:/bin" },
});

async function markOfThisMachine(desk) {
  const cache = `${desk.home}/other-cache`;
  await desk.ebuttons(["--version"], { env: { XDG_CACHE_HOME: cache } });
  const [build] = namesIn(`${cache}/ebuttons`);
  return namesIn(`${cache}/ebuttons/${build}`).find((name) => name.startsWith("used-on-"));
}

atHome("in a shared home, a build that another machine may be running stays", async (desk) => {
  const cache = `${desk.home}/.cache/ebuttons`;
  const [ours, theirs] = [await markOfThisMachine(desk), "used-on-other-1"];
  const plant = (build, daysAgo, ...names) => {
    const time = new Date(Date.now() - daysAgo * 24 * 3600_000);
    const files = names.map((name) => desk.write(`.cache/ebuttons/build-${build}/${name}`, ""));
    for (const path of [...files, `${cache}/build-${build}`]) Deno.utimeSync(path, time, time);
  };
  plant("only-ours", 0, "deno", ours);
  plant("only-theirs", 80, "deno", theirs);
  plant("of-both", 0, "deno", ours, theirs);
  plant("unmarked", 80, "deno");
  plant("long-unmarked", 100, "deno");
  plant("long-left", 100, "deno", theirs);
  plant("long-left-by-them", 100, "deno", theirs);
  plant("long-left-by-them", 0, ours);
  await desk.ebuttons(["--version"], fresh(desk));
  assert.deepEqual(namesIn(cache).filter((name) => !/^build-[\da-f]{16}$/.test(name)), [
    "build-of-both",
    "build-only-theirs",
    "build-unmarked",
  ]);
  assert.deepEqual(namesIn(`${cache}/build-of-both`), ["deno", theirs]);
});

atHome("each start renews this machine's mark", async (desk) => {
  const name = await markOfThisMachine(desk);
  const cache = `${desk.home}/other-cache`;
  const mark = `${cache}/ebuttons/${namesIn(`${cache}/ebuttons`)[0]}/${name}`;
  Deno.utimeSync(mark, 0, 0);
  await desk.ebuttons(["--version"], { env: { XDG_CACHE_HOME: cache } });
  assert.ok(Deno.statSync(mark).mtime > 0);
});

atHome(
  "two first runs at once both work, leave one copy, and clear old ones away",
  async (desk) => {
    desk.write(`.cache/ebuttons/build-old/${await markOfThisMachine(desk)}`, "");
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
