import type { Data } from "../base/data.ts";
import { messageOf, UsageError } from "../base/errors.ts";
import { rawBytes } from "../base/raw-text.ts";
import { splitWords } from "../base/shell-words.ts";
import { didYouMean } from "../base/suggest.ts";
import { Validation } from "../config/problem.ts";
import { coerce } from "../config/resources.ts";
import { type Setting, SETTINGS } from "../config/settings.ts";
import { isVerb, VERBS } from "../ctl/verbs.ts";
import type { Destination } from "../remote/destination.ts";
import { ALL_OPTIONS, type Command, COMMANDS, type Option } from "./options.ts";

export interface Invocation {
  command: Command;
  /** From --ssh or --via. */
  destination?: Destination;
  /** For the editor, these go to Emacs; for a panel, to emacsclient. */
  readonly operands: string[];
  readonly switches: Set<string>;
  readonly flags: {
    config?: string;
    display?: string;
    name?: string;
    socket?: string;
    ssh?: string;
    via?: string;
    session?: string;
    readonly resources: string[];
    readonly settings: { window: Record<string, Data>; panel: Record<string, Data> };
  };
}

/** Emacs's own options whose operand must not be taken for one of ours. */
const EMACS_TAKES_OPERAND =
  /^(-[flLusT]|--?(eval|execute|funcall|load|insert|file|find-file|visit|directory|chdir|user|script|init-directory|socket-name))$/;

/** With `ebuttons panel`, flags for these window settings also set the panel's. */
const PANEL_TOO = ["font", "foreground", "background"];

const LONGEST_SESSION = 1000;

const OPTIONS = new Map(
  ALL_OPTIONS.flatMap((option) => option.names.map((name) => [name, option] as const)),
);

