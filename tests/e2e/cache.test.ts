import { DatabaseSync } from "node:sqlite";
import { exists, namesIn, remove } from "../../src/base/files.ts";
import {
  assert,
  BINARY,
  buttons,
  Editor,
  labels,
  onDesk,
  says,
  until,
} from "../support/scenario.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";

const env = { XDG_CACHE_HOME: null };
const cacheOf = (desk) => `${desk.home}/.cache/ebuttons`;
const buildOf = (desk) => `${cacheOf(desk)}/${namesIn(cacheOf(desk))[0]}`;
const plugin = (desk, label) =>
  desk.write(
    ".config/ebuttons/p.ts",
    `export default (eb) => eb.button({ label: "${label}", command: "ignore" });`,
  );

async function filesIn(desk) {
  const { stdout } = await desk.run([
    "find",
    buildOf(desk),
    "-type",
    "f",
    "-size",
    "+0",
    "-printf",
    "%P\n",
  ]);
  return stdout.trim().split("\n").filter((file) => !file.startsWith("deno-cache/")).sort();
}

async function startsAndWorks(desk) {
  const config = `plugins = ["cua"]\n${buttons({ label: "Star", command: '(insert "*")' })}`;
  const editor = await Editor.start(desk, { env, config });
  await editor.click("Star");
  await editor.text("*");
  await until(() => editor.ctl("plugins"), /"running"/);
  await editor.expectNoMessage();
  await desk.endPrograms();
}

onDesk("a half-cleaned cache mends itself at the next start", async (desk) => {
  await startsAndWorks(desk);
  const [build, whole] = [buildOf(desk), await filesIn(desk)];
  for (const half of [0, 1]) {
    const all = (await desk.run(["find", build, "-type", "f"])).stdout.trim().split("\n").sort();
    all.filter((_, index) => index % 2 === half).forEach(remove);
    await startsAndWorks(desk);
    assert.deepEqual(await filesIn(desk), whole);
  }
});

onDesk(
  "the launcher looks for every file of the archive, and takes an empty one for lost",
  async (desk) => {
    await desk.ebuttons(["--version"], { env });
    const whole = await filesIn(desk);
    const [, listed] = /^files=\((.*)\)$/m.exec(
      (await desk.run(["head", "-n", "20", BINARY])).stdout,
    );
    assert.deepEqual(whole.filter((file) => !listed.split(" ").includes(file)), [
      "env-blocks-signals",
    ]);
    Deno.truncateSync(`${buildOf(desk)}/main.js`);
    assert.match((await desk.ebuttons(["--version"], { env })).stdout, /^ebuttons /);
  },
);

onDesk(
  "a cache that is deleted under an open window comes back when it is needed",
  async (desk) => {
    const binary = `${desk.home}/ebuttons`;
    Deno.copyFileSync(BINARY, binary);
    plugin(desk, "One");
    const configure = (more) => desk.configure(`plugins = ["./p.ts"]\n${more}`);
    configure(buttons({ label: "Own", command: "ignore" }));
    const editor = await Editor.start(desk, { env, binary });
    await until(() => labels(editor), ["Own", "One"]);
    const build = buildOf(desk);
    // As an upgrade would.
    desk.write("ebuttons", "#!/bin/sh\nexit 1\n", 0o755);

    remove(cacheOf(desk));
    plugin(desk, "Two");
    await within(HEAVY_WORK_MS, () => labels(editor), ["Own", "Two"]);

    remove(`${build}/assets/lucide.ttf`);
    configure(
      `panel.font = "sans-serif:size=23"\n${
        buttons({ label: "Icon", icon: "save", command: "ignore" })
      }`,
    );
    await within(HEAVY_WORK_MS, () => labels(editor), ["Icon", "Two"]);
    await editor.painted();
    assert.ok(exists(`${build}/assets/lucide.ttf`));
    await editor.expectNoMessage();

    // The code that finds the line of a mistake first runs at the first mistake.
    namesIn(build).filter((name) => name.endsWith(".js")).forEach((name) =>
      remove(`${build}/${name}`)
    );
    configure('window.rows = "x"');
    await within(HEAVY_WORK_MS, () => editor.ctl("messages"), /ebuttons.toml:2: window.rows/);
  },
);

onDesk("the code that the first window has compiled is cached for the next", async (desk) => {
  const cachedBytes = () => {
    using cache = new DatabaseSync(`${buildOf(desk)}/deno-cache/v8_code_cache_v2`);
    const query = "SELECT length(data) AS bytes FROM codecache WHERE specifier LIKE '%/program.js'";
    return cache.prepare(query).get().bytes;
  };
  await desk.ebuttons(["--version"], { env });
  const unrun = cachedBytes();
  await Editor.start(desk, { env });
  await until(() => exists(`${buildOf(desk)}/deno-cache/kept-emacs`));
  const kept = cachedBytes();
  assert.ok(kept > 3 * unrun, `${unrun} bytes became ${kept}`);
  await desk.endPrograms();
  await startsAndWorks(desk);
  assert.equal(cachedBytes(), kept);
});

onDesk("Lisp that is loaded at its first use comes back too", async (desk) => {
  const { emacs } = await Editor.start(desk, {
    env,
    config: buttons({ label: "Own", command: "ignore" }),
  });
  await emacs.eval(`(ebuttons-lazy-load 'ebuttons-late 'late "A command.") t`);
  assert.equal(await emacs.eval("(or (featurep 'ebuttons-recent) (featurep 'ebuttons-job))"), null);
  desk.write(
    `${buildOf(desk).slice(desk.home.length)}/assets/elisp/ebuttons-late.el`,
    `(defun late (count) (interactive (list 7)) (* 6 count)) (provide 'ebuttons-late)`,
  );
  assert.equal(await emacs.eval("(call-interactively 'late)"), 42);
  const load = async (form) => {
    await emacs.eval(`(setq done nil) (run-at-time 0 nil (lambda () ${form} (setq done t))) t`);
    await within(HEAVY_WORK_MS, () => emacs.eval("done"));
  };
  remove(cacheOf(desk));
  await load("(ebuttons-recent-files)");
  // This one is needed by the file that is asked for.
  remove(`${buildOf(desk)}/assets/elisp/ebuttons-exec.el`);
  await load("(ebuttons-lazy-require 'ebuttons-job)");
});

onDesk("a cache that cannot come back is reported, and the editor goes on", async (desk) => {
  plugin(desk, "One");
  const editor = await Editor.start(desk, { env, config: 'plugins = ["./p.ts"]' });
  await editor.item("One");
  remove(`${desk.home}/.cache`);
  desk.write(".cache", "a file in the way");
  plugin(desk, "Two");
  await says(editor, /files have gone from .* start ebuttons again/);
  desk.robot.type("ok");
  await editor.text("ok");
});
