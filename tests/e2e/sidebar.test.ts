import { onHost } from "../support/far.ts";
import {
  assert,
  buttons,
  DEBIAN_PACKAGES,
  field,
  inEditor,
  ROOT,
  until,
} from "../support/scenario.ts";
import { clickRow } from "../support/trees.ts";

const parts = async (editor, id) => (await editor.item(id)).items;
const rows = async (editor, id) => (await parts(editor, id)).map(({ label }) => label);
const problems = async (editor) =>
  (await parts(editor, "problems")).map(({ icon, label, detail }) => `${icon} ${detail} ${label}`);
const marked = async (editor, id) =>
  (await parts(editor, id)).find(({ selected }) => selected)?.label;

inEditor("Files shows the project, marks the present file and follows the disk", {
  files: {
    "p/.git/x": "",
    "p/src/a.txt": "",
    "p/b.txt": "",
    "notes/n.txt": "",
    "notes/d/e.txt": "",
  },
  // Version control and the native compiler would start processes of their own.
  emacsArguments: [
    "-Q",
    "--eval",
    "(setq vc-handled-backends nil native-comp-jit-compilation nil)",
    "p/src/a.txt",
  ],
}, async ({ desk, editor, emacs }) => {
  await until(() => rows(editor, "files"), ["src", "a.txt", "b.txt"]);
  await until(() => marked(editor, "files"), "a.txt");
  desk.write("p/c.txt", "");
  await clickRow(editor, "files", "c.txt");
  await emacs.until("(buffer-name)", "c.txt");
  await until(() => marked(editor, "files"), "c.txt");

  // Outside any project, going into a folder does not make that the top.
  await emacs.eval('(find-file "~/notes/n.txt") t');
  await clickRow(editor, "files", "d");
  await clickRow(editor, "files", "e.txt");
  await until(() => marked(editor, "files"), "e.txt");
  assert.deepEqual(await rows(editor, "files"), ["d", "e.txt", "n.txt"]);

  const programs = "(vconcat (delq nil (mapcar #'process-command (process-list))))";
  assert.deepEqual(await emacs.eval(programs), []);
  const loaded = "(mapcar #'featurep '(project compile flymake imenu ebuttons-problems))";
  assert.deepEqual(await emacs.eval(loaded), [null, null, null, null, null]);
  await editor.expectNoMessage();
});

inEditor("Problems has the last compilation's, and a click goes there", {
  files: {
    "a.c": "1\n2\n3\n",
    log: "a.c:3:1: warning: unused\na.c:1:1: note: here\na.c:2:1: error: no such name\n",
  },
  emacsArguments: ["-Q", "a.c"],
}, async ({ editor, emacs }) => {
  await emacs.eval('(compile "cat log") t');
  const found = ["circle-x a.c:2 no such name", "triangle-alert a.c:3 unused"];
  await until(() => problems(editor), found);
  await field(editor, "problems-heading", "badge", 2);
  await emacs.eval('(grep "grep -nH 1 a.c") t');
  await emacs.until("compilation-in-progress", null);
  await clickRow(editor, "problems", "unused");
  await emacs.until("(list (buffer-name) (line-number-at-pos))", ["a.c", 3]);
  assert.deepEqual(await problems(editor), found);

  await emacs.eval(`(compile "seq -f 'a.c:%g:1: warning: w' 3000; echo a.c:1:1: error: last") t`);
  await field(editor, "problems-heading", "badge", 3001);
  await until(async () => (await problems(editor))[0], "circle-x a.c:1 last");
  await emacs.until("compilation-in-progress", null);
  await emacs.eval('(compile "true") t');
  await until(() => problems(editor), []);
  await editor.expectNoMessage();
});

const CHECKERS = {
  Flymake: `(add-hook 'flymake-diagnostic-functions
              (lambda (report &rest _)
                (funcall report (mapcar (lambda (one)
                                          (flymake-make-diagnostic (current-buffer) (car one) (1+ (car one))
                                                                   (intern (format ":%s" (cadr one))) (nth 2 one)))
                                        (findings))))
              nil t)
            (flymake-mode)`,
  Flycheck: `${DEBIAN_PACKAGES}
             ;; Emacs 31 does not activate Debian's package of it.
             (let ((load-path (append load-path (file-expand-wildcards "/usr/share/emacs/site-lisp/elpa-src/flycheck-*"))))
               (require 'flycheck))
             (flycheck-define-generic-checker 'words "Words." :modes '(text-mode)
               :start (lambda (_ report)
                        (funcall report 'finished
                                 (mapcar (lambda (one) (apply #'flycheck-error-new-at-pos one)) (findings)))))
             (setq flycheck-checker 'words)
             (flycheck-mode)
             (flycheck-buffer)`,
};

