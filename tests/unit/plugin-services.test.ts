import { loadedHost } from "../support/fake-plugins.ts";
import { assert } from "../support/fakes.ts";

const OPEN = { form: 1, definition: { fields: [{ name: "symbol", value: "x" }] } };
const RUN = { form: 1, field: "", bell: false };
const NOTICE = { text: "Hi", buttons: ["OK"] };
const only = (set) => (assert.equal(set.size, 1), [...set][0]);

Deno.test("a call reaches Emacs, and its value or its error comes back", () => {
  const { guest, current } = loadedHost();
  const replies = [
    guest.ask("call", { name: "car", arguments: [[1]] }),
    guest.ask("eval", { source: "(f)" }),
  ];
  const [call, evaluation] = current.toEmacs;
  assert.deepEqual([call.name, call.arguments, evaluation.source], ["car", [[1]], "(f)"]);
  current.fromEmacs({ type: "reply", id: evaluation.id, error: "void" });
  current.fromEmacs({ type: "reply", id: call.id, value: { symbol: "a" } });
  assert.deepEqual(replies.map((reply) => reply()), [{ value: "a" }, { error: "void" }]);
});

Deno.test("a request that cannot be served is rejected with the reason", () => {
  const { guest, current } = loadedHost();
  const refusal = (...request) => guest.ask(...request)().error;
  assert.equal(
    refusal("eval", { source: 5 }),
    'a malformed "eval" request: source: wanted text, found 5',
  );
  assert.match(refusal("notice", { text: "", buttons: "OK" }), /a list of labels/);
  assert.match(refusal("form-open", { form: 1, definition: { titel: "" } }), /mean "title"/);
  assert.equal(refusal("form-run", RUN), "the form is closed");
  current.link = undefined;
  assert.equal(refusal("eval", { source: "1" }), "there is no link to Emacs in this mode");
});

Deno.test("a form runs once at a time, and keeps a response for its next run", () => {
  const { guest, current } = loadedHost();
  guest.ask("form-open", OPEN);
  const first = guest.ask("form-run", RUN);
  assert.equal(guest.ask("form-run", RUN)().error, "the form is running already");
  only(current.forms).respond("OK");
  assert.deepEqual(first().value.values, { symbol: "x" });
  only(current.forms).respond("RET");
  assert.equal(guest.ask("form-run", RUN)().value.response, "RET");
  assert.equal(guest.ask("form-run", RUN)(), undefined);
});

Deno.test("a form and a key wait stay with the window that they began in", () => {
  const world = loadedHost();
  const { guest, windows: [first, second] } = world;
  guest.ask("form-open", OPEN);
  const key = guest.ask("read-key");
  world.current = second;
  guest.ask("form-run", { ...RUN, bell: true });
  assert.deepEqual([first.bells, second.bells, second.keyReaders.size], [1, 0, 0]);
  only(first.keyReaders)("C-a");
  assert.deepEqual(key(), { value: "C-a" });
  guest.ask("form-close", { form: 1 });
  assert.equal(first.forms.size, 0);
});

Deno.test("when a window closes, all that waits in it is answered", () => {
  const world = loadedHost();
  const { guest, windows: [first, second] } = world;
  guest.ask("form-open", OPEN);
  const [run, key, notice] = [
    guest.ask("form-run", RUN),
    guest.ask("read-key"),
    guest.ask("notice", NOTICE),
  ];
  world.current = second;
  const other = guest.ask("notice", NOTICE);
  world.supervisor.windowClosed(first);
  assert.ok(run().value.cancelled && guest.ask("form-run", RUN)().value.cancelled);
  assert.deepEqual([key(), notice(), other()], [
    { error: "the window has closed" },
    { value: null },
    undefined,
  ]);
});

Deno.test("when a plugin ends, its forms, notices and key waits go, and no other's", () => {
  const { supervisor, platform, current } = loadedHost(["/p/a.ts", "/p/b.ts"]);
  for (const guest of platform.guests) {
    guest.ask("form-open", OPEN);
    guest.ask("read-key");
    guest.ask("notice", NOTICE);
  }
  supervisor.use(["/p/b.ts"]);
  assert.deepEqual([current.forms.size, current.keyReaders.size, current.notices.size], [1, 1, 1]);
  assert.deepEqual(platform.guests[0].take("reply").map(({ id }) => id), [1]);
});

/** Presses a button of the plugin, and returns what its handler's requests carry. */
function press({ guest, supervisor }) {
  supervisor.call({ plugin: "/p/a.ts", activate: 1 }, "Go", undefined);
  return { call: guest.take("call")[0].id, step: 1 };
}

