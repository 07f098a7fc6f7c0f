import { namesIn } from "../src/base/files.ts";
import type { Desk } from "./desk.ts";
import { privateMegabytes } from "./processes.ts";
import { Editor } from "./session.ts";
import { middle } from "./x11/robot.ts";

export interface Holdings {
  readonly megabytes: number;
  readonly descriptors: number;
  readonly xResources: number;
}

const ROUNDS = 200;
const EVENTS_PER_ROUND = 500;

const config = (round: number): string => `
window.font = "monospace:size=${9 + round % 2}"
panel.font = "sans-serif:size=${9 + round % 3}"
[[button]]
label = "Round ${round}"
id = "round"
icon = "save"
command = "ignore"
enabled = "(> (buffer-size) -${round + 1})"
[[button]]
label = "Menu"
items = [{ label = "One", command = "ignore" }]`;

/** What ebuttons holds after warming up, and again after 100,000 events and 200 reloads more. */
export async function soak(desk: Desk): Promise<{ before: Holdings; after: Holdings }> {
  const editor = await Editor.start(desk, { config: config(0) });
  const { robot } = desk;
  const { pid } = editor.program;
  await editor.emacs.eval(
    `(setq laps 0) (global-set-key [f5] (lambda () (interactive) (erase-buffer) (setq laps (1+ laps)))) t`,
  );
  await editor.wakeDeno();
  let laps = 0;
  const run = async (rounds: number): Promise<Holdings> => {
    for (let round = 0; round < rounds; round++) {
      desk.configure(config(round));
      await editor.ctl("reload");
      const button = middle(await editor.item("round"));
      for (let event = 0; event < EVENTS_PER_ROUND; event += 10) {
        robot.keys("a b Left c");
        robot.move(button);
        robot.move({ x: 300 + event / 2, y: 200 });
      }
      robot.keys("F5");
      await editor.emacs.until("laps", ++laps);
      await editor.ctl("press", "Menu");
      await editor.ctl("press", "One");
    }
    await editor.expectNoMessage();
    const xResources = robot.resourcesOf(await editor.window());
    return {
      megabytes: privateMegabytes(pid),
      descriptors: namesIn(`/proc/${pid}/fd`).length,
      xResources,
    };
  };
  return { before: await run(ROUNDS / 4), after: await run(ROUNDS) };
}
