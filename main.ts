import { mendCacheAfterStart } from "./src/base/assets.ts";
import { run } from "./src/cli/run.ts";
import { givenArguments } from "./src/posix/given.ts";

// The build has each `import()` of the program's own code call this first.
Object.defineProperty(globalThis, "ebuttonsBeforeImport", { value: mendCacheAfterStart });

run(givenArguments());
