import { givenArguments } from "../posix/given.ts";
import { run } from "./run.ts";

run(givenArguments());
