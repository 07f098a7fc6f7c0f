// V8 compiles a function only after some hundreds of calls, and until then a key takes a fifth
// longer. So once Emacs has started, keys are typed into understudies of the window.

import { attempt } from "../base/files.ts";
import { keepCompiledCode } from "../base/program.ts";
import { Alarm, timersWhile } from "../base/timers.ts";
import { returnFreeMemory } from "../posix/memory.ts";
import { Desktop } from "../x11/desktop.ts";
import { Display } from "../x11/display.ts";
import type { WindowContext } from "./context.ts";
import type { PanelSide } from "./panel-side.ts";
import { Understudy } from "./understudy.ts";

/** By then the first picture has been painted. */
const AFTER_READY_MS = 100;
/** A key that Xlib has read in passing wakes nobody, so the wait for it has to be short. */
const KEY_WITHIN_MS = 5;
const TEXTS = ["a quiet world", "A QUIET WORLD"];
const XK_LEFT = 0xff51;
const LINES = 58;

export function rehearseWhenReady(context: WindowContext, { link, appearance }: PanelSide): void {
  let isRehearsed = false;
  link?.on("ready", () => {
    if (isRehearsed) return;
    isRehearsed = true;
    context.timers.after(AFTER_READY_MS, () => {
      keepCompiledCode("emacs");
      for (let code = 0x21; code < 0x7f; code++) appearance.terminal.typeface.glyph(code, 0);
      const { name } = context.desktop.display;
      // Over a network, all those keys would cost the user more than they save.
      const display = name.startsWith(":") ? attempt(() => Display.open(name)) : undefined;
      if (display) rehearse(context, display);
    });
  });
}

/**
 * It has a connection of its own, so that nothing takes its keys for the user's: what a far host may
 * do hangs on those. The user's keys are served between its steps.
 */
function rehearse(real: WindowContext, display: Display): void {
  const { loop } = real;
  let isOver = false;
  const timers = timersWhile(loop, () => !isOver);
  const listener = { numLockChanged: () => {}, resourcesChanged: () => {} };
  const desktop = new Desktop(display, timers, listener, false);
  // With only one, V8 would compile for its very listeners.
  const cast = [1, 2].map(() => new Understudy({ ...real, timers, desktop }));
  const steps = script(cast);
  const step: Alarm = new Alarm(loop, () => {
    for (const understudy of cast) understudy.paint();
    const { done, value: wait } = steps.next();
    if (done) return end();
    if (display.flush()) return dispatch();
    step.set(wait);
  });
  const dispatch = (): void => {
    desktop.dispatch();
    step.set(0);
  };
  const watch = loop.watch(display.fd, dispatch, true);
  const end = (): void => {
    isOver = true;
    watch.cancel();
    for (const understudy of cast) understudy.destroy();
    desktop.inputMethod.close();
    display.close();
    loop.after(0, returnFreeMemory);
  };
  step.set(0);
}

/** Yields how long each step may take to have its effect. */
function* script(cast: readonly Understudy[]): Generator<number, void> {
  for (let line = 0; line < LINES; line++) {
    const understudy = cast[line % cast.length];
    const text = TEXTS[line % TEXTS.length];
    for (let at = 0; at <= text.length; at++) {
      understudy.draw(text.slice(0, at));
      yield 0;
      understudy.report(at, line % 5 > 0);
      yield 0;
      understudy.press(at < text.length ? text.charCodeAt(at) : XK_LEFT);
      yield KEY_WITHIN_MS;
    }
  }
}
