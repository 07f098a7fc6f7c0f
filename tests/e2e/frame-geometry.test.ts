import { HEAVY_WORK_MS, within } from "../../rig/wait.ts";
import { agreeOn, managed } from "../support/frames.ts";
import {
  assert,
  Editor,
  inEditor,
  onDesk,
  says,
  until,
  windowManager,
} from "../support/scenario.ts";

const STATE = "(frame-parameter nil 'fullscreen)";
const width = async (editor) => (await editor.bounds()).width;
const withInit = (text) => ({
  files: { ".emacs.d/init.el": text },
  emacsArguments: ["--no-site-file"],
});

managed("Lisp sizes the window, in each of its ways", {}, async ({ editor, emacs }) => {
  const [before, bars] = [
    await width(editor),
    await emacs.eval("(- (frame-total-lines) (frame-height))"),
  ];
  assert.equal(await emacs.eval("(set-frame-size nil 64 18) (frame-width)"), 64);
  await agreeOn(editor, 64, 18 + bars);
  assert.equal(await width(editor), before - 36 * 8);
  await emacs.eval("(set-frame-height nil 20) (set-frame-parameter nil 'width 70)");
  await agreeOn(editor, 70, 20 + bars);
  await emacs.eval("(modify-frame-parameters nil '((width . (text-pixels . 400)) (height . 10)))");
  await agreeOn(editor, 50, 10 + bars);
  // This is how natively compiled code calls a primitive.
  await emacs.eval("(funcall (advice--cd*r (symbol-function 'set-frame-size)) nil 60 15)");
  await until(() => width(editor), before - 40 * 8);
  await agreeOn(editor, 60, 15 + bars);
});

managed("a size that cannot be had leaves the frame as large as its window", {}, async (it) => {
  const { editor, emacs } = it;
  await emacs.eval("(set-frame-size nil 900 500)");
  const size = await emacs.eval("(vector (frame-width) (frame-total-lines))");
  assert.ok(size[0] > 100 && size[0] < 160);
  await agreeOn(editor, ...size);
  await emacs.eval("(toggle-frame-fullscreen)");
  await until(() => width(editor), 1280);
  const full = await emacs.eval("(vector (frame-width) (frame-total-lines))");
  await emacs.eval("(set-frame-size nil 40 10)");
  await agreeOn(editor, ...full);
});

managed("Lisp moves, maximises and full-screens the window, and hears of it", {}, async (it) => {
  const { desk, editor, emacs, robot } = it;
  const before = await width(editor);
  await emacs.eval("(set-frame-position nil 120 60)");
  assert.deepEqual(
    await emacs.eval("(vector (frame-parameter nil 'left) (frame-parameter nil 'top))"),
    [120, 60],
  );
  assert.ok(Math.abs((await editor.bounds()).x - 120) < 5);
  await emacs.eval("(set-frame-parameter nil 'left '(- 10))");
  assert.ok(Math.abs((await editor.bounds()).x + before - 1270) < 5);
  await emacs.eval("(toggle-frame-maximized)");
  assert.match(await editor.properties("_NET_WM_STATE"), /MAXIMIZED_VERT/);
  await emacs.eval("(toggle-frame-fullscreen)");
  await until(async () => (await editor.bounds()).height, 900);
  await emacs.eval("(toggle-frame-fullscreen)");
  await emacs.until(STATE, "maximized");
  await emacs.eval("(toggle-frame-maximized)");
  await until(() => width(editor), before);
  const { x, y } = await editor.bounds();
  robot.click({ x: x + 300, y: y - 10 }, 1, 2);
  await emacs.until(STATE, "maximized");
  await emacs.eval("(iconify-frame)");
  await until(
    async () => (await desk.run(["xprop", "-id", `${await editor.window()}`])).stdout,
    /Iconic/,
  );
});

