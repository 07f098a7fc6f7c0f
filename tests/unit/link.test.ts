import { LISP_MESSAGES, lispMessages } from "../../scripts/tasks/lisp-messages.ts";
import { namesIn } from "../../src/base/files.ts";
import { readSexp } from "../../src/base/sexp.ts";
import { LinkedCommands } from "../../src/emacs/commands.ts";
import { EmacsLink } from "../../src/emacs/link.ts";
import { FROM_EMACS, linkVersion } from "../../src/emacs/messages.ts";
import { assert } from "../support/fakes.ts";

function newLink() {
  const problems = [];
  const note = (text) => problems.push(text);
  const link = new EmacsLink({ refused: note, mismatched: note });
  const connect = (...version) => {
    const sent = [];
    const wire = { queued: 0, write: (line) => sent.push(readSexp(line.trimEnd())), close() {} };
    return { sent, wire, ...link.attach(wire, version.length ? version[0] : linkVersion()) };
  };
  return { link, problems, connect };
}

Deno.test("Lisp's table of messages is the one that TypeScript declares", () => {
  assert.equal(Deno.readTextFileSync(LISP_MESSAGES), lispMessages(), "run `deno task messages`");
});

Deno.test("Lisp sends just the messages that are declared", () => {
  const lisp = namesIn("elisp").filter((name) => name.endsWith(".el"))
    .map((name) => Deno.readTextFileSync(`elisp/${name}`)).join("");
  const sends =
    /ebuttons-(?:link-send|link-send-in-stream|link-ask|popup--ask|state-send-if-changed)(?:\s[^"]*?|\s\(or .*?\)\))??\s"([\w-]+)"/g;
  const sent = new Set(Array.from(lisp.matchAll(sends), ([, type]) => type));
  assert.deepEqual([...sent].sort(), Object.keys(FROM_EMACS).sort());
});

Deno.test("a message reaches its handlers as its type has it", () => {
  const { link, connect } = newLink();
  const heard = [];
  link.on("state", ({ changes }) => heard.push(...changes));
  link.on("context", (message) => heard.push(message));
  const { line } = connect();
  line('(:type "state" :changes [(:id "a" :enabled nil) (:id "b" :value nil)])');
  line('(:type "context" :buffer "b" :file nil :directory "/" :mode "m")');
  assert.deepEqual(heard, [
    { id: "a", enabled: false },
    { id: "b", value: null },
    { type: "context", buffer: "b", directory: "/", mode: "m" },
  ]);
});

for (
  const [line, problem] of [
    ['(:type "widths" :ranges 5)', 'a malformed "widths" message: ranges: wanted a list, found 5'],
    [
      '(:type "widths" :ranges ["a"])',
      'a malformed "widths" message: ranges: wanted an integer, found "a"',
    ],
    ['(:type "widths")', 'a malformed "widths" message: ranges: wanted a list, found nothing'],
    [
      '(:type "widths" :ranges [] :more 1)',
      'a malformed "widths" message: there is no field "more"',
    ],
    ['(:type "connected")', 'an unknown message, "connected"'],
    ['(:type "constructor")', 'an unknown message, "constructor"'],
    ["[1]", "a message without a type"],
    ["(:type", "an unreadable message at character 6"],
    ["[".repeat(100_000), "an unreadable message at character 201"],
  ]
) {
  Deno.test(`${problem} is reported and goes no further`, () => {
    const { link, problems, connect } = newLink();
    const wire = connect();
    for (const type of ["widths", "connected"]) link.on(type, () => assert.fail(type));
    wire.line(line);
    assert.deepEqual(problems, [`Emacs sent ${problem}`]);
  });
}

for (const version of [undefined, "0.0.9+abc"]) {
  Deno.test(`a greeting with the version ${version} makes no link, and says why`, () => {
    const { link, problems, connect } = newLink();
    link.on("toggle", () => assert.fail());
    link.send({ type: "redraw" });
    const { line, sent } = connect(version);
    line('(:type "toggle")');
    assert.deepEqual([link.connected, sent, problems.length], [false, [], 1]);
    assert.ok(problems[0].startsWith(`Emacs has the Lisp of ebuttons ${version ?? "0.1.0"},`));
  });
}

Deno.test("what is sent before Lisp connects waits, and what is mentioned does not", () => {
  const { link, connect } = newLink();
  link.send({ type: "redraw" });
  link.mention({ type: "motion", column: 1, row: 2 });
  const { sent, wire } = connect();
  wire.queued = 1 << 20;
  link.mention({ type: "motion", column: 1, row: 2 });
  assert.deepEqual(sent, [{ type: "redraw" }]);
});

Deno.test("each request gets its own reply, or hears that the link broke", () => {
  const { link, connect } = newLink();
  const { line, closed, sent } = connect();
  const outcomes = {};
  for (const source of ["a", "b", "c"]) {
    link.request({ type: "eval", source }, (outcome) => outcomes[source] = outcome);
  }
  line(`(:type "reply" :id ${sent[1].id} :error "no")`);
  line(`(:type "reply" :id ${sent[0].id} :value [1])`);
  closed();
  assert.deepEqual(outcomes, {
    a: { value: [1] },
    b: { error: "no" },
    c: { error: "the link to Emacs broke" },
  });
});

Deno.test("the end of a connection that was replaced leaves the new one alone", () => {
  const { link, connect } = newLink();
  const first = connect();
  connect();
  first.closed();
  assert.ok(link.connected);
});

Deno.test("a command shows as running until it is done or the link breaks", () => {
  const { link, connect } = newLink();
  const [labels, began] = [[], []];
  const commands = new LinkedCommands(link, { running: (label) => labels.push(label) });
  const { line, closed, sent } = connect();
  for (const label of ["One", "Two"]) {
    commands.run({ label, command: "ignore" }, () => began.push(label));
  }
  line(`(:type "began" :id ${sent[1].id})`);
  line(`(:type "done" :id ${sent[1].id})`);
  closed();
  assert.deepEqual([labels, began], [["One", "Two", "One", undefined], ["Two"]]);
});
