// The targets of a Makefile, found by reading it. Asking `make` would run what the file says.

const MOST_INCLUDES = 40;
const LONGEST_VALUE = 4000;

const MODIFIERS = /^((export|override|private)\s+)+/;
const DIRECTIVE = /^(ifn?eq|ifn?def|else|endif|vpath|undefine|unexport|export|-?load)(\s|\(|$)/;
const INCLUDE = /^[-s]?include\s+(?![:=]|[?+!]=)(.*)/;
const ASSIGNMENT = /^([^:=]*?)\s*(:{1,3}|[?+!])?=\s*(.*)/;
const RULE = /^((?:\\:|[^:=;])+?)\s*&?(?<!\\)::?(.*)/;
const REFERENCE = /\$(\([^()]*\)|\{[^{}]*\}|[^({])/g;
/** This leaves out patterns, special targets, and anything that `make` would take for an option. */
const PLAIN_TARGET = /^[\p{L}\p{N}_][\p{L}\p{N}_.\/:+@-]*$/u;
/** Files that compilers write. Their rules are for objects and headers, and are not tasks. */
const DEPENDENCIES = /\.(d|dep|Po|Plo)$/;
/** Stands for what only `make` could work out. */
const UNKNOWN = "\0";

/** Yields the name and the text of each file that the patterns match. */
export type ReadFiles = (patterns: string[]) => Promise<[name: string, text: string][]>;

/** Conditions are not evaluated, so the targets of both branches are listed. */
export async function makeTargets(text: string, read: ReadFiles): Promise<string[]> {
  const targets = new Set<string>();
  const variables = new Map([["CURDIR", "."]]);
  const included = new Set<string>();
  let includes = 0;

  async function scan(makefile: string): Promise<void> {
    let isInRule = false;
    for (const whole of withoutDefinitions(linesOf(makefile))) {
      const isIndented = whole.startsWith("\t");
      const line = whole.replace(/(?<!\\)#.*/, "").trim().replace(MODIFIERS, "export ");
      if ((isIndented && isInRule) || line === "") continue;
      const expanded = expand(line, variables);
      const assignment = ASSIGNMENT.exec(line.replace(MODIFIERS, ""));
      const include = INCLUDE.exec(expanded);
      if (assignment) assign(assignment, variables);
      else if (DIRECTIVE.test(line.replace(/^\S+\s*:/, ""))) continue;
      else if (include) await follow(include[1]);
      const rule = assignment || include || isIndented ? null : RULE.exec(expand(line));
      isInRule = rule !== null;
      // With an assignment in place of prerequisites, it only sets a variable for the target.
      if (rule === null || /^[^;]*=/.test(rule[2])) continue;
      for (const name of rule[1].replaceAll("\\:", ":").split(/\s+/)) {
        if (PLAIN_TARGET.test(name)) targets.add(name);
      }
    }
  }

  async function follow(names: string): Promise<void> {
    const patterns = names.split(/\s+/)
      .filter((name) => name !== "" && !name.includes(UNKNOWN) && !DEPENDENCIES.test(name));
    if (patterns.length === 0 || ++includes > MOST_INCLUDES) return;
    for (const [name, makefile] of await read(patterns)) {
      if (included.has(name)) continue;
      included.add(name);
      await scan(makefile);
    }
  }

  await scan(text);
  return [...targets];
}

/** Overlong lines are lists of files, and would be slow to take apart. */
function linesOf(text: string): string[] {
  return text.replace(/\\\r?\n/g, " ").split(/\r?\n/).map((line) => line.slice(0, LONGEST_VALUE));
}

function withoutDefinitions(lines: string[]): string[] {
  let depth = 0;
  return lines.filter((line) => {
    const words = line.startsWith("\t") ? "" : line.trim().replace(MODIFIERS, "");
    if (/^define\s+[^\s:=]/.test(words)) depth++;
    else if (depth > 0 && /^endef(\s|#|$)/.test(words)) depth--;
    else return depth === 0;
    return false;
  });
}

function assign([, name, how, value]: RegExpExecArray, variables: Map<string, string>): void {
  const before = variables.get(name);
  if (how === "?" && before !== undefined) return;
  const now = how === "!" ? UNKNOWN : how?.startsWith(":") ? expand(value, variables) : value;
  variables.set(name, how === "+" && before ? `${before} ${now}`.slice(0, LONGEST_VALUE) : now);
}

/** Knows plain variables and `wildcard`, whose patterns are matched when the files are read. */
function expand(text: string, variables = new Map<string, string>()): string {
  let result = text;
  for (let depth = 0; depth < 10 && result.includes("$"); depth++) {
    result = result.replace(REFERENCE, (_, reference: string) => {
      const name = reference.length === 1 ? reference : reference.slice(1, -1);
      const pattern = variables.size > 0 ? /^wildcard\s+(.*)/.exec(name)?.[1] : undefined;
      return pattern ?? variables.get(name) ?? UNKNOWN;
    }).slice(0, LONGEST_VALUE);
  }
  return result.replace(/\$.*/, UNKNOWN);
}
