import { AGENT, Agent, FONT } from "../../rig/session.ts";
import { rect } from "../../src/graphics/geometry.ts";
import { fc } from "../support/fakes.ts";
import { onHost } from "../support/far.ts";
import {
  assert,
  BINARY,
  buttons,
  Editor,
  field,
  inEditor,
  onDesk,
  shows,
  until,
} from "../support/scenario.ts";

const [RED, GREEN] = [0xff0000, 0x00ff00];
const [WIDTH, HEIGHT] = [8, 17];
const lisp = (text) => JSON.stringify(text);
const hasLibrary = (editor, name) =>
  Deno.readTextFileSync(`/proc/${editor.program.pid}/maps`).includes(name);

/** Puts each line between two red cells. Gives the pixels between those, once they are drawn. */
async function pictures(editor, lines, face = "nil") {
  const { emacs, desk: { robot } } = editor;
  const corner = await editor.cell(0, 0);
  const area = rect(corner.x - 4, corner.y - 8, 60 * WIDTH, (lines.length + 3) * HEIGHT);
  await emacs.eval("(erase-buffer) (setq bidi-paragraph-direction 'left-to-right cursor-type nil)");
  await until(() => robot.pixels(area).includes(RED), false);
  await emacs.eval(`(let ((red (propertize "\u200e " 'face '(:background "#ff0000") 'display " ")))
    (dolist (line '(${lines.map(lisp).join(" ")}))
      (insert red (propertize line 'face '${face}) red "\\n"))
    (insert (propertize " " 'face '(:background "#00ff00"))))`);
  const pixels = await until(() => robot.pixels(area).includes(GREEN) && robot.pixels(area));
  const start = pixels.indexOf(RED);
  return lines.map((_, line) => {
    const row = (y) => pixels.slice(start + (line * HEIGHT + y) * area.width).slice(0, area.width);
    const rows = Array.from({ length: HEIGHT }, (_, y) => row(y));
    const end = rows[0].lastIndexOf(RED) + 1;
    const edges = rows.flatMap((row) => [...row.slice(0, WIDTH), ...row.slice(end - WIDTH, end)]);
    assert.ok(edges.every((color) => color === RED), `${lines[line]} prints over its neighbour`);
    const inside = rows.flatMap((row) => row.slice(WIDTH, end - WIDTH));
    return { cells: end / WIDTH - 2, colors: new Set(inside), look: inside.join(), inside };
  });
}

const JOINED = ["👋🏾", "👩‍🚀", "👨‍👩‍👧‍👦", "🇯🇵", "🏴󠁧󠁢󠁳󠁣󠁴󠁿", "\u1100\u1161\u11bc", "か\u3099"];

inEditor("a cluster is one picture in two cells, and one step for point", {}, async (parts) => {
  const { editor, emacs, robot } = parts;
  const drawn = await pictures(editor, [...JOINED, "👋", "👩", "🏴", "강", "が"]);
  assert.deepEqual(drawn.map(({ cells }) => cells), drawn.map(() => 2));
  const [wave, astronaut, , flag, scotland, jamo, kana, ...others] = drawn.map(({ look }) => look);
  assert.equal(new Set([wave, astronaut, flag, scotland, ...others]).size, 9);
  assert.ok(jamo === others[3] && kana === others[4]);
  assert.ok(drawn[3].colors.size > 20, "a flag is a picture, not two letters");
  await emacs.eval(`(erase-buffer) (insert "👩‍🚀👋🏾") (goto-char 1) (redisplay) t`);
  robot.keys("Right x");
  await editor.text("👩‍🚀x👋🏾");
  await until(() => editor.ctl("screen"), /^ *👩‍🚀x👋🏾/mu);
});

