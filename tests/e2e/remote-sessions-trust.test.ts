// A host that lies about its sessions and frames.

import { BINARY } from "../../rig/desk.ts";
import { Editor, FONT } from "../../rig/session.ts";
import { windowCount } from "../support/frames.ts";
import { assert, atHome, labels, onDesk, until } from "../support/scenario.ts";

/** The words for a host that reads our script, and tells these lines in place of running it. */
function lyingHost(desk, lines, then = "") {
  desk.write("lines", lines.join("\n") + "\n");
  const script = `#!/bin/sh
while read -r line; do case $line in eb_marker=*) eval "$line" ;; "begin "* | list_sessions) break ;; esac; done
while read -r line; do printf '\\n%s %s\\n' "$eb_marker" "$line"; done <"$HOME/lines"
${then}\n`;
  return ["--via", desk.write("liar", script, 0o755)];
}

const base64 = (text) => new TextEncoder().encode(text).toBase64();
const NASTY = "a\x1b]0;x\x07\x9b2J\u202e\nb";
const LIES = [
  "reached",
  `session e2e-1 100 waiting 40 ${base64(NASTY)},${base64(NASTY + "c".repeat(1000))}`,
  "session ../x;y 100 waiting 40 ,",
  "session e2e-2 100 waiting 99999999999999999 ,",
  "session e2e-3 100 waiting 40 =A=,",
  "session",
];

atHome(
  "a host's list cannot act on the terminal, be cut short unseen, or be endless",
  async (desk) => {
    const list = (host, ...more) => desk.ebuttons([...host, "--list-sessions", ...more]);
    const host = lyingHost(desk, [...LIES, "listed"]);
    const [table, json] = [(await list(host)).stdout, (await list(host, "--json")).stdout];
    assert.doesNotMatch(table + json, /(?!\n)\p{C}/u);
    assert.match(table, /^NAME.*\na .* 1 minute +no +a .{0,400}\n$/);
    assert.deepEqual(JSON.parse(json).map(({ name }) => name), [NASTY]);
    assert.match((await list(lyingHost(desk, LIES))).stderr, /ended before the list did\n$/);
    const endless = await list(lyingHost(desk, LIES, "exec yes"));
    assert.deepEqual([endless.status, endless.stdout], [1, ""]);
    assert.match(endless.stderr, /has printed over 4 MB\n$/);
  },
);

onDesk("a host's offer is only text, and is made once", async (desk) => {
  const start = (host) => new Editor(desk, desk.spawn([BINARY, "-fn", FONT, ...host]));
  const flood = Array(3000).fill("session e2e-4 100 waiting 0 ,");
  const editor = start(
    lyingHost(desk, [...LIES, ...flood, "choose", "choose"], 'cat >"$HOME/heard"'),
  );
  const row = JSON.stringify(await editor.item("row"));
  assert.match(row, /1 minute old: a \]0;x 2J bccc/);
  await editor.click("Take it up");
  await until(() => desk.read("heard"), "}\ne2e-1\n");
  assert.equal((await labels(editor)).includes("Take it up"), false);
  const empty = start(lyingHost(desk, ["reached", "session", "choose"], "cat >/dev/null"));
  assert.match((await empty.program.finished()).stderr, /its answer makes no sense/);
});

/** A packet as a format for printf. */
const packet = (kind, channel, text) =>
  [...new TextEncoder().encode(kind), channel, 0, text.length, ...new TextEncoder().encode(text)]
    .map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");

for (const [how, count] of [["take", 16], ["start", 1]]) {
  onDesk(
    `a host that says "${how}" gets ${count} of the 40 windows that it claims`,
    async (desk) => {
      const frames = Array.from({ length: 40 }, (_, channel) => packet("F", channel, "0 0"));
      const host = lyingHost(
        desk,
        ["reached", `joined ${how} e2e-1 node`],
        `printf '${packet("F", 99, "x")}${frames.join("")}'
      until [ -e "$HOME/go" ]; do printf '${packet("=", 0, "0")}'; sleep 0.1; done
      printf '${packet("x", 0, "taken \x1b[2Jthere")}'; cat >/dev/null`,
      );
      const editor = new Editor(desk, desk.spawn([BINARY, "-fn", FONT, ...host]));
      await until(async () => !/Connecting/.test(await editor.ctl("messages")));
      await windowCount(desk, count);
      desk.write("go", "");
      assert.match((await editor.program.finished()).stderr, /That window is on \[2Jthere\.\n$/);
    },
  );
}
