import { assert, buttons, inEditor } from "../support/scenario.ts";

const ZOOM = "(text-scale-increase 2)";
const command = (body) => `(global-set-key [f6] (lambda () (interactive) ${body} (setq done t)))`;

/** Any zoom has reached the window before it answers, and the new size Emacs before the key. */
async function columns({ editor, emacs, robot }) {
  await emacs.until("(bound-and-true-p done)");
  await emacs.eval(
    "(setq done nil) (global-set-key [f7] (lambda () (interactive) (setq done 7))) t",
  );
  await editor.painted();
  robot.keys("F7");
  await emacs.until("done", 7);
  return emacs.eval("(setq done nil) (frame-width)");
}

const NOT_THE_USERS = {
  "a major mode": `(define-derived-mode side-mode nil "Side" ${ZOOM}) ${command("(side-mode)")}`,
  "a minor mode on a key": `(define-minor-mode big-mode "" :lighter "" ${ZOOM} (setq done t))
    (global-set-key [f6] 'big-mode)`,
  "a mode's hook": `(add-hook 'text-mode-hook (lambda () ${ZOOM})) ${command("(text-mode)")}`,
  "a hook that C runs": `(add-hook 'after-change-functions (lambda (&rest _) ${ZOOM}) nil t)
    ${command('(insert "x")')}`,
  "a hook after the command": `(add-hook 'post-command-hook (lambda () (text-scale-set 2)) nil t)
    ${command("")}`,
  "a timer": command(`(run-at-time 0 nil (lambda () ${ZOOM})) (sit-for 0.05)`),
  "the minibuffer's set-up": command(
    `(minibuffer-with-setup-hook (lambda () ${ZOOM} (push 13 unread-command-events)) (read-string ""))`,
  ),
  "a command that opens a sidebar": command(
    `(select-window (display-buffer-in-side-window (get-buffer-create "side") nil))
     (text-scale-decrease 10)`,
  ),
};

inEditor(
  "modes, hooks and timers that scale their buffer leave the window alone",
  {},
  async (it) => {
    for (const [name, lisp] of Object.entries(NOT_THE_USERS)) {
      await it.emacs.eval(`(switch-to-buffer "${name}") ${lisp} t`);
      it.robot.keys("F6");
      assert.equal(await columns(it), 100, name);
      await it.emacs.until(
        `(with-current-buffer (window-buffer) (or text-scale-mode ${
          name.includes("minibuffer") ? "t" : "nil"
        }))`,
      );
    }
  },
);

inEditor("the user's own command, M-x, a menu and a button all zoom the window", {
  config: buttons({ label: "Larger", command: ZOOM }),
}, async ({ editor, emacs, robot }) => {
  await emacs.eval(`(defun larger () ${ZOOM}) ${command("(larger)")} t`);
  const ways = [
    () => robot.keys("F6"),
    () => (robot.keys("M-x"), robot.type("text-scale-increase"), robot.keys("Return")),
    () => editor.click("Larger"),
    async () => {
      await emacs.eval(`(global-set-key [f8] (lambda () (interactive)
        (popup-menu '("Size" ["Grow" (larger)]) (posn-at-point)))) t`);
      robot.keys("F8");
      await editor.click("Grow");
    },
  ];
  for (const zoom of ways) {
    await zoom();
    await emacs.until("(< (frame-width) 95)");
    robot.keys("C-x C-0 C-a");
    await emacs.until("(frame-width)", 100);
  }
});
