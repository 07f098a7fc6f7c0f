import { UserError } from "../base/errors.ts";
import { describeProblem, type Problem } from "../config/problem.ts";
import type { Listed } from "../panel/listing.ts";
import type { Action } from "../window/common/action.ts";
import type { Request } from "./server.ts";
import { isVerb, type Verb, VERBS } from "./verbs.ts";

export interface Controlled {
  run(action: Action): void;
  list(): Listed[];
  screen(): string;
  guesses(): unknown;
  messages(): string[];
  plugins(): unknown;
  /** Resolves with the errors. */
  reload(): Promise<Problem[]>;
}

/** Does what `ebuttons ctl` asked, and returns what it is to print. */
export function answerCtl(app: Controlled, { verb, operands }: Request): string | Promise<string> {
  if (!isVerb(verb) || operands.length !== VERBS[verb].operands.length) {
    throw new UserError("no such request");
  }
  const run = (action: Action): string => (app.run(action), "");
  const [id, text] = operands;
  const answers: Record<Verb, () => string | Promise<string>> = {
    list: () => `[${app.list().map((item) => JSON.stringify(item)).join(",\n ")}]`,
    screen: () => app.screen(),
    guesses: () => JSON.stringify(app.guesses() ?? null),
    messages: () => app.messages().join("\n"),
    press: () => run({ type: "press", id }),
    set: () => run({ type: "set", id, text }),
    toggle: () => run({ type: "toggle-panel" }),
    focus: () => run({ type: "focus-panel" }),
    plugins: () => JSON.stringify(app.plugins()),
    reload: async () => {
      const errors = await app.reload();
      if (errors.length > 0) throw new UserError(errors.map(describeProblem).join("\n"));
      return "";
    },
  };
  return answers[verb]();
}
