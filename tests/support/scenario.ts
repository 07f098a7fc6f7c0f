import { Desk, ROOT } from "../../rig/desk.ts";
import { childrenOf } from "../../rig/processes.ts";
import { Editor } from "../../rig/session.ts";
import { until } from "../../rig/wait.ts";
import { tomlPairs } from "./toml.ts";

export { default as assert } from "node:assert/strict";
export { until };
export { BINARY } from "../../rig/desk.ts";
export { Editor, ROOT };

/** Has malloc fill what it gives out and takes back, so that a C library's misuse of that shows. */
export const SOILED_MEMORY = { MALLOC_PERTURB_: "165" };

/** Lisp that makes Debian's packages available, in any build of Emacs. */
export const DEBIAN_PACKAGES = `(load "${ROOT}/tests/lisp/debian-packages.el" nil t)`;

function test(name, makeDesk, body) {
  Deno.test({
    name,
    sanitizeOps: false,
    sanitizeResources: false,
    async fn() {
      await using desk = await makeDesk();
      await body(desk);
    },
  });
}

/** A test with an empty home folder and no display. */
export const atHome = (name, body) => test(name, () => new Desk(), body);

/** A test with an X server of its own too. */
export const onDesk = (name, body, homeName = undefined) =>
  test(name, () => Desk.withDisplay(undefined, homeName), body);

/** A test with a running editor too. `files` are written to the home folder first. */
export function inEditor(name, { files = {}, ...options }, body) {
  onDesk(name, async (desk) => {
    for (const [path, content] of Object.entries(files)) desk.write(path, content);
    const editor = await Editor.start(desk, options);
    await showingOnFailure(
      editor,
      () => body({ desk, editor, emacs: editor.emacs, robot: desk.robot }),
    );
    await assertHealthy(editor);
  });
}

/** Prints what the window shows, if the body fails. */
export async function showingOnFailure(editor, body) {
  try {
    await body();
  } catch (error) {
    for (const verb of ["messages", "screen"]) {
      const text = await editor.ctl(verb).catch(String);
      console.log(`${verb}:\n${text.replace(/\n+/g, "\n")}`);
    }
    throw error;
  }
}

/** Fails if ebuttons has gone or does not answer, or shows a fault of its own or of our Lisp. */
export async function assertHealthy(instance) {
  const messages = await instance.ctl("messages").catch((error) => {
    throw new Error(`${error.message}\n${instance.program.stderr}`);
  });
  if (/internal error|X error|^Emacs:|^Emacs sent/m.test(messages)) throw new Error(messages);
}

/** The TOML for buttons that are given as objects. */
export function buttons(...tables) {
  return tables.map((table) => `[[button]]\n${tomlPairs(table).join("\n")}\n`).join("\n");
}

export const emacsPid = (editor) => childrenOf(editor.program.pid)[0];

export const shows = (instance, pattern) => until(() => instance.ctl("screen"), pattern);
export const says = (instance, pattern) => until(() => instance.ctl("messages"), pattern);
export const labels = async (instance) =>
  (await instance.list()).filter(({ kind }) => kind !== "menubar").map(({ label }) => label);
export const field = (instance, name, key, wanted) =>
  until(async () => (await instance.item(name))[key], wanted);

/** When the rig sets the focus, X first takes it from the window under the pointer. Waits for both. */
export const knowsOfFocus = (emacs) => emacs.until("(eq (frame-focus-state) t)");

/** Starts a window manager, and waits until it manages. */
export async function windowManager(desk, ...command) {
  const manager = desk.spawn(command);
  await until(
    async () => (await desk.run(["xprop", "-root", "_NET_SUPPORTING_WM_CHECK"])).stdout,
    /window id/,
  );
  if (command[0] === "openbox") await openboxAnswers(desk);
  return manager;
}

/** Openbox announces itself early, and overlooks a window that comes while it is still starting. */
function openboxAnswers(desk) {
  return until(async () => {
    await desk.run(["wmctrl", "-n", "7"]);
    return (await desk.run(["xprop", "-root", "_NET_NUMBER_OF_DESKTOPS"])).stdout;
  }, /= 7$/m);
}

export const clipboard = async (desk, selection = "clipboard", ...more) =>
  (await desk.run(["xclip", "-o", "-selection", selection, ...more])).stdout;

/** Has xclip own a selection, and waits until it does. */
export async function offer(desk, text, selection = "clipboard") {
  await desk.run(["xclip", "-i", "-selection", selection], { input: text });
  await until(async () => await clipboard(desk, selection) === text);
}