/** Emacs users type `--geometry=80x24` as well as `-geometry 80x24`. */
function lookUp(word: string): { option?: Option; name: string; attached?: string } {
  const [, name = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
  return {
    option: OPTIONS.get(name) ?? (/^--\w{2}/.test(name) ? OPTIONS.get(name.slice(1)) : undefined),
    name,
    attached,
  };
}

export function parseCommandLine(words: readonly string[]): Invocation {
  const invocation: Invocation = {
    command: "edit",
    operands: [],
    switches: new Set(),
    flags: { resources: [], settings: { window: {}, panel: {} } },
  };
  const rest = [...words];
  const { operands } = invocation;
  const limited: Option[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const { option, name, attached } = lookUp(word);
    const passesOn = invocation.command === "edit" || invocation.command === "panel";
    if (word === "--") operands.push(...rest.splice(0));
    else if (option !== undefined) {
      if (attached !== undefined && option.operands.length === 0) {
        throw new UsageError(`${name} takes no value`);
      }
      if (attached !== undefined) rest.unshift(attached);
      apply(option, name, rest, invocation);
      if (option.commands) limited.push(option);
    } else if (
      invocation.command === "edit" && operands.length === 0 && Object.hasOwn(COMMANDS, word)
    ) {
      invocation.command = word as Command;
    } else if (passesOn && EMACS_TAKES_OPERAND.test(word)) {
      operands.push(word, ...rest.splice(0, 1));
    } else if (
      invocation.command !== "edit" && /^[-+]./.test(word) && !word.startsWith("--socket-name=")
    ) {
      throw new UsageError(`unknown option ${word}${didYouMean(word, OPTIONS.keys())}`);
    } else {
      operands.push(word);
      // A value may look like an option: `ctl set indent -4`.
      if (invocation.command === "ctl" && operands.length === 1 && word === "set") {
        operands.push(...takeSetOperands(rest));
      }
    }
  }
  const { command, switches, flags: { settings } } = invocation;
  const isListing = switches.has("--list-sessions");
  const misplaced = limited.find(({ names, commands }) =>
    !commands!.includes(command) && !(isListing && names[0] === "--json")
  );
  if (switches.has("--help") || switches.has("--version")) return invocation;
  if (misplaced) {
    throw new UsageError(
      `${misplaced.names[0]} does not go with ${command === "edit" ? "the editor" : command}`,
    );
  }
  checkOperands(invocation);
  invocation.destination = destinationOf(invocation.flags);
  checkSession(invocation);
  for (const key of command === "panel" ? PANEL_TOO : []) {
    if (key in settings.window) settings.panel[key] = settings.window[key];
  }
  if (command === "panel" && settings.window.reverse_video) {
    [settings.panel.foreground, settings.panel.background] = [
      settings.panel.background ?? "white",
      settings.panel.foreground ?? "black",
    ];
  }
  return invocation;
}

function destinationOf({ ssh, via }: Invocation["flags"]): Destination | undefined {
  if (ssh !== undefined && via !== undefined) throw new UsageError("--ssh does not go with --via");
  if (via !== undefined) return { via: commandIn(via) };
  if (ssh === undefined) return undefined;
  // ssh would take a name that starts with a dash for an option.
  if (/^[^-\s]\S*$/.test(ssh)) return { ssh };
  throw new UsageError(`--ssh needs [USER@]HOST, not "${ssh}"`);
}

function checkSession({ destination, operands, switches, flags: { session } }: Invocation): void {
  const isListing = switches.has("--list-sessions");
  if (destination === undefined && (isListing || session !== undefined)) {
    throw new UsageError(`${isListing ? "--list-sessions" : "--session"} needs --ssh or --via`);
  }
  const extra = session === undefined ? operands[0] : "--session";
  if (isListing && extra !== undefined) {
    throw new UsageError(`--list-sessions does not go with ${extra}`);
  }
  if (session === "" || rawBytes(session ?? "").length > LONGEST_SESSION) {
    throw new UsageError(`--session needs a name of 1 to ${LONGEST_SESSION} bytes`);
  }
}

function commandIn(text: string): string[] {
  let words: string[];
  try {
    words = splitWords(text);
  } catch (error) {
    throw new UsageError(`--via cannot split its command into words: ${messageOf(error)}`);
  }
  if (/^[^-]/.test(words[0] ?? "")) return words;
  throw new UsageError(`--via needs a command, such as "docker exec -i box", not "${text}"`);
}

/** The files, and the +LINEs before them, among Emacs's arguments. */
export function visitsAmong(words: readonly string[]): string[] {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const before = words.slice(0, end).filter((word, index) =>
    !word.startsWith("-") && !EMACS_TAKES_OPERAND.test(words[index - 1] ?? "")
  );
  return [...before, ...words.slice(end + 1)];
}

function takeSetOperands(rest: string[]): string[] {
  return rest[0]?.startsWith("-")
    ? []
    : rest.splice(0, rest[1] === "--" && rest.length > 2 ? 1 : 2);
}

function apply(
  option: Option,
  name: string,
  rest: string[],
  { flags, switches }: Invocation,
): void {
  const isTriple = name === "-background" && rest.length >= 3 &&
    rest.slice(0, 3).every((word) => /^\d+$/.test(word));
  const count = isTriple ? 3 : option.operands.length;
  if (rest.length < count) throw new UsageError(`${name} needs ${option.operands.join(" ")}`);
  const operands = rest.splice(0, count);
  const { role, sets = [] } = option;
  if (role === "switch") switches.add(option.names[0]);
  else if (role === "resource") flags.resources.push(operands.join(": "));
  else if (role !== undefined) flags[role] = operands[0];
  sets.forEach((key, index) => {
    const setting = (SETTINGS.window as Record<string, Setting>)[key];
    const value = option.value ??
      coerce(sets.length === 1 ? operands.join(" ") : operands[index], setting);
    // Whether a colour's name exists is for the display to say.
    const validation = new Validation(name, {
      isColorName: (text) => /^[a-z]/i.test(text),
      resolvePath: (path) => path,
    });
    setting.type.read(value, validation.root);
    if (validation.problems.length > 0) {
      throw new UsageError(`${name}: ${validation.problems[0].message}`);
    }
    flags.settings.window[key] = value;
  });
}

function checkOperands({ command, operands }: Invocation): void {
  if (command === "edit") return;
  if (command === "panel") {
    if (operands.length > 0 && !/^(-s|--socket-name)/.test(operands[0])) {
      throw new UsageError(`panel takes no file, but got ${operands[0]}`);
    }
    return;
  }
  const [verb = ""] = operands;
  if (command === "ctl" && !isVerb(verb)) {
    const known = Object.keys(VERBS);
    throw new UsageError(
      `ctl needs one of ${known.join(", ")}${verb && `, not "${verb}"${didYouMean(verb, known)}`}`,
    );
  }
  const wanted: readonly string[] = command === "ctl" && isVerb(verb)
    ? [verb, ...VERBS[verb].operands]
    : COMMANDS[command].operands;
  if (operands.length !== wanted.length) {
    throw new UsageError(`usage: ebuttons ${[command, ...wanted].join(" ")}`);
  }
}
