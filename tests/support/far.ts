import { Far } from "../../rig/far.ts";
import { assertHealthy, onDesk, showingOnFailure } from "./scenario.ts";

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
