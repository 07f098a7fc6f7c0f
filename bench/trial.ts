import { type Desk, ROOT } from "../rig/desk.ts";
import { countWakeUps, megabytes, withDescendants } from "../rig/processes.ts";
import { AGENT, Agent, Instance } from "../rig/session.ts";
import { pause } from "../rig/wait.ts";
import { middle } from "../rig/x11/robot.ts";
import {
  findPatch,
  FLOOD_SPOT,
  timeBlinks,
  timePaging,
  timeSignal,
  timeTyping,
} from "./measures.ts";
import type { Samples, Subject } from "./table.ts";

const PRESSES = 60;
const PAGING_RUNS = 3;
const BUSY_MS = 30;

export const SUBJECT = `${ROOT}/bench/subject.el`;

/** Emacs's arguments follow `command`. `button` is the label of one that runs `bench-blink`. */
export function nearby(desk: Desk, name: string, command: string[], button?: string): Subject {
  return {
    name,
    trial: (samples, startOnly) => runTrial(desk, command, button, samples, startOnly),
  };
}

async function runTrial(
  desk: Desk,
  command: readonly string[],
  button: string | undefined,
  samples: Samples,
  startOnly: boolean,
): Promise<void> {
  const { robot } = desk;
  const emacs = new Agent(desk.scratchPath("agent"));
  const words = [...command, "-Q", "-l", AGENT, "-l", SUBJECT, "-f", "bench-flood"];
  const started: Instance[] = [];
  const start = (): unknown =>
    started.push(new Instance(desk, desk.spawn(words, { env: { RIG_AGENT: emacs.path } })));
  samples.start.push(timeSignal(desk, start, FLOOD_SPOT, true));
  await emacs.until(`(progn (switch-to-buffer "blink") t)`);
  if (!startOnly) {
    const [instance] = started;
    robot.move(FLOOD_SPOT);
    await pause(500);
    const patch = await findPatch(desk);
    samples.key.push(...await timeBlinks(desk, () => robot.keys("a"), patch, PRESSES));
    const pids = withDescendants(instance.program.pid);
    samples.memory.push(megabytes(pids));
    samples.arrow.push(...await timeBlinks(desk, () => robot.keys("Right"), patch, PRESSES));
    await pause(1000);
    const wakeUps = countWakeUps(pids);
    await pause(2000);
    samples.wakeUps.push(wakeUps() / 2);
    if (button === undefined) {
      samples.typing.push(...await timeTyping(desk, emacs, patch, 0));
      samples.busy.push(...await timeTyping(desk, emacs, patch, BUSY_MS));
    } else {
      robot.move(middle(await instance.item(button)));
      const click = (): void => (robot.button(1, true), robot.button(1, false));
      samples.click.push(...await timeBlinks(desk, click, patch, PRESSES));
      robot.move(FLOOD_SPOT);
    }
    for (let run = 0; run < PAGING_RUNS; run++) samples.paging.push(await timePaging(desk, emacs));
  }
  await desk.endPrograms();
  timeSignal(desk, () => {}, FLOOD_SPOT, false);
}
