// Runs the built program so that a test can see what its heap holds.

import { ROOT } from "../../rig/desk.ts";
import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";

const REQUEST = "write-heap-snapshot";

/** Deno's loop stands still in the program, so a request is noticed as the program parses it. */
const main = (snapshot) => `
  import { writeHeapSnapshot } from "node:v8";
  const { parse } = JSON;
  JSON.parse = (text, ...rest) => {
    if (text.includes(${JSON.stringify(REQUEST)})) {
      writeHeapSnapshot(${JSON.stringify(`${snapshot}.draft`)});
      Deno.renameSync(${JSON.stringify(`${snapshot}.draft`)}, ${JSON.stringify(snapshot)});
    }
    return parse(text, ...rest);
  };
  await import("./built.js");
`;

/** Returns a program to use in place of the binary. */
export async function inspectableBinary(desk) {
  await desk.run(["cp", "-r", `${ROOT}/build/app`, "app"]);
  desk.write("app/built.js", desk.read("app/main.js"));
  desk.write("app/main.js", main(`${desk.home}/heap.json`));
  Deno.symlinkSync(Deno.execPath(), `${desk.home}/app/deno`);
  const blocked = "env --block-signal=HUP,INT,TERM,USR1,CHLD";
  const script = `#!/bin/sh\nexec ${blocked} "\${0%/*}/deno" run -A -q "\${0%/*}/main.js" "$@"\n`;
  return desk.write("app/start", script, 0o755);
}

/** For each name, how many live objects have such a property. The build keeps those names. */
export async function objectsWith(editor, names) {
  const { desk } = editor;
  // No item has that id, so it is refused.
  await editor.ctl("press", REQUEST).catch(String);
  await within(HEAVY_WORK_MS, () => desk.has("heap.json"));
  const { snapshot: { meta }, edges, strings } = JSON.parse(desk.read("heap.json"));
  Deno.removeSync(`${desk.home}/heap.json`);
  const property = meta.edge_types[0].indexOf("property");
  const counts = Object.fromEntries(names.map((name) => [name, 0]));
  for (let at = 0; at < edges.length; at += meta.edge_fields.length) {
    const name = edges[at] === property ? strings[edges[at + 1]] : undefined;
    if (names.includes(name)) counts[name]++;
  }
  return counts;
}
