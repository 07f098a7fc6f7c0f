import assert from "node:assert/strict";
import { requireWritable } from "../../src/config/files/rewrite.ts";

Deno.test("asking whether a file can be written does not look like a save", async () => {
  const folder = Deno.makeTempDirSync();
  Deno.writeTextFileSync(`${folder}/asked`, "");
  const watcher = Deno.watchFs(folder);
  try {
    requireWritable(`${folder}/asked`);
    Deno.writeTextFileSync(`${folder}/saved`, "");
    const { value } = await watcher[Symbol.asyncIterator]().next();
    assert.deepEqual(value.paths, [`${folder}/saved`]);
  } finally {
    watcher.close();
    Deno.removeSync(folder, { recursive: true });
  }
});
