import { onHost } from "../support/far.ts";
import { FOLDER } from "../support/plugins.ts";
import { assert, field, says, until } from "../support/scenario.ts";

onHost("plugins know that Emacs is far, and work on the files there", {
  config: 'plugins = ["git", "tasks"]',
  files: { "r/a.txt": "a", "r/Makefile": "far:\n\ttouch made\n" },
  words: ["r/a.txt"],
}, async ({ desk, editor, far, emacs }) => {
  await editor.click("far");
  await until(() => far.read("r/made"), "");
  desk.write(
    `${FOLDER}/p.ts`,
    `export default async (eb) => {
      await eb.exec(["git", "init", "-b", "trunk"]);
      const { stdout } = await eb.exec(["head", "-c", "300000", "/dev/zero"]);
      eb.message([await eb.emacs.host() !== null, stdout.length].join(" "));
    };`,
  );
  desk.configure('plugins = ["git", "./p.ts"]');
  await says(editor, /p.ts: true 300000/);
  await emacs.eval(`(find-file "Makefile") t`);
  await field(editor, "git-branch", "label", "trunk");
  far.write("r/new.txt", "");
  await until(async () => JSON.stringify((await editor.item("git-changes")).items), /new.txt/);
  assert.equal(desk.has("r"), false);
});
