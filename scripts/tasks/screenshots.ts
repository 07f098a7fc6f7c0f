// Takes the manual's pictures from the built binary.

import { Desk, ROOT } from "../../rig/desk.ts";
import { Editor } from "../../rig/session.ts";
import { pause } from "../../rig/wait.ts";
import { middle } from "../../rig/x11/robot.ts";

const CONTROLS = Deno.readTextFileSync(`${ROOT}/docs/panel.md`).match(/(?<=```toml\n)[^`]*/g)!.join(
  "\n",
);
const SOURCE = Deno.readTextFileSync(`${ROOT}/elisp/ebuttons-panel-rows.el`);

/** In the middle of the window, the pointer may be on a mode line, which has a tooltip. */
const AWAY = { x: 1799, y: 1499 };
const PLUGINS = 'plugins = ["tags", "git", "tasks"]';
const SHARP = ["-geometry", "72x40", "-xrm", "Xft.dpi: 192", "-fn", "monospace:size=10"];

interface Shot {
  /** Without one, Emacs looks as it does when it starts. */
  readonly theme?: string;
  readonly flags: readonly string[];
  readonly config?: string;
  /** It shows work on a copy of this project. */
  readonly inProject?: boolean;
  readonly pose?: (editor: Editor) => Promise<void>;
}

/** Changes a copy of this project, and has its Makefile find a mistake in the change. */
async function workInProject(editor: Editor): Promise<void> {
  const { desk, emacs } = editor;
  const copy = `mkdir ebuttons; git -C "$1" archive HEAD | tar -x -C ebuttons; cd ebuttons
    printf 'lisp:\\n\\t@emacs -Q --batch -L elisp -f batch-byte-compile elisp/ebuttons-recent.el\\n' >Makefile
    echo '*.elc' >>.gitignore; git init -b main; git add .
    git -c user.name=A -c user.email=a@example.org commit -m Start
    echo >>README.md; git add README.md; echo >notes.org`;
  await desk.run(["sh", "-c", copy, "sh", ROOT]);
  await emacs.eval(`(set-buffer-modified-p nil) (setq make-backup-files nil)
    (find-file "~/ebuttons/elisp/ebuttons-recent.el")
    (search-forward "(create-lockfiles nil)") (insert "\\n         (count (lenght files))")
    (save-buffer) t`);
  await editor.ctl("press", (await editor.item("lisp")).id);
  await emacs.until("(ebuttons-compilation-state)", "passed");
  await emacs.eval("(delete-other-windows) (setq truncate-lines t) (recenter -10) (message nil)");
  desk.robot.move(AWAY);
  await pause(1500);
}

const SHOTS: Readonly<Record<string, Shot>> = {
  light: { flags: [], config: PLUGINS, inProject: true },
  dark: {
    theme: "wombat",
    flags: [],
    config: PLUGINS,
    inProject: true,
    pose: async (editor) => {
      editor.desk.robot.move(middle((await editor.item("problems")).items![1]));
      await editor.item("tooltip");
    },
  },
  "light-192dpi": { theme: "modus-operandi", flags: SHARP, config: PLUGINS, inProject: true },
  "dark-192dpi": { theme: "modus-vivendi", flags: SHARP, config: PLUGINS, inProject: true },
  plugins: {
    flags: ["-geometry", "70x28"],
    config: 'plugins = ["git", "tags"]',
    pose: async (editor) => {
      editor.desk.robot.click(await editor.item("Save"), 3);
      await editor.click("Plugins…");
      await editor.item("Close");
    },
  },
  "top-light": {
    theme: "modus-operandi",
    flags: ["-geometry", "110x12"],
    config: 'panel.side = "top"',
  },
  "top-dark": { theme: "wombat", flags: ["-geometry", "110x12"], config: 'panel.side = "top"' },
  controls: {
    theme: "modus-operandi",
    flags: ["-geometry", "94x36"],
    config: CONTROLS,
    pose: async (editor) => {
      await editor.click("Header");
      await editor.item("author");
      editor.desk.robot.type("Ada");
    },
  },
  "controls-dark-192dpi": {
    theme: "modus-vivendi",
    flags: ["-geometry", "40x34", "-xrm", "Xft.dpi: 192", "-fn", "monospace:size=10"],
    config: CONTROLS,
  },
};

for (const [name, { theme, flags, config, inProject, pose }] of Object.entries(SHOTS)) {
  await using desk = await Desk.withDisplay("1800x1500");
  desk.write("menus.el", SOURCE);
  const editor = await Editor.start(desk, {
    config,
    flags,
    emacsArguments: ["-Q", "notes.org", "menus.el"],
  });
  desk.robot.move(AWAY);
  if (theme) await editor.emacs.eval(`(load-theme '${theme} t)`);
  await editor.emacs.eval(
    `(switch-to-buffer "menus.el") (delete-other-windows)
    (search-forward "(defun ") (recenter 4) (insert " ") (undo-boundary) (delete-char -1) (message nil)`,
  );
  if (inProject) await workInProject(editor);
  await pause(500);
  await pose?.(editor);
  await pause(500);
  const { width, height } = await editor.bounds();
  Deno.mkdirSync(`${ROOT}/docs/images`, { recursive: true });
  await desk.screenshot(`${ROOT}/docs/images/${name}.png`, { x: 0, y: 0, width, height });
}