for (const [name, start] of Object.entries(CHECKERS)) {
  inEditor(`Problems follows ${name}, and a click goes there from any buffer`, {
    files: { "a.txt": "odd\nfine\nbad\n" },
    emacsArguments: ["-Q", "a.txt"],
  }, async ({ editor, emacs, robot }) => {
    await emacs.eval(`(defun findings ()
        (save-excursion
          (goto-char 1)
          (let (all)
            (while (re-search-forward "\\\\(bad\\\\)\\\\|odd" nil t)
              (push (list (match-beginning 0) (if (match-end 1) 'error 'warning)
                          (concat (match-string 0) " word\\nin detail"))
                    all))
            all)))
      ${start} t`);
    await until(() => problems(editor), [
      "circle-x a.txt:3 bad word",
      "triangle-alert a.txt:1 odd word",
    ]);
    robot.keys("C-k C-k");
    await until(() => problems(editor), ["circle-x a.txt:2 bad word"]);
    await emacs.eval('(switch-to-buffer "other") t');
    await clickRow(editor, "problems", "bad word");
    await emacs.until("(list (buffer-name) (point))", ["a.txt", 6]);
    await emacs.eval("(set-buffer-modified-p nil) (kill-buffer) t");
    await until(() => problems(editor), []);
    await editor.expectNoMessage();
  });
}

onHost("files, problems and the outline are those of a far Emacs", {
  config: 'plugins = ["tags"]',
  files: { "p/.project": "", "p/a.el": "(defun one ())\n(defun two ())\n" },
  words: ["p/a.el"],
}, async ({ editor, emacs, far }) => {
  far.write("p/b.txt", "");
  await until(() => rows(editor, "files"), ["a.el", "b.txt"]);
  await emacs.eval('(compile "echo a.el:2: error: wrong") t');
  await clickRow(editor, "problems", "wrong");
  await until(() => marked(editor, "tags"), "two");
});

const read = (path) => Deno.readTextFileSync(`${ROOT}/${path}`);

inEditor("with three plugins, in a project like this one, all is in view at the default size", {
  config: 'plugins = ["tags", "git", "tasks"]',
  files: {
    "p/deno.json": read("deno.json"),
    "p/elisp/ebuttons-state.el": read("elisp/ebuttons-state.el"),
    ...Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`p/${n}.txt`, ""])),
  },
}, async ({ desk, editor, emacs }) => {
  await desk.run(["git", "init", "p"]);
  await emacs.eval(`(find-file "~/p/elisp/ebuttons-state.el")
    (compile "seq -f 'deno.json:%g: error: e' 30") t`);
  for (const id of ["files", "problems", "tags", "git-changes"]) {
    await until(async () => (await rows(editor, id)).length >= 3);
  }
  await editor.item("task:deno task test");
  const all = await editor.list();
  assert.deepEqual(all.filter(({ inView }) => !inView).map(({ id }) => id), []);
  assert.ok(!all.some(({ id }) => id === "ebuttons-more"));
});

inEditor("what only shows is not evaluated while it is folded or the panel is hidden", {
  config: buttons(
    { kind: "separator", label: "Group" },
    { id: "size", kind: "label", value: "(setq seen (buffer-size))" },
    { label: "Erase", command: "(erase-buffer)", enabled: "(setq asked (buffer-size))" },
  ),
}, async ({ editor, emacs, robot }) => {
  let size = 0;
  for (const toggle of [["press", "Group"], ["toggle"]]) {
    await editor.ctl(...toggle);
    await editor.painted();
    robot.keys("a");
    await emacs.until("asked", size + 1);
    assert.equal(await emacs.eval("seen"), size++);
    await editor.ctl(...toggle);
    await field(editor, "size", "value", size);
  }
});
