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
  world.host.windowClosed(first);
  assert.ok(run().value.cancelled && guest.ask("form-run", RUN)().value.cancelled);
  assert.deepEqual([key(), notice(), other()], [
    { error: "the window has closed" },
    { value: null },
    undefined,
  ]);
});

Deno.test("when a plugin ends, its forms, notices and key waits go, and no other's", () => {
  const { host, platform, current } = loadedHost(["/p/a.ts", "/p/b.ts"]);
  for (const guest of platform.guests) {
    guest.ask("form-open", OPEN);
    guest.ask("read-key");
    guest.ask("notice", NOTICE);
  }
  host.use(["/p/b.ts"]);
  assert.deepEqual([current.forms.size, current.keyReaders.size, current.notices.size], [1, 1, 1]);
  assert.deepEqual(platform.guests[0].take("reply").map(({ id }) => id), [1]);
});
