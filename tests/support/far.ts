import { Box } from "../../rig/box.ts";
import { Far } from "../../rig/far.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { assert, assertHealthy, onDesk, says, showingOnFailure, until } from "./scenario.ts";

/** A test with a desk and a host. */
export function withHost(name, options, body) {
  onDesk(name, async (desk) => {
    await using far = new Far(desk, options);
    await body({ desk, far, emacs: far.emacs, robot: desk.robot, relay: far.relay });
  });
}

/** A test with a window on that host too. `files` are written to the home folder there. */
export function onHost(name, { config, files = {}, words = [], ...options }, body) {
  withHost(name, options, async (context) => {
    const { desk, far } = context;
    if (config !== undefined) desk.configure(config);
    for (const [path, content] of Object.entries(files)) far.write(path, content);
    const editor = await far.start(...words);
    await showingOnFailure(editor, () => body({ ...context, editor }));
    if (editor.program.status === undefined) await assertHealthy(editor);
  });
}

/** Options for a host that is its own jump host. */
export const JUMP = {
  server: "DisableForwarding no\nPermitOpen 127.0.0.1:*",
  client: "Host far\nProxyJump gate\nHost *",
};

/** Gives the keyboard to a window whose Emacs is not there yet. */
export async function focus({ desk: { robot } }, editor) {
  const window = await editor.window();
  await until(() => (robot.focus(window), robot.focused()), window);
}

export async function quit({ emacs }, editor) {
  await emacs.eval("(run-at-time 0 nil #'kill-emacs 0) t");
  assert.deepEqual(await editor.program.finished(), { status: 0, stdout: "", stderr: "" });
}

export const isBack = (editor) =>
  within(HEAVY_WORK_MS, async () => !/is lost/.test(await editor.ctl("messages")));

/** Breaks the line by `cut` or `goSilent`, and waits until a new one works. */
export async function breakAndMend({ relay }, editor, how = "cut") {
  relay[how]();
  await says(editor, /is lost/);
  relay.mend();
  await isBack(editor);
}

export async function goesOnAfterBreak(context, editor, how = "cut") {
  await context.emacs.eval("(erase-buffer)");
  context.robot.type("text");
  await editor.text("text");
  await breakAndMend(context, editor, how);
  context.robot.keys("C-a s");
  await editor.text("stext");
}

/** A test with a desk and a place for --via to lead to. */
export function withBox(name, body) {
  onDesk(name, async (desk) => {
    await using box = new Box(desk);
    await body({ desk, box, emacs: box.emacs, robot: desk.robot });
  });
}
