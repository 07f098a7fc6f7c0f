import { graphicalEmacs, playerIn, playScript } from "../../rig/script.ts";
import { withHost } from "../support/far.ts";
import { assert, assertHealthy, Editor } from "../support/scenario.ts";

const SEED = Number(Deno.env.get("SCRIPT_SEED") ?? 1992);
const BURSTS = Number(Deno.env.get("SCRIPT_BURSTS") ?? 12);

withHost("a script of keys and clicks gives the same buffer as in graphical Emacs, near and far", {
  roundTripMs: 30,
}, async ({ desk, far }) => {
  const wanted = await playScript(desk, await graphicalEmacs(desk), SEED, BURSTS);
  assert.ok(new Set(wanted.map(([text]) => text)).size > BURSTS / 2);
  for (const start of [() => Editor.start(desk), () => far.start()]) {
    await desk.endPrograms();
    const editor = await start();
    assert.deepEqual(await playScript(desk, playerIn(editor), SEED, BURSTS), wanted);
    await assertHealthy(editor);
  }
});