inEditor("no mixture of clusters bends a row, wherever it wraps", {}, async (parts) => {
  const { editor, emacs, robot } = parts;
  const pieces = [
    ...JOINED,
    ..."a 日😀\u0301\u200d\ufe0f\u1161\u{1f3fe}\u{1f1ef}שع",
    "ที่",
    "क्षि",
    "❤️",
  ];
  const line = fc.array(fc.constantFrom(...pieces), { minLength: 10, maxLength: 40 });
  await emacs.eval(`(setq cursor-type nil truncate-partial-width-windows nil)
    (with-selected-window (split-window-right 24)
      (switch-to-buffer "probe")
      (setq cursor-type nil)
      (dotimes (_ 60) (insert (propertize " " 'face '(:background "#ff0000")) "\\n"))
      (goto-char 1))`);
  const corner = await editor.cell(0, 0);
  const area = rect(corner.x - 4, corner.y, 40 * WIDTH, 30 * HEIGHT);
  const probes = () => {
    const pixels = robot.pixels(area);
    const row = (at) => pixels.slice(at * HEIGHT * area.width).slice(0, area.width);
    return Array.from({ length: 28 }, (_, at) => row(at + 2).lastIndexOf(RED));
  };
  const straight = await until(() => !probes().includes(-1) && probes());
  for (let seed = 1; seed <= 6; seed++) {
    const text = (await fc.sample(line, { seed, numRuns: 20 })).map((one) => one.join("")).join(
      "\n",
    );
    await emacs.eval(
      `(erase-buffer) (insert ${lisp(text)}) (goto-char 1) (message "round ${seed}")`,
    );
    await until(() => editor.ctl("screen"), new RegExp(`round ${seed}`));
    await until(probes, straight);
  }
});

inEditor("a glyph that is wider than its cell shrinks to fit", {}, async ({ editor }) => {
  for (const { cells, colors } of await pictures(editor, ["➐", "⟹", "①", "🗃️", "❤️", "﷽"])) {
    assert.ok(cells === 1 && colors.size > 2);
  }
});

inEditor("letters join and marks sit, by HarfBuzz once it is needed", {}, async ({ editor }) => {
  await pictures(editor, ["plain -> text, é, Жук and 日本語"]);
  assert.ok(!hasLibrary(editor, "libharfbuzz"));
  const lines = ["ععع", "\ufecb\ufecc\ufeca", "\ufec9\ufec9\ufec9", "कि", "ที", "ที่"];
  const [typed, joined, apart, ki, one, two] = await pictures(editor, lines);
  assert.ok(typed.look === joined.look && typed.look !== apart.look);
  assert.ok(hasLibrary(editor, "libharfbuzz"));
  assert.ok(ki.colors.size > 2);
  const top = ({ inside }) => Math.floor(inside.findIndex((color) => color < 0xc0c0c0) / WIDTH);
  assert.ok(two.cells === 1 && top(two) < top(one), "a tone mark stands on the vowel");
});

onDesk("without HarfBuzz text is still drawn, in its own cells", async (desk) => {
  desk.write("lib/libharfbuzz.so.0", "not a library");
  const env = { LD_LIBRARY_PATH: `${desk.home}/lib` };
  const config = `emacs.command = ["env", "-u", "LD_LIBRARY_PATH", "emacs"]`;
  const editor = await Editor.start(desk, { env, config });
  const drawn = await pictures(editor, ["ععع", "👩‍🚀", "e\u0301", "é"]);
  assert.deepEqual(drawn.map(({ cells }) => cells), [3, 2, 1, 1]);
  assert.ok(drawn.every(({ colors }) => colors.size > 2) && drawn[2].look === drawn[3].look);
});

inEditor("ligatures come only when asked for, and follow each change", {
  flags: ["-fn", "Fira Code:pixelsize=13"],
  config: "",
}, async ({ desk, editor, emacs, robot }) => {
  const area = await editor.bounds();
  const look = async (text) => {
    await until(() => editor.ctl("screen"), new RegExp(`^ *${text} *(\\||$)`, "m"));
    await editor.list();
    return robot.pixels({ ...area, x: area.x + area.width - 820, width: 400, height: 60 }).join();
  };
  await emacs.eval(`(insert "a ===\\n\\n\\n\\n\\n")`);
  const plain = await look("a ===");
  desk.configure("window.ligatures = true");
  const joined = await until(async () => await look("a ===") !== plain && look("a ==="));
  await emacs.eval("(delete-region 5 6)");
  await look("a ==");
  await emacs.eval(`(save-excursion (goto-char 5) (insert "="))`);
  await until(async () => await look("a ===") === joined);
});

