import type { Desk } from "../rig/desk.ts";
import { pause } from "../rig/wait.ts";
import type { Host } from "./host.ts";
import {
  findPatch,
  FLOOD_SPOT,
  timeBlinks,
  timePaging,
  timeSignal,
  timeTyping,
} from "./measures.ts";
import type { Subject } from "./table.ts";

const PRESSES = 20;

export interface FarFrontEnd {
  readonly name: string;
  command(): string[] | Promise<string[]>;
}

/** Starts the server, and gives the words that run its client. mosh's own script needs a real host. */
export async function moshClient(desk: Desk, host: Host): Promise<string[]> {
  const server = "mosh-server new -c 256 -i 127.0.0.1 -l LANG=C.UTF-8 -- emacs -nw";
  const { stdout } = await desk.run(["ssh", "far", server]);
  const [, port, key] = /MOSH CONNECT (\d+) (\S+)/.exec(stdout)!;
  const near = await host.datagrams(Number(port));
  return ["env", `MOSH_KEY=${key}`, "mosh-client", "127.0.0.1", `${near}`];
}

/** The time that `command` takes to give its words counts as part of the start. */
export function faraway(
  desk: Desk,
  host: Host,
  { name, command }: FarFrontEnd,
): Subject {
  const { robot } = desk;
  const { emacs } = host;
  return {
    name,
    async trial(samples, startOnly) {
      const began = performance.now();
      const words = await command();
      timeSignal(desk, () => desk.spawn(words), FLOOD_SPOT, true);
      samples.start.push(performance.now() - began);
      await emacs.until(`(progn (switch-to-buffer "blink") t)`);
      if (!startOnly) {
        robot.move(FLOOD_SPOT);
        await pause(1500);
        const patch = await findPatch(desk);
        samples.key.push(...await timeBlinks(desk, () => robot.keys("a"), patch, PRESSES));
        samples.typing.push(...await timeTyping(desk, emacs, patch, 0));
        samples.paging.push(await timePaging(desk, emacs));
      }
      await desk.endPrograms();
      await host.clear();
      timeSignal(desk, () => {}, FLOOD_SPOT, false);
    },
  };
}
