// A button for each Makefile target and each task in deno.json or package.json, run by `compile`.
// The heading says how the last run went.
import type { Ebuttons, ItemHandle } from "ebuttons";
import { makeTargets } from "./lib/makefile.ts";
import { oneAtATime } from "./lib/one-at-a-time.ts";

/** About two rows of the panel, in letters. The gap between two buttons counts as two. */
const ROOM_FOR_BUTTONS = 52;
const MOST_IN_MENU = 200;

/** The folder and the words are data; Emacs quotes each word for the shell. */
const RUN = `(let ((default-directory (car value)))
               (compile (mapconcat #'shell-quote-argument (cdr value) " ")))`;

/** In the order in which `make` looks for them. */
const MAKEFILES = ["GNUmakefile", "makefile", "Makefile"];
const MANIFESTS = [
  { file: "deno.json", key: "tasks", runner: ["deno", "task"] },
  { file: "package.json", key: "scripts", runner: ["npm", "run"] },
];

// The files may be on another machine, so a shell there prints each one's name and text.
const PRINT = String.raw`print() {
  [ -f "$1" ] && [ -r "$1" ] || return 0
  printf '%s\0' "$1"; head -c 300000 <"$1" | tr -d '\000'; printf '\0'
}`;
const PRINT_UPWARDS = `${PRINT}
  folder=$(pwd); folder=\${folder%/}
  while :; do
    for name; do print "$folder/$name"; done
    case $folder in /*) folder=\${folder%/*} ;; *) break ;; esac
  done`;
const PRINT_MATCHES = `${PRINT}
  IFS=; for pattern; do for name in $pattern; do print "$name"; done; done`;

type File = [name: string, text: string];

/** A folder that cannot be read gives no files, rather than an error. */
async function read(
  eb: Ebuttons,
  directory: string,
  script: string,
  names: string[],
): Promise<File[]> {
  const result = await eb.exec(["sh", "-c", script, "sh", ...names], { directory }).catch(() => {});
  const files = result?.stdout.matchAll(/([^\0]*)\0([^\0]*)\0/g) ?? [];
  return Array.from(files, ([, name, text]) => [name, text]);
}

function namesIn(json: string | undefined, key: string): string[] {
  try {
    const table = JSON.parse(json ?? "{}")[key];
    return table?.constructor === Object ? Object.keys(table) : [];
  } catch {
    return [];
  }
}

/** The tasks of the nearest folder that has any, each as that folder and then its command. */
async function findTasks(eb: Ebuttons, directory: string): Promise<string[][]> {
  const names = [...MAKEFILES, ...MANIFESTS.map(({ file }) => file)];
  const files = new Map(await read(eb, directory, PRINT_UPWARDS, names));
  const remote = await eb.emacs.call<string | null>("file-remote-p", directory) ?? "";
  for (const path of new Set([...files.keys()].map((name) => name.replace(/[^/]+$/, "")))) {
    const folder = remote + path;
    const makefile = MAKEFILES.map((name) => files.get(path + name)).find((text) =>
      text !== undefined
    );
    const targets = await makeTargets(
      makefile ?? "",
      (patterns) => read(eb, folder, PRINT_MATCHES, patterns),
    );
    const tasks = targets.map((name) => [folder, "make", name]);
    for (const { file, key, runner } of MANIFESTS) {
      const scripts = namesIn(files.get(path + file), key).filter((name) => !name.startsWith("-"));
      tasks.push(...scripts.map((name) => [folder, ...runner, name]));
    }
    if (tasks.length > 0) return tasks;
  }
  return [];
}

/** Lisp for the colour of the task that ran last. A task's words go into it only as numbers. */
function colorOf(words: string[]): string {
  const vectors = words.map((word) => `[${[...word].map((one) => one.codePointAt(0)).join(" ")}]`);
  return `(ebuttons-compilation-color '(${vectors.join(" ")}))`;
}

export default function (eb: Ebuttons): void {
  let shown = "[]";
  let handles: ItemHandle[] = [];

  let directory: string | null = null;
  const refresh = oneAtATime(async () => {
    const asked = directory;
    const tasks = asked === null ? [] : await findTasks(eb, asked);
    if (asked === directory) show(tasks);
  });

  function show(tasks: string[][]): void {
    if (JSON.stringify(tasks) === shown) return;
    shown = JSON.stringify(tasks);
    for (const handle of handles) handle.remove();
    const items = tasks.map((task) => ({
      id: `task:${task.slice(1).join(" ")}`,
      label: task.at(-1),
      help: task.slice(1).join(" "),
      color: colorOf(task.slice(1)),
      onPress: () => eb.emacs.run(RUN, task),
    }));
    let room = ROOM_FOR_BUTTONS;
    const fitting = items.filter(({ label = "" }) => (room -= label.length + 2) >= 0).length;
    const rest = items.splice(Math.max(1, fitting)).slice(0, MOST_IN_MENU);
    handles = items.length === 0 ? [] : [
      eb.button({
        id: "tasks",
        kind: "separator",
        label: "Tasks",
        layout: "icons",
        badge: "(ebuttons-compilation-state)",
        color: "(ebuttons-compilation-color)",
      }),
      ...items.map((item) => eb.button(item)),
      ...rest.length > 0
        ? [
          eb.button({
            id: "more-tasks",
            kind: "menu",
            label: "Other tasks",
            icon: "ellipsis",
            items: rest,
          }),
        ]
        : [],
    ];
  }

  eb.on("buffer", (info) => (directory = info.directory, refresh()));
  eb.on("saved", refresh);
}
