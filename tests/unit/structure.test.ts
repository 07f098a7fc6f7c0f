import { dirname, resolve } from "../../src/base/paths.ts";
import { assert } from "../support/fakes.ts";

/** The folders of a window. Each may import from those before it. */
const ROOMS = "common panel view input menus editor".split(" ").map((name) => `window/${name}`);
/** Each folder of src, and those that it may import from. */
const MAY_IMPORT = {
  base: "",
  graphics: "base",
  input: "base graphics",
  config: "base graphics input",
  terminal: "base graphics input",
  panel: "base graphics input config",
  posix: "base",
  x11: "base graphics input posix",
  "config/files": "base config posix x11",
  emacs: "base input config posix",
  ...Object.fromEntries(ROOMS.map((room, index) => [
    room,
    `base graphics input config config/files terminal panel posix x11 emacs ${
      ROOMS.slice(0, index).join(" ")
    }`,
  ])),
  ctl: "base config panel posix emacs window/common",
  plugins: "base config config/files emacs panel posix",
  remote: "base input config posix emacs",
  app: "base graphics config config/files panel posix x11 ctl emacs plugins remote " +
    "window/common window/panel window/editor",
  cli: "base config config/files ctl emacs plugins posix x11 app remote",
};
const PURE = ["graphics", "input", "config", "terminal", "panel"];

const SRC = resolve(Deno.cwd(), "src");
const filesIn = (folder) =>
  [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(`${folder}/${name}`) : [`${folder}/${name}`]
  );
const files = new Map(
  filesIn(SRC).filter((path) => path.endsWith(".ts")).map((
    path,
  ) => [path, Deno.readTextFileSync(path)]),
);
const folderOf = (path) =>
  Object.keys(MAY_IMPORT).findLast((name) => path.startsWith(`${SRC}/${name}/`));
const importsOf = (path) =>
  [...files.get(path).matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g)].map(([, name]) =>
    resolve(dirname(path), name)
  );
const those = (test) =>
  [...files].filter(([path, text]) => test(folderOf(path), text, path)).map(([path]) => path);

Deno.test("every file is in one of the known folders", () => {
  assert.deepEqual(those((folder) => folder === undefined), []);
});

Deno.test("imports go one way between folders", () => {
  const isAllowed = (from, to) => from === to || MAY_IMPORT[from].split(" ").includes(to);
  assert.deepEqual(
    those((folder, _, path) =>
      !importsOf(path).every((other) => isAllowed(folder, folderOf(other)))
    ),
    [],
  );
});

Deno.test("no file imports itself, however indirectly", () => {
  const finished = new Set();
  const visit = (path, trail) => {
    assert.ok(!trail.includes(path), [...trail, path].join("\n"));
    if (!finished.has(path)) importsOf(path).forEach((next) => visit(next, [...trail, path]));
    finished.add(path);
  };
  for (const path of files.keys()) visit(path, []);
});

Deno.test("FFI stays in the x11 and posix folders", () => {
  const usesFfi = (text) =>
    /Deno\.(dlopen|Unsafe|Pointer)|\b(xlib|xft|libc)\.[a-zA-Z]+\(|\.handle\b(?!\()/.test(text);
  assert.deepEqual(
    those((folder, text) => !["x11", "posix"].includes(folder) && usesFfi(text)),
    [],
  );
});

Deno.test("the pure folders touch nothing outside themselves", () => {
  assert.deepEqual(
    those((folder, text) =>
      PURE.includes(folder) &&
      /\bDeno\.|console\.|performance\.|base\/(files|paths|assets)/.test(text)
    ),
    [],
  );
});

Deno.test("listeners come in constructors, so there is no callback slot to patch later", () => {
  const assigned = /\.on[A-Z]\w* (\?\?|\|\|)?= /;
  const publicSlot = /^ {2}\w+[?!]?(: \(+[^\n]*\) => [^\n]*| = \([^\n]*\) => [^\n]*);$/m;
  const classesOf = (text) => text.match(/^(export )?(abstract )?class [^]*?^}/gm) ?? [];
  assert.deepEqual(
    those((_, text) => assigned.test(text) || classesOf(text).some((one) => publicSlot.test(one))),
    [],
  );
});

Deno.test("the code that shows menus knows nothing of items, Emacs or plugins", () => {
  const shows = /\/(panel\/menu-(tree|level|stack)|window\/common\/menus)\.ts$/;
  const isForeign = (path) =>
    /\/(config\/(?!ids)|emacs\/|plugins\/|panel\/model)/.test(path.slice(SRC.length));
  assert.deepEqual(those((_, __, path) => shows.test(path) && importsOf(path).some(isForeign)), []);
});

Deno.test("each package is known to one file only", () => {
  for (
    const name of ["@xterm/headless", "bidi-js", "smol-toml", "toml-eslint-parser", "lucide-static"]
  ) {
    assert.equal(those((_, text) => text.includes(`from "${name}`)).length, 1, name);
  }
});