for (
  const [what, takes, happen] of [
    ["of the plugin's own accord", false, () => ({})],
    ["from a handler", true, press],
    [
      "from a handler that has waited a little",
      true,
      (world) => [press(world), world.platform.advance(3000)][0],
    ],
    ["from a handler that has waited long", false, (world) => {
      const origin = press(world);
      for (let second = 0; second < 6; second++) {
        world.platform.advance(1000);
        world.guest.send({ type: "pong" });
      }
      return origin;
    }],
    [
      "from a handler after more typing",
      false,
      (world) => [press(world), world.current.inputs++][0],
    ],
    [
      "from a timer that a handler set",
      false,
      (world) => (press(world), world.platform.advance(900), {}),
    ],
    ["that follows the user's answer to another", true, ({ guest, current }) => {
      guest.ask("notice", NOTICE);
      only(current.notices).answer("OK");
      return {};
    }],
    ["that follows the plugin's closing of another", false, ({ guest }) => {
      guest.ask("form-open", { ...OPEN, form: 2 });
      guest.ask("form-run", { ...RUN, form: 2 });
      guest.ask("form-close", { form: 2 });
      return {};
    }],
  ]
) {
  Deno.test(`a notice or form ${what} ${takes ? "takes" : "leaves"} the keyboard`, () => {
    const world = loadedHost();
    const origin = happen(world);
    world.guest.ask("notice", NOTICE, origin);
    world.guest.ask("form-open", OPEN, origin);
    assert.deepEqual(world.current.tookKeyboard.slice(-2), [takes, takes]);
  });
}

Deno.test("a handler's requests go to the window of its press, until that closes", () => {
  const world = loadedHost();
  const { guest, windows: [first, second] } = world;
  first.host = "far";
  const origin = press(world);
  world.current = second;
  assert.deepEqual([guest.ask("host", {}, origin)(), guest.ask("host")()], [{ value: "far" }, {
    value: null,
  }]);
  world.supervisor.windowClosed(first);
  assert.deepEqual(guest.ask("eval", { source: "1" }, origin)(), {
    error: "the window has closed",
  });
});

Deno.test("exec says what is wrong with its arguments, and limits a plugin's programs", () => {
  const { guest, current } = loadedHost();
  for (
    const [argv, options, problem] of [
      ["git status", {}, /a list of words, such as/],
      [[], {}, /must name a program/],
      [["a", 1], {}, /\[2\]: .*string/],
      [["a\0"], {}, /NUL/],
      [["a"], { cwd: "/" }, /cwd: unknown key; did you mean "directory"/],
      [["a"], { env: { "A=B": "" } }, /env."A=B": a variable's name/],
      [["a"], { timeout: 0 }, /timeout: /],
    ]
  ) assert.match(guest.ask("exec", { argv, options })().error, problem);
  assert.deepEqual(current.toEmacs, []);
  const replies = Array.from({ length: 33 }, () => guest.ask("exec", { argv: ["a"] }));
  assert.equal(current.toEmacs[0].limit, 4 << 20);
  assert.match(replies[32]().error, /32 programs and watches already/);
  current.fromEmacs({ type: "exec-ended", job: 1, status: 2, stdout: "o", stderr: "e" });
  assert.deepEqual(replies[0](), { value: { status: 2, stdout: "o", stderr: "e" } });
  assert.equal(guest.ask("exec", { argv: ["a"] })(), undefined);
});

Deno.test("the time that a program's output takes to arrive is not part of its timeout", () => {
  const { guest, current, platform } = loadedHost();
  const reply = guest.ask("exec", { argv: ["a"], options: { timeout: 100 } });
  current.fromEmacs({ type: "exec-exited", job: 1 });
  platform.advance(200);
  current.fromEmacs({ type: "exec-ended", job: 1, status: 0, stdout: "o", stderr: "" });
  assert.equal(reply().value.stdout, "o");
});

Deno.test("only the Emacs that has a job can answer for it", () => {
  const { guest, windows: [, other] } = loadedHost();
  const reply = guest.ask("exec", { argv: ["a"] });
  other.fromEmacs({ type: "job-failed", job: 1, error: "No" });
  assert.equal(reply(), undefined);
});

Deno.test("a broken link fails a program, and a watch begins again", () => {
  const { guest, current, supervisor } = loadedHost();
  const [program, watch] = [
    guest.ask("exec", { argv: ["a"] }),
    guest.ask("watch", { watch: 7, folder: "/d" }),
  ];
  current.fromEmacs({ type: "watching", job: 2 });
  assert.deepEqual([watch(), guest.take("changed")], [{ value: {} }, []]);
  current.toEmacs.length = 0;
  current.reconnect();
  assert.deepEqual(program(), { error: "cannot run a: the link to Emacs broke" });
  current.fromEmacs({ type: "watching", job: 2 });
  assert.deepEqual(guest.take("changed"), [{ type: "changed", watch: 7 }]);
  supervisor.use([]);
  assert.deepEqual(current.toEmacs.map(({ type, job }) => [type, job]), [["watch-folder", 2], [
    "stop-job",
    2,
  ]]);
});
