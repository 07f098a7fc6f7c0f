import { rawArguments } from "../posix/inherited.ts";
import { run } from "./run.ts";

run(rawArguments());
