// The build makes three files of code. This one only chooses between the other two.

import { runBundle } from "./src/base/program.ts";
import { GUEST_COMMAND } from "./src/plugins/guest-command.ts";

if (Deno.args[0] === GUEST_COMMAND) await import(new URL("guest.js", Deno.mainModule).href);
else runBundle();
