import { run } from "./src/cli/run.ts";

run(Deno.args);
