import { fromLatin1, latin1 } from "../../src/base/bytes.ts";
import { printSexp, readSexp } from "../../src/base/sexp.ts";
import { EventStream } from "../../src/emacs/event-stream.ts";
import { EmacsLink } from "../../src/emacs/link.ts";
import { linkVersion } from "../../src/emacs/messages.ts";
import { cue, CUE_BYTES } from "../../src/input/cues.ts";
import { ALT, CONTROL, META, SHIFT, SUPER } from "../../src/input/keys.ts";
import { meantModifiers } from "../../src/input/modifier-meanings.ts";
import { EmergencyEscape } from "../../src/terminal/emergency.ts";
import { assert, cutUp, FakeClock, fc, property } from "../support/fakes.ts";

/** `log` has what went to Emacs, in order: messages and "cue". */
function newStream() {
  const log = [];
  const link = new EmacsLink({ refused: assert.fail, mismatched: assert.fail });
  const stream = new EventStream(link, {
    cue: () => log.push("cue"),
    drain() {},
  });
  const write = (line) =>
    line.includes("numbering") || log.push(Object.values(readSexp(line.trimEnd())).join(" "));
  let wire;
  const connect = () => wire = link.attach({ queued: 0, write, close() {} }, linkVersion());
  const hear = (message) => wire.line(printSexp(message));
  const ready = (taken) => hear({ type: "ready", taken, stalled: false });
  return { stream, log, connect, hear, ready };
}

Deno.test("every key is a numbered message, followed by its cue", () => {
  const { stream, log, connect, ready } = newStream();
  connect();
  ready(0);
  for (const key of [97, "up"]) stream.send({ type: "key", key });
  assert.deepEqual(log, ["key 97 1", "cue", "key up 2", "cue"]);
});

Deno.test("events wait for the link, and those not taken are sent again after a break", () => {
  const { stream, log, connect, ready } = newStream();
  stream.send({ type: "key", key: 97 });
  stream.send({ type: "focus", focused: true });
  stream.send({ type: "key", key: 98 });
  assert.deepEqual(log, []);
  const { closed } = connect();
  assert.deepEqual(log.splice(0), ["key 97 1", "cue", "focus true 2", "key 98 3", "cue"]);
  ready(2);
  closed();
  connect();
  assert.deepEqual(log, ["key 98 3", "cue"]);
});

Deno.test("cues are sent again only for events that are waiting", () => {
  const { stream, log, connect, hear, ready } = newStream();
  connect();
  for (const key of [97, 98, 99]) stream.send({ type: "key", key });
  ready(1);
  log.length = 0;
  hear({ type: "cue-again", first: -5, last: 1e9 });
  assert.deepEqual(log, ["cue", "cue"]);
});

Deno.test("type-ahead ends with the last event before Emacs drew, or became idle", () => {
  const { stream, log, connect, hear } = newStream();
  connect();
  stream.send({ type: "key", key: 97 });
  stream.drew();
  stream.send({ type: "key", key: 98 });
  hear({ type: "typed-ahead", id: 7, idle: 0 });
  assert.equal(log.at(-1), "answer 7 1");
  hear({ type: "typed-ahead", id: 8, idle: 600_000 });
  assert.equal(log.at(-1), "answer 8 0");
});

Deno.test("type-ahead ends at a quit behind it, but not at one ahead of it", () => {
  for (const [before, after, wanted] of [[300, 3, 301], [3, 300, 304]]) {
    const { stream, log, connect, hear } = newStream();
    connect();
    for (let key = 0; key < before; key++) stream.send({ type: "key", key: 97 });
    stream.send({ type: "quit", forced: false });
    for (let key = 0; key < after; key++) stream.send({ type: "key", key: 98 });
    stream.drew();
    hear({ type: "typed-ahead", id: 7, idle: 0 });
    assert.equal(log.at(-1), `answer 7 ${wanted}`);
  }
});

property("a cue holds nothing that could be typed", fc.nat(), fc.nat(100), (taken, ahead) => {
  const bytes = [...cue(taken + ahead + 1, taken)];
  assert.ok(bytes.every((byte) => CUE_BYTES.includes(byte)));
  assert.equal(bytes.length, ahead < 6 ? 2 : 7);
});

Deno.test("Lisp has the same alphabet of cues, free of what a terminal acts on", () => {
  const lisp = Deno.readTextFileSync("elisp/ebuttons-cues.el");
  const declared = [...lisp.matchAll(/--(?:start|\w+-digits) '?\(?([\d ]+)\)/g)];
  assert.deepEqual(declared.flatMap(([, bytes]) => bytes.split(" ").map(Number)), CUE_BYTES);
  assert.ok(![3, 4, 7, 9, 10, 13, 17, 19, 26, 27, 28].some((byte) => CUE_BYTES.includes(byte)));
});

Deno.test("modifier keys can stand for each other, and be swapped", () => {
  assert.equal(meantModifiers(SUPER | SHIFT, { super: "meta" }), META | SHIFT);
  assert.equal(meantModifiers(META | ALT, { meta: "ctrl", ctrl: "meta" }), CONTROL | ALT);
});

function watchedEscape() {
  const [clock, seen] = [new FakeClock(), { shown: "", declined: 0, resumed: [] }];
  const escape = new EmergencyEscape(clock, {
    output: (bytes) => seen.shown += fromLatin1(bytes),
    decline: () => seen.declined++,
    resumed: (times) => seen.resumed.push(times),
  });
  escape.watch();
  return { escape, clock, seen };
}

const ESCAPE =
  "\x1b[?1049lAuto-save? (y or n) n\r\nAbort (and dump core)? (y or n) n\r\n\x1b[?1049h";

property(
  "the emergency's questions are declined and hidden, however the reads fall",
  fc.array(fc.nat()),
  (cuts) => {
    const { escape, seen } = watchedEscape();
    const output = `a\x1b[m${ESCAPE}b${ESCAPE}Auto-save? (y or n) `;
    for (const piece of cutUp(latin1(output), cuts)) escape.write(piece);
    assert.deepEqual(seen, { shown: "a\x1b[mbAuto-save? (y or n) ", declined: 4, resumed: [1, 2] });
  },
);

Deno.test("an Emacs that really leaves the screen after a C-g is shown to", () => {
  const { escape, clock, seen } = watchedEscape();
  escape.write(latin1("a\x1b[?1049lbye"));
  assert.equal(seen.shown, "a");
  clock.advance(5000);
  assert.deepEqual(seen, { shown: "a\x1b[?1049lbye", declined: 0, resumed: [] });
});