managed(
  "the init file's frame parameters hold, but for those on the command line",
  {
    ...withInit(`(push '(width . 66) default-frame-alist) (push '(height . 11) initial-frame-alist)
      (push '(left . 200) initial-frame-alist)`),
    flags: ["-height", "22"],
  },
  async ({ editor }) => {
    await agreeOn(editor, 66, 22);
    assert.ok(Math.abs((await editor.bounds()).x - 200) < 5);
  },
);

managed(
  "an init file can maximise",
  withInit("(add-to-list 'default-frame-alist '(fullscreen . maximized))"),
  ({ editor }) => until(() => editor.properties("_NET_WM_STATE"), /MAXIMIZED_HORZ/),
);

/** Starts the editor under a window manager that stands still until the init file has run. */
async function underSlowManager(desk, init) {
  const manager = await windowManager(desk, "openbox");
  Deno.kill(manager.pid, "SIGSTOP");
  const { files, ...options } = withInit(init);
  for (const [path, content] of Object.entries(files)) desk.write(path, content);
  const editor = Editor.spawn(desk, options);
  try {
    await within(HEAVY_WORK_MS, () => editor.emacs.eval("(consp (current-idle-time))"));
  } finally {
    Deno.kill(manager.pid, "SIGCONT");
  }
  return editor;
}

onDesk("the init file's wish outlasts a slow window manager", async (desk) => {
  const editor = await underSlowManager(desk, "(set-frame-parameter nil 'fullscreen 'maximized)");
  await until(() => editor.properties("_NET_WM_STATE"), /MAXIMIZED_HORZ/);
});

onDesk("the init file's wishes add up while a slow window manager waits", async (desk) => {
  const init = "(set-frame-width nil 64) (set-frame-position nil 120 60)";
  const editor = await underSlowManager(desk, init);
  await until(async () => Math.abs((await editor.bounds()).x - 120) < 5);
  await editor.emacs.until("(frame-width)", 64);
});

inEditor(
  "an init file can size the frame and choose its font",
  withInit("(set-face-attribute 'default nil :height 150) (set-frame-size nil 50 12)"),
  async ({ editor, emacs }) => {
    await emacs.until("(vector (frame-width) (frame-height))", [50, 12]);
    await until(async () => await width(editor) > 50 * 12);
  },
);

managed("the zoom keys and the wheel change the text, and not the window", {}, async (it) => {
  const { editor, emacs, robot } = it;
  const before = await editor.bounds();
  robot.keys("C-x C-equal C-equal");
  await emacs.until("(< (frame-width) 78)");
  await emacs.eval('(switch-to-buffer "other") t');
  robot.keys("C-x C-0");
  await emacs.until("(frame-width)", 100);
  robot.keys("C-x C-minus");
  await emacs.until("(> (frame-width) 100)");
  robot.key("Control_L", true);
  robot.click({ x: before.x + 400, y: before.y + 200 }, 4);
  robot.key("Control_L", false);
  await emacs.until("(frame-width)", 100);
  assert.deepEqual(await editor.bounds(), before);
});

managed(
  "the default face and set-frame-font choose the font, and keep the cells",
  {},
  async (it) => {
    const { editor, emacs } = it;
    const before = await width(editor);
    const cellIs = async (pixels) => {
      await until(() => width(editor), before + 100 * (pixels - 8));
      await emacs.until("(frame-width)", 100);
    };
    await emacs.until("(face-attribute 'default :height)", 98);
    await emacs.eval("(set-face-attribute 'default nil :height 125)");
    await cellIs(10);
    await emacs.eval('(set-frame-font "DejaVu Sans Mono-7.5")');
    await cellIs(6);
    await emacs.eval("(custom-set-faces '(default ((t (:height 112))))) (load-theme 'wombat t)");
    await cellIs(9);
    await emacs.eval('(set-face-attribute \'default nil :family "DejaVu Serif")');
    await emacs.until("(face-attribute 'default :family)", "DejaVu Serif");
    await emacs.eval('(set-frame-font "No Such Family")');
    await says(editor, /"No Such Family" is not installed/);
    await emacs.until("(face-attribute 'default :family)", "DejaVu Sans Mono");
  },
);
