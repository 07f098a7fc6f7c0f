// Plays one seeded script of keys and clicks into any Emacs, so that two can be compared.

import type { Point } from "../src/graphics/geometry.ts";
import type { Desk } from "./desk.ts";
import { AGENT, Agent, type Editor, FONT } from "./session.ts";

/** An Emacs with the keyboard, and the middle of a cell of its selected window on the screen. */
export interface Player {
  readonly emacs: Agent;
  locate(column: number, row: number): Promise<Point>;
}

/** What the keys do must not depend on the time, or on the size of the window. */
const SET_UP = `(switch-to-buffer "script") (text-mode) (delete-other-windows)
  (setq double-click-time nil line-move-visual nil truncate-lines t auto-hscroll-mode nil
        command-error-function #'ignore select-enable-clipboard nil select-enable-primary nil
        mouse-1-click-follows-link nil script-marks 0)
  (defun script-mark () (interactive) (setq script-marks (1+ script-marks)))
  (global-set-key [f12] #'script-mark)
  (dolist (key '([C-S-return] [M-left] [s-a] [C-tab] [kp-add] [?\\C-\\S-i] [C-M-backspace] [S-f5]))
    (global-set-key key (lambda () (interactive) (insert (key-description (this-command-keys))))))`;

const PHRASES = [
  ..."a b c e n t space space period S-a S-1 minus Return Return Tab BackSpace Delete".split(" "),
  ..."Left Right Up Down Home End S-Left S-Right S-Up C-Left C-Right C-Home C-End".split(" "),
  ..."C-a C-e C-k C-y M-d M-BackSpace M-u M-c C-t M-t C-o C-slash C-space C-w M-w".split(" "),
  ..."C-S-Return M-Left s-a C-Tab KP_Add C-S-i C-M-BackSpace S-F5".split(" "),
  "Escape b",
  "C-u 3 x",
  "C-x C-x",
  "C-q Tab",
  "C-r a Return",
  "F3 n Left o End F4 F4",
];
const PHRASES_PER_BURST = 12;

/** Mulberry32. */
function generator(seed: number): (below: number) => number {
  return (below) => {
    seed = seed + 0x6d2b79f5 | 0;
    let mixed = Math.imul(seed ^ seed >>> 15, seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ mixed >>> 7, mixed | 61);
    return ((mixed ^ mixed >>> 14) >>> 0) % below;
  };
}

/** Returns the text, point and mark after each burst of keys and its click or drag. */
export async function playScript(
  { robot }: Desk,
  { emacs, locate }: Player,
  seed: number,
  bursts: number,
  phrases: readonly string[] = [],
): Promise<unknown[]> {
  const random = generator(seed);
  const choices = [...PHRASES, ...phrases];
  const states: unknown[] = [];
  let marks = 0;
  const settle = async (): Promise<void> => {
    robot.keys("F12");
    await emacs.until("(and (current-idle-time) script-marks)", ++marks);
  };
  await emacs.eval(`${SET_UP} t`);
  for (let burst = 0; burst < bursts; burst++) {
    for (let count = 0; count < PHRASES_PER_BURST; count++) {
      robot.keys(choices[random(choices.length)]);
    }
    await settle();
    await emacs.eval(
      "(set-window-start nil (save-excursion (forward-line -4) (point))) (redisplay t)",
    );
    const from = await locate(random(12), random(8));
    const to = random(3) === 0 ? await locate(random(12), random(8)) : from;
    robot.move(from);
    robot.button(1, true);
    robot.move(to);
    robot.button(1, false);
    // A window manager holds clicks back for a moment, and a key could overtake them.
    await emacs.until(
      "(and (seq-intersection '(click drag) (event-modifiers last-input-event)) t)",
    );
    await settle();
    states.push(
      await emacs.eval("(list (buffer-substring-no-properties 1 (point-max)) (point) (mark t))"),
    );
  }
  return states;
}

export function playerIn(editor: Editor): Player {
  let origin: Point | undefined;
  return {
    emacs: editor.emacs,
    async locate(column, row) {
      origin ??= await editor.cell(0, await editor.emacs.eval<number>("(window-top-line)"));
      return { x: origin.x + 8 * column, y: origin.y + 17 * row };
    },
  };
}

/** By this name, because the `emacs` that is being tested may have been built without X. */
export const GRAPHICAL_EMACS = "emacs-lucid";

/** Starts graphical Emacs, and gives it the keyboard. */
export async function graphicalEmacs(
  desk: Desk,
  words: readonly string[] = ["-Q"],
): Promise<Player> {
  const emacs = new Agent(desk.scratchPath("agent"));
  desk.spawn([GRAPHICAL_EMACS, ...words, "-geometry", "100x36+0+0", "-fn", FONT, "-l", AGENT], {
    env: { RIG_AGENT: emacs.path },
  });
  await emacs.until("t");
  desk.robot.move({ x: 200, y: 200 });
  desk.robot.focus(Number(await emacs.eval("(frame-parameter nil 'outer-window-id)")));
  return {
    emacs,
    async locate(column, row) {
      const [x, y, width, height] = await emacs.eval<number[]>(
        "(append (butlast (window-absolute-body-pixel-edges) 2) (list (frame-char-width) (frame-char-height)))",
      );
      return { x: x + width * column + 2, y: y + height * row + 8 };
    },
  };
}
