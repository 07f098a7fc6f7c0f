import assert from "node:assert/strict";
import { fromUtf8 } from "../../src/base/bytes.ts";
import { joinWords, splitWords } from "../../src/base/shell-words.ts";
import { commandLine } from "../../src/remote/transport.ts";
import { viaTransport } from "../../src/remote/via.ts";

function asShellSplits(line) {
  const { stdout } = new Deno.Command("sh", { args: ["-c", `printf '%s\\0' ${line}`] })
    .outputSync();
  return fromUtf8(stdout).split("\0").slice(0, -1);
}

Deno.test("a command is split into the words that sh makes of it", () => {
  for (
    const line of [
      "  docker\texec  -i box ",
      `a'b c'"d e"f '' "" x`,
      String.raw`a\ b \' "\"\\\$\a" '\n' é\é`,
      "a\\\nb \\\n c \"d\\\ne\" 'f\\\ng'",
    ]
  ) assert.deepEqual(splitWords(line), asShellSplits(line), line);
});

Deno.test("nothing in a command is expanded, and bad quoting is named", () => {
  assert.deepEqual(splitWords("~ $A;b * `c` |#"), ["~", "$A;b", "*", "`c`", "|#"]);
  assert.throws(() => splitWords("a 'b"), /a ' is not closed/);
  assert.throws(() => splitWords('a "b\\"'), /a " is not closed/);
  assert.throws(() => splitWords("a\\"), /ends in a backslash/);
});

Deno.test("the way back is a line that gives the same command", () => {
  const words = ["env", "", "a b", "it's", `"$x" 'y' \\ !`, "~", "*", "a\nb", "=c"];
  assert.deepEqual(asShellSplits(joinWords(words)), words);
  assert.deepEqual(splitWords(asShellSplits(commandLine(viaTransport(words)))[2]), words);
  assert.equal(commandLine(viaTransport(["sudo", "-u", "bob"])), "ebuttons --via 'sudo -u bob'");
});

Deno.test("a host is named after the program, and the last word if that is a name", () => {
  for (
    const [line, name] of [
      ["docker exec -i box", "docker:box"],
      ["/usr/bin/sudo -u bob", "sudo:bob"],
      ["sudo --user=bob", "sudo:bob"],
      ["kubectl exec -i pod/web --", "kubectl:pod/web"],
      ["bwrap --dev-bind / /", "bwrap"],
      ["srun -n 1", "srun"],
      ["env TOKEN=secret", "env"],
    ]
  ) assert.equal(viaTransport(splitWords(line)).host, name);
});