inEditor("Powerline's separators fill their cells", {}, async ({ editor }) => {
  const [right, left] = await pictures(editor, ["\ue0b0", "\ue0b2"], '(:foreground "#000000")');
  const column = ({ inside }, x) => inside.filter((_, at) => at % WIDTH === x);
  assert.ok([...column(right, 0), ...column(left, 7)].every((color) => color < 0x909090));
  assert.ok(column(right, 7)[8] < 0x909090 && column(right, 7)[0] === 0xffffff);
});

inEditor("strike-through is drawn, and every colour is exact", {}, async ({ editor }) => {
  const [struck] = await pictures(editor, ["  "], '(:strike-through t :foreground "#000005")');
  assert.deepEqual(struck.colors, new Set([0xffffff, 0x000005]));
  const [named] = await pictures(editor, ["  "], '(:background "Dodger Blue")');
  assert.deepEqual(named.colors, new Set([0x1e90ff]));
});

onDesk("a daemon's window has exact colours and whole clusters beside an xterm", async (desk) => {
  const emacs = new Agent(desk.scratchPath("agent"));
  desk.spawn(["emacs", "-Q", "--fg-daemon", "-l", AGENT], { env: { RIG_AGENT: emacs.path } });
  await emacs.until("(and (bound-and-true-p server-process) t)");
  await emacs.eval(`(with-current-buffer (get-buffer-create "other") (insert "👋🏾"))`);
  desk.spawn(["xterm", "-geometry", "20x5-0-0", "-e", "emacsclient", "-t"]);
  await emacs.until("(length (terminal-list))", 2);
  await emacs.eval(`(setq xterm (car (frame-list)))
    (with-selected-frame xterm (switch-to-buffer "other") (redisplay t))`);
  const editor = new Editor(desk, desk.spawn([BINARY, "--client", "-fn", FONT, "a.txt"]), emacs);
  await shows(editor, /a\.txt/);
  const [wave, blue] = await pictures(editor, ["👋🏾", " "], '(:background "blue")');
  assert.deepEqual([wave.cells, blue.colors], [2, new Set([0x0000ff])]);
  const theirs = await emacs.eval(`(with-selected-frame xterm
    (list (tty-color-translate "blue") (lglyph-char (lgstring-glyph (nth 2 (find-composition 1 nil "👋🏾" t)) 0))))`);
  assert.deepEqual(theirs, [4, "👋".codePointAt(0)]);
});

onHost("a far Emacs has whole clusters and exact colours too", {
  config: "",
}, async ({ editor }) => {
  const [joined, blue] = await pictures(editor, ["👩‍🚀", " "], '(:background "blue")');
  assert.deepEqual([joined.cells, blue.colors], [2, new Set([0x0000ff])]);
});

const HEBREW = buttons(
  { id: "word", label: "אבג", command: "ignore" },
  { id: "forced", label: "\u202dגבא", command: "ignore" },
  { id: "field", label: "F", kind: "text", command: "ignore", initial: "a👩‍🚀" },
);

inEditor("the panel orders its text, and a field moves by whole clusters", {
  config: HEBREW,
}, async ({ editor, robot }) => {
  const look = async (id) => robot.pixels(await editor.item(id)).join();
  await until(async () => await look("word") === await look("forced"));
  const { x, y, width, height } = await editor.item("field");
  robot.click({ x: x + width - 10, y: y + height - 10 });
  robot.keys("Left b Delete");
  await field(editor, "field", "value", "ab");
});
