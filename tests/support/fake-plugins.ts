import { EmacsLink } from "../../src/emacs/link.ts";
import { linkVersion } from "../../src/emacs/messages.ts";
import { printSexp, readSexp } from "../../src/base/sexp.ts";
import { FormView } from "../../src/panel/form.ts";
import { PluginSupervisor } from "../../src/plugins/supervisor/supervisor.ts";
import { pluginVersion } from "../../src/plugins/messages.ts";
import { FakeClock, fakeLook } from "./fakes.ts";

/** A plugin's process. The test says what it sends, and `got` has what it was sent. */
class FakeGuest {
  got = [];
  isKilled = false;
  #lastRequest = 0;
  constructor(readonly listener) {}
  write(line) {
    this.got.push(JSON.parse(line));
  }
  kill() {
    this.isKilled = true;
  }
  send(message) {
    this.listener.message(JSON.stringify(message));
  }
  greet() {
    this.send({ type: "hello", version: pluginVersion() });
  }
  /** Returns a function that gives the reply, if one has come. */
  ask(service, details = {}, more = {}) {
    const id = ++this.#lastRequest;
    this.send({ type: "request", id, service, details, ...more });
    return () => {
      const reply = this.got.find((one) => one.type === "reply" && one.id === id);
      return reply && (reply.error === undefined ? { value: reply.value } : { error: reply.error });
    };
  }
  take(type) {
    const taken = this.got.filter((one) => one.type === type);
    this.got = this.got.filter((one) => one.type !== type);
    return taken;
  }
}

export class FakePlatform {
  guests = [];
  #clock = new FakeClock();
  #now = 0;
  now() {
    return this.#now;
  }
  after(milliseconds, run) {
    return this.#clock.after(milliseconds, run);
  }
  /** In small steps, so that timers which timers set also ring. */
  advance(milliseconds) {
    for (let left = milliseconds; left > 0; left -= 50) {
      this.#now += Math.min(left, 50);
      this.#clock.advance(Math.min(left, 50));
    }
  }
  start(path, listener) {
    if (path.includes("missing")) throw new Error(`there is no file ${path}`);
    this.guests.push(new FakeGuest(listener));
    return this.guests.at(-1);
  }
}

export class FakeWindow {
  link = new EmacsLink({ refused: this.#fail, mismatched: this.#fail });
  toEmacs = [];
  commands = [];
  bells = 0;
  inputs = 0;
  /** Whether each notice and form has taken the keyboard. */
  tookKeyboard = [];
  work = new Set();
  keyReaders = new Set();
  notices = new Set();
  forms = new Set();
  #wire = this.#connect();
  reconnect() {
    this.#wire.closed();
    this.#wire = this.#connect();
  }
  #connect() {
    return this.link.attach(
      { queued: 0, write: (line) => this.toEmacs.push(readSexp(line.trimEnd())), close() {} },
      linkVersion(),
    );
  }
  #fail(text) {
    throw new Error(text);
  }
  fromEmacs(message) {
    this.#wire.line(printSexp(message));
  }
  run(command) {
    this.commands.push(command);
  }
  inputCount() {
    return this.inputs;
  }
  bell() {
    this.bells++;
  }
  startWork(label) {
    return held(this.work, label);
  }
  awaitKey(receive) {
    const stop = held(this.keyReaders, (spelling) => (stop(), receive(spelling)));
    return stop;
  }
  notice(text, buttons, answer, takesKeyboard) {
    this.tookKeyboard.push(takesKeyboard);
    const close = held(this.notices, {
      text,
      buttons,
      answer: (label) => (close(), answer(label)),
    });
    return close;
  }
  openForm(form, responded, takesKeyboard) {
    this.tookKeyboard.push(takesKeyboard);
    const view = new FormView(form, { look: fakeLook() }, responded);
    return { view, close: held(this.forms, view) };
  }
}

function held(set, member) {
  set.add(member);
  return () => void set.delete(member);
}

/** A supervisor whose plugins have been started. `current` is the window that the user is in. */
export function newSupervisor(entries = ["/p/a.ts"]) {
  const platform = new FakePlatform();
  const windows = [new FakeWindow(), new FakeWindow()];
  const world = { platform, windows, current: windows[0], said: [], failures: [], values: [] };
  const supervisor = new PluginSupervisor(platform, {
    window: () => world.current,
    changed() {},
    setValue: (id, value) => world.values.push([id, value]),
    say: (text) => world.said.push(text),
    failures: (messages) => world.failures = messages.map(({ text }) => text),
  });
  for (const { link } of windows) supervisor.follow(link);
  supervisor.use(entries);
  windows[0].fromEmacs({ type: "settled" });
  return Object.assign(world, { supervisor, guest: platform.guests[0] });
}

/** The same, with the plugins loaded. */
export function loadedHost(entries = undefined) {
  const world = newSupervisor(entries);
  for (const guest of world.platform.guests) {
    guest.greet();
    guest.send({ type: "loaded" });
  }
  return world;
}
