// Runs every check, and ends with one line that counts them all.

import { fromUtf8 } from "../../src/base/bytes.ts";
import { namesIn, remove } from "../../src/base/files.ts";
import { ROOT, tryRun } from "./shell.ts";

const deno = Deno.execPath();
const total = { passed: 0, failed: 0 };

function record(name: string, succeeded: boolean, details: string): void {
  console.log(succeeded ? `${name} ... ok` : `${name} ... FAILED\n${details}`);
  total[succeeded ? "passed" : "failed"]++;
}

function check(name: string, command: readonly string[]): boolean {
  const { succeeded, text } = tryRun(command);
  record(name, succeeded, text);
  return succeeded;
}

/** Prints a test runner's output, and adds up the counts in its last lines. */
async function suite(command: readonly string[], passed: RegExp, failed: RegExp): Promise<void> {
  const options = {
    args: ["-c", '"$@" 2>&1', "sh", ...command],
    cwd: ROOT,
    env: { NO_COLOR: "1" },
  };
  const { success, stdout } = await new Deno.Command("sh", options).output();
  const output = fromUtf8(stdout);
  console.log(output.trimEnd());
  const count = (pattern: RegExp): number => Number([...output.matchAll(pattern)].at(-1)?.[1] ?? 0);
  total.passed += count(passed);
  total.failed += Math.max(count(failed), Number(!success || count(passed) === 0));
}

/** Each file has a process of its own, because Xlib's error handlers are one for a process. */
async function runFiles(files: string[]): Promise<void> {
  for (let file = files.shift(); file !== undefined; file = files.shift()) {
    await suite(
      [deno, "test", "--allow-all", "--no-check", file],
      /\| (\d+) passed/g,
      /\| (\d+) failed/g,
    );
  }
}

/** Everything that is run gets a temporary folder of this run's own. One test changes its user. */
const temporary = Deno.makeTempDirSync({ prefix: "eb" });
Deno.chmodSync(temporary, 0o711);
Deno.env.set("TMPDIR", temporary);
addEventListener("unload", () => remove(temporary));
for (const signal of ["SIGINT", "SIGTERM"] as const) {
  Deno.addSignalListener(signal, () => Deno.exit(1));
}

const isWhole = Deno.args.length === 0;
if (isWhole) {
  const scripts = namesIn(`${ROOT}/scripts`).filter((name) => name !== "tasks").map((name) =>
    `scripts/${name}`
  );
  const hostScripts = namesIn(`${ROOT}/host`).filter((name) => name.endsWith(".sh")).map((name) =>
    `host/${name}`
  );
  check("format", [deno, "fmt", "--check"]);
  check("lint", [deno, "lint"]);
  check("types", [deno, "task", "check"]);
  check("shellcheck", ["shellcheck", "--external-sources", ".ci/run", ...scripts, ...hostScripts]);
  check("Lisp compilation, checkdoc and package-lint", [
    "emacs",
    "--batch",
    "-q",
    "-L",
    "elisp",
    "-l",
    "tests/lisp/lint.el",
  ]);
  const ert = [
    "emacs",
    "-Q",
    "--batch",
    "-L",
    "elisp",
    "-l",
    "tests/lisp/ebuttons-tests.el",
    "-f",
    "ert-run-tests-batch-and-exit",
  ];
  await suite(ert, /(\d+) results as expected/g, /(\d+) unexpected/g);
}
if (check("build", [deno, "task", "build"])) {
  // Unpacked and compiled here once, and not by each of the first tests at the same time.
  const cache = `XDG_CACHE_HOME=${ROOT}/build/cache`;
  const lisp = tryRun(["env", cache, `${ROOT}/dist/ebuttons`, "elisp", "--path"]).text.trim();
  tryRun(["emacs", "-Q", "--batch", "-l", `${lisp}/boot/start.el`]);
  const all = ["tests/unit", "tests/e2e"].flatMap((folder) =>
    namesIn(`${ROOT}/${folder}`).map((name) => `${folder}/${name}`)
  );
  const files = isWhole ? all : [...Deno.args];
  await Promise.all(Array.from({ length: navigator.hardwareConcurrency }, () => runFiles(files)));
}
const left = namesIn(temporary);
record("nothing is left in the temporary folder", left.length === 0, left.join("\n"));
console.log(`${total.passed} passed, ${total.failed} failed`);
Deno.exit(total.failed > 0 ? 1 : 0);
