// Takes the manual's pictures from the built binary.

import { Desk, ROOT } from "../../rig/desk.ts";
import { Editor } from "../../rig/session.ts";
import { pause } from "../../rig/wait.ts";
import { middle } from "../../rig/x11/robot.ts";

const CONTROLS = Deno.readTextFileSync(`${ROOT}/docs/panel.md`).match(/(?<=```toml\n)[^`]*/g)!.join(
  "\n",
);
const SOURCE = Deno.readTextFileSync(`${ROOT}/elisp/ebuttons-panel-rows.el`);

interface Shot {
  /** Without one, Emacs looks as it does when it starts. */
  readonly theme?: string;
  readonly flags: readonly string[];
  readonly config?: string;
  readonly pose?: (editor: Editor) => Promise<void>;
}

async function pointAt(editor: Editor, name: string): Promise<void> {
  editor.desk.robot.move(middle(await editor.item(name)));
}

const SHOTS: Readonly<Record<string, Shot>> = {
  light: {
    flags: ["-geometry", "94x30"],
    pose: async (editor) => {
      await editor.click("Buffers");
      await pointAt(editor, "notes.org");
    },
  },
  dark: {
    theme: "wombat",
    flags: ["-geometry", "94x30"],
    pose: async (editor) => {
      await pointAt(editor, "Search");
      await editor.item("tooltip");
    },
  },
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
    flags: ["-geometry", "156x12"],
    config: 'panel.side = "top"',
  },
  "top-dark": { theme: "wombat", flags: ["-geometry", "156x12"], config: 'panel.side = "top"' },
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

for (const [name, { theme, flags, config, pose }] of Object.entries(SHOTS)) {
  await using desk = await Desk.withDisplay("1600x1400");
  desk.write("menus.el", SOURCE);
  const editor = await Editor.start(desk, {
    config,
    flags,
    emacsArguments: ["-Q", "notes.org", "menus.el"],
  });
  // In the middle of the window, the pointer may be on a mode line, which has a tooltip.
  desk.robot.move({ x: 1599, y: 1399 });
  if (theme) await editor.emacs.eval(`(load-theme '${theme} t)`);
  await editor.emacs.eval(
    `(switch-to-buffer "menus.el") (delete-other-windows)
    (search-forward "(defun ") (recenter 4) (insert " ") (undo-boundary) (delete-char -1) (message nil)`,
  );
  await pause(500);
  await pose?.(editor);
  await pause(500);
  const { width, height } = await editor.bounds();
  Deno.mkdirSync(`${ROOT}/docs/images`, { recursive: true });
  await desk.screenshot(`${ROOT}/docs/images/${name}.png`, { x: 0, y: 0, width, height });
}
