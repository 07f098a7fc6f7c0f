// A button for each Makefile target and each task in deno.json or package.json, run by `compile`.
import type { BufferInfo, Ebuttons, ItemHandle } from "ebuttons";

const MOST_BUTTONS = 12;

/** The folder and the words are data; Emacs quotes each word for the shell. */
const RUN = `(let ((default-directory (car value)))
               (compile (mapconcat #'shell-quote-argument (cdr value) " ")))`;

const makeTargets = (text: string): string[] =>
  [...text.matchAll(/^(\w[\w./ -]*?) *::?(?![:=])/gm)].flatMap(([, names]) => names.split(/ +/));

const SOURCES: readonly [file: string, runner: string[], names: (text: string) => string[]][] = [
  ["Makefile", ["make"], makeTargets],
  ["deno.json", ["deno", "task"], (text) => Object.keys(JSON.parse(text).tasks ?? {})],
  ["package.json", ["npm", "run"], (text) => Object.keys(JSON.parse(text).scripts ?? {})],
];

/** The tasks of the nearest folder that has any, each as that folder and then its command. */
async function findTasks(folder: string): Promise<string[][]> {
  const tasks: string[][] = [];
  for (const [file, runner, namesIn] of SOURCES) {
    const names = await Deno.readTextFile(folder + file).then(namesIn).catch(() => []);
    for (const name of new Set(names)) {
      if (!name.startsWith("-")) tasks.push([folder, ...runner, name]);
    }
  }
  const parent = folder.replace(/[^/]+\/?$/, "");
  return tasks.length > 0 || parent === folder ? tasks : findTasks(parent);
}

export default function (eb: Ebuttons): void {
  let shown = "[]";
  let handles: ItemHandle[] = [];

  async function refresh({ directory }: BufferInfo): Promise<void> {
    const tasks = await findTasks(directory?.replace(/\/?$/, "/") ?? "/");
    if (JSON.stringify(tasks) === shown) return;
    shown = JSON.stringify(tasks);
    for (const handle of handles) handle.remove();
    const items = tasks.map((task) => ({
      id: `task:${task.slice(1).join(" ")}`,
      label: task.at(-1),
      icon: "play",
      help: task.slice(1).join(" "),
      onPress: () => eb.emacs.run(RUN, task),
    }));
    const rest = items.splice(MOST_BUTTONS);
    handles = items.length === 0 ? [] : [
      eb.button({ id: "tasks", kind: "separator", label: "Tasks" }),
      ...items.map((item) => eb.button(item)),
      ...rest.length > 0
        ? [
          eb.button({
            id: "more-tasks",
            kind: "menu",
            label: "More",
            icon: "ellipsis",
            items: rest,
          }),
        ]
        : [],
    ];
  }

  eb.on("buffer", refresh);
  eb.on("saved", refresh);
}
