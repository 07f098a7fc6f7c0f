import { Instance } from "../../rig/session.ts";
import { assert, BINARY, buttons, inEditor, onDesk, shows, until } from "../support/scenario.ts";

const xterm = `keyboard.protocol = "xterm"\n${
  buttons(
    { label: "Top", command: "beginning-of-buffer" },
    { kind: "text", lines: 2, label: "Insert", command: "(insert value)" },
  )
}`;

inEditor(
  "the xterm protocol drives an Emacs without our Lisp",
  { config: xterm },
  async ({ editor, emacs, robot }) => {
    assert.equal(await emacs.eval("(featurep 'ebuttons)"), null);
    // Only an Emacs that had its questions answered asks for these keys.
    await emacs.eval(`(xterm-mouse-mode 1) (global-set-key (kbd "C-.") "dot") (redisplay)`);
    robot.keys("a c Left b End C-period");
    await editor.text("abcdot");
    await editor.click("Top");
    await emacs.until("(point)", 1);
    await editor.ctl("set", "Insert", '")\n\x07é');
    await editor.text('")\n\x07éabcdot');
    robot.click(await editor.cell(1, 1));
    await emacs.until("(point)", 2);
  },
);

onDesk("the oemacs protocol sends the bytes of 1992", async (desk) => {
  desk.configure(
    `keyboard.protocol = "oemacs"\nemacs.command = ["sh", "-c", "stty raw -echo; echo ready; exec cat >bytes"]`,
  );
  const instance = new Instance(desk, desk.spawn([BINARY]));
  await shows(instance, /ready/);
  desk.robot.focus(await instance.window());
  desk.robot.keys("a M-x C-S-F4 Up Num_Lock Num_Lock");
  const wanted = "a\xf8\x18*d\x14\x18*hr\xf8turn-numlock-on\r\xf8turn-numlock-off\r";
  await until(() => String.fromCharCode(...Deno.readFileSync(`${desk.home}/bytes`)), wanted);
});

inEditor("under oemacs, old bindings in the init file fire, and clicks and presses work", {
  config: `keyboard.protocol = "oemacs"\n${buttons({ label: "Star", command: '(insert "*")' })}`,
  files: {
    ".emacs": String
      .raw`(global-set-key "\C-x*at" "1") (global-set-key "\C-x*d\C-t" "4") (global-set-key "\C-x*b\364" "2")`,
  },
  emacsArguments: ["--no-site-file"],
}, async ({ desk, editor, emacs, robot }) => {
  robot.keys("F1 C-S-F4 M-F2 space a Left b M-b c");
  await editor.text("142 cba");
  robot.click(await editor.cell(1, 1));
  await emacs.until("(point)", 2);
  await editor.click("Star");
  await editor.text("1*42 cba");
  await desk.run(["setxkbmap", "de"]);
  robot.keys("#47 Num_Lock");
  await editor.text("1*ö42 cba");
  await emacs.until("ebuttons-oemacs-num-lock");
  assert.equal(await emacs.eval(`(getenv "EMACSLOADPATH")`), null);
});
