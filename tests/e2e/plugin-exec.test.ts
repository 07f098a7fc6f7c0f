import { isAlive } from "../../rig/processes.ts";
import { FOLDER, visitThroughTramp, withPlugins } from "../support/plugins.ts";
import { assert, inEditor, says, until } from "../support/scenario.ts";

const WORDS = [
  "a b",
  "",
  "$(touch bad) `x` '\"\\ %s *",
  "\n\r\t\x03\x04\x15é😀\n",
  "x".repeat(9000),
];

const RUNNER = withPlugins({
  "p.ts": String
    .raw`const sh = (script, options, ...words) => eb.exec(["sh", "-c", script, "sh", ...words], options);
    const refusal = (promise) => promise.then(JSON.stringify, (error) => error.message);
    eb.button({ label: "Run", async onPress() {
      await Deno.writeTextFile("results", JSON.stringify({
        words: await sh('printf "%s\\0" "$@"', {}, ...${JSON.stringify(WORDS)}),
        streams: await sh('cat; pwd; echo "$WORD" >&2; [ -t 1 ] || exit 3', { env: { WORD: "a 'b" } }),
        elsewhere: (await eb.exec(["./tool"], { directory: "sub" })).stdout,
        killed: (await sh("kill -9 $$")).status,
        long: (await sh("yes | head -c 100000; yes | head -c 100000 >&2")).stderr.length,
        host: await eb.emacs.host(),
        refusals: [
          await refusal(eb.exec(["no-such-program"])),
          await refusal(eb.exec(["true"], { directory: "gone" })),
          await refusal(eb.exec(["true"], { buffer: "gone" })),
          await refusal(eb.exec(["sleep", "600"], { timeout: 50 })),
        ],
      }));
    } });
    eb.button({ label: "Wait", onPress: () => sh("sleep 600 & echo $! > pid; wait") });`,
}, { "d/a.txt": "" });

for (
  const [where, visit] of [
    ["here", (emacs, path) => emacs.eval(`(find-file "${path}") t`)],
    ["through TRAMP", visitThroughTramp],
  ]
) {
  inEditor(
    `exec runs a program ${where}, and says why if it cannot`,
    RUNNER,
    async ({ desk, editor, emacs }) => {
      desk.write("d/sub/tool", "#!/bin/sh\necho tool", 0o755);
      await visit(emacs, `${desk.home}/d/a.txt`);
      await editor.click("Run");
      const { refusals, ...results } = await until(() => JSON.parse(desk.read("results")));
      assert.deepEqual(results, {
        words: { status: 0, stdout: WORDS.map((word) => `${word}\0`).join(""), stderr: "" },
        streams: { status: 3, stdout: `${desk.home}/d\n`, stderr: "a 'b\n" },
        elsewhere: "tool\n",
        killed: 137,
        long: 100000,
        host: null,
      });
      assert.deepEqual(refusals.map((text) => text.replace(/folder .*\/d\//, "folder ")), [
        "cannot run no-such-program: there is no such program",
        "cannot run true: there is no folder gone/",
        'cannot run true: there is no buffer "gone"',
        "cannot run sleep: it did not end within its timeout of 50 ms",
      ]);
      // With a small limit, since the real one takes a while to reach.
      for (const script of ["yes", "yes >&2"]) {
        await emacs.eval(`(setq outcome nil)
          (run-at-time 0 nil #'ebuttons-exec-start
                       (ebuttons-exec-make :argv '("sh" "-c" "${script}") :limit 9000
                                           :failed (lambda (text) (setq outcome text)))) t`);
        await emacs.until("outcome", "It wrote more output than the limit");
      }
    },
  );

  inEditor(
    `Emacs goes on while a program runs ${where}, and that ends with its plugin`,
    RUNNER,
    async ({ desk, editor, emacs, robot }) => {
      await visit(emacs, `${desk.home}/d/a.txt`);
      await editor.click("Wait");
      const pid = Number(await until(() => desk.read("d/pid")));
      robot.keys("k");
      await editor.text("k");
      assert.ok(isAlive(pid));
      desk.write(`${FOLDER}/p.ts`, "export default () => {};");
      await until(() => isAlive(pid), false);
      await emacs.until(
        `(seq-some (lambda (one) (string-prefix-p "ebuttons-exec" (process-name one))) (process-list))`,
        null,
      );
    },
  );
}

inEditor(
  "a watched folder reports changes until the watch is ended",
  withPlugins({
    "p.ts": `const stop = await eb.watch("~/d", () => eb.message("changed"));
    eb.button({ label: "Stop", onPress: () => (stop(), eb.watch("~/gone", () => {})) });`,
  }, { "d/a": "" }),
  async ({ desk, editor, emacs }) => {
    await editor.item("Stop");
    desk.write("d/b", "");
    await says(editor, /changed/);
    await editor.click("Stop");
    await says(editor, /p.ts:3: cannot watch ~\/gone: there is no folder/);
    assert.equal(await emacs.eval("(hash-table-count file-notify-descriptors)"), 0);
  },
);
