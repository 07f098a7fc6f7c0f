// Runs the checks and tests that scripts/test is asked for, and ends with one line that counts them.

import { fromUtf8 } from "../../src/base/bytes.ts";
import { exists, namesIn, remove } from "../../src/base/files.ts";
import { resolve } from "../../src/base/paths.ts";
import { ROOT, tryRun } from "./shell.ts";

type Job = () => Promise<unknown>;

const deno = Deno.execPath();
const total = { passed: 0, failed: 0 };

const filesIn = (folder: string): string[] =>
  namesIn(`${ROOT}/${folder}`).map((name) => `${folder}/${name}`);

async function outputOf(command: readonly string[]): Promise<{ success: boolean; text: string }> {
  const args = ["-c", '"$@" 2>&1', "sh", ...command];
  const options = { args, cwd: ROOT, env: { NO_COLOR: "1" } };
  const { success, stdout } = await new Deno.Command("sh", options).output();
  return { success, text: fromUtf8(stdout).trimEnd() };
}

function record(name: string, success: boolean, details: string): void {
  console.log(success ? `${name} ... ok` : `${name} ... FAILED\n${details}`);
  total[success ? "passed" : "failed"]++;
}

/** A command that counts as one test. Its output is shown only if it fails. */
async function check(name: string, command: readonly string[]): Promise<boolean> {
  const { success, text } = await outputOf(command);
  record(name, success, text);
  return success;
}

/** Prints a test runner's output, and adds up the counts in its last lines. */
async function suite(command: readonly string[], passed: RegExp, failed: RegExp): Promise<void> {
  const { success, text } = await outputOf(command);
  console.log(text);
  const count = (pattern: RegExp): number => Number([...text.matchAll(pattern)].at(-1)?.[1] ?? 0);
  total.passed += count(passed);
  total.failed += Math.max(count(failed), Number(!success || count(passed) === 0));
}

/** Each file has a process of its own, because a process has only one set of Xlib error handlers. */
function testFile(file: string): Job {
  const command = [deno, "test", "--allow-all", "--no-check", file];
  return () => suite(command, /\| (\d+) passed/g, /\| (\d+) failed/g);
}

/** All that needs neither the binary nor X. The slowest come first, so that all end together. */
function quickJobs(): Job[] {
  const scripts = [
    ".ci/run",
    ...filesIn("scripts").filter((path) => path !== "scripts/tasks"),
    ...filesIn("host").filter((path) => path.endsWith(".sh")),
  ];
  const emacs = ["emacs", "--batch", "-L", "elisp"];
  const lispLint = [...emacs, "-q", "-l", "tests/lisp/lint.el"];
  const suites = ["ebuttons", "host"].flatMap((name) => ["-l", `tests/lisp/${name}-tests.el`]);
  const ert = [...emacs, "-Q", "-L", "host", ...suites];
  return [
    () => check("types", [deno, "task", "check"]),
    () => check("Lisp compilation, checkdoc and package-lint", lispLint),
    () => check("format", [deno, "fmt", "--check"]),
    () => check("lint", [deno, "lint"]),
    () => check("shellcheck", ["shellcheck", "--external-sources", ...scripts]),
    () =>
      suite(
        [...ert, "-f", "ert-run-tests-batch-and-exit"],
        /(\d+) results as expected/g,
        /(\d+) unexpected/g,
      ),
    ...filesIn("tests/unit").map(testFile),
  ];
}

/** Keeps one job running on each processor. */
async function runAll(jobs: Job[]): Promise<void> {
  const work = async (): Promise<void> => {
    for (let job = jobs.shift(); job; job = jobs.shift()) await job();
  };
  await Promise.all(Array.from({ length: navigator.hardwareConcurrency }, work));
}

/** Builds first, unless they are all unit tests. */
async function runFiles(files: readonly string[]): Promise<void> {
  if (!files.every((file) => resolve(ROOT, file).startsWith(`${ROOT}/tests/unit`))) {
    if (!await check("build", [deno, "task", "build"])) return;
    // Unpack the binary and compile its Lisp now, or the first tests would each do so at once.
    const cache = `XDG_CACHE_HOME=${ROOT}/build/cache`;
    const lisp = tryRun(["env", cache, `${ROOT}/dist/ebuttons`, "elisp", "--path"]).text.trim();
    tryRun(["emacs", "-Q", "--batch", "-l", `${lisp}/boot/start.el`]);
  }
  await runAll(files.map(testFile));
}

const isQuick = Deno.args.join() === "--quick";
const files = isQuick ? [] : Deno.args;
const unknown = files.find((file) => !exists(resolve(ROOT, file)));
if (unknown !== undefined) {
  console.error(`There is no test file ${unknown}\nUsage: scripts/test [--quick | FILE...]`);
  Deno.exit(2);
}

// A temporary folder of this run's own shows what the tests leave behind. Other users may pass
// through it, because one test runs as another user.
const temporary = Deno.makeTempDirSync({ prefix: "eb" });
Deno.chmodSync(temporary, 0o711);
Deno.env.set("TMPDIR", temporary);
addEventListener("unload", () => remove(temporary));
for (const signal of ["SIGINT", "SIGTERM"] as const) {
  Deno.addSignalListener(signal, () => Deno.exit(1));
}

if (files.length > 0) await runFiles(files);
else {
  await runAll(quickJobs());
  if (!isQuick) await runFiles(filesIn("tests/e2e"));
}
const left = namesIn(temporary);
record("nothing is left in the temporary folder", left.length === 0, left.join("\n"));
console.log(`${total.passed} passed, ${total.failed} failed`);
Deno.exit(total.failed > 0 ? 1 : 0);
