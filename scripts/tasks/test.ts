// Runs every check, and ends with one line that counts them all.

import { fromUtf8 } from "../../src/base/bytes.ts";
import { namesIn } from "../../src/base/files.ts";
import { ROOT, tryRun } from "./shell.ts";

const deno = Deno.execPath();
const total = { passed: 0, failed: 0 };

function check(name: string, command: readonly string[]): boolean {
  const { succeeded, text } = tryRun(command);
  console.log(succeeded ? `${name} ... ok` : `${name} ... FAILED\n${text}`);
  total[succeeded ? "passed" : "failed"]++;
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

const isWhole = Deno.args.length === 0;
if (isWhole) {
  const scripts = namesIn(`${ROOT}/scripts`).filter((name) => name !== "tasks").map((name) =>
    `scripts/${name}`
  );
  check("format", [deno, "fmt", "--check"]);
  check("lint", [deno, "lint"]);
  check("types", [deno, "task", "check"]);
  check("shellcheck", ["shellcheck", "--external-sources", ".ci/run", ...scripts]);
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
  const all = ["tests/unit", "tests/e2e"].flatMap((folder) =>
    namesIn(`${ROOT}/${folder}`).map((name) => `${folder}/${name}`)
  );
  const files = isWhole ? all : [...Deno.args];
  await Promise.all(Array.from({ length: navigator.hardwareConcurrency }, () => runFiles(files)));
}
console.log(`${total.passed} passed, ${total.failed} failed`);
Deno.exit(total.failed > 0 ? 1 : 0);
