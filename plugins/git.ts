// The branch and the changed files of the repository being edited, staging, and a commit form.
import type { BufferInfo, Ebuttons } from "ebuttons";
import { type Repository, repositoryAt } from "./lib/git-status.ts";
import { oneAtATime } from "./lib/one-at-a-time.ts";

/** Long, because a commit hook may run the project's tests. */
const TIMEOUT_MS = 30 * 60_000;

/** Shows a text in a buffer, where each FILE:LINE leads to its place. */
const SHOW = `(let ((inhibit-read-only t))
                (with-current-buffer (get-buffer-create "*git output*")
                  (erase-buffer)
                  (insert (cadr value))
                  (require 'ansi-color)
                  (ansi-color-filter-region (point-min) (point-max))
                  (goto-char (point-min))
                  (setq default-directory (car value))
                  (compilation-mode)
                  (display-buffer (current-buffer))))`;

export default function (eb: Ebuttons): void {
  let current: BufferInfo | undefined;
  let repository: Repository | undefined;
  let watched = { folders: "", stops: Promise.resolve<(() => void)[]>([]) };
  /** The message of a commit that was refused, kept while the user mends the cause. */
  let draft = { root: "", message: "", all: false };

  const heading = eb.button({
    id: "git",
    kind: "separator",
    label: "Git",
    layout: "icons",
    visible: false,
  });
  const branch = eb.button({ id: "git-branch", kind: "label", icon: "git-branch", visible: false });
  const stage = eb.button({
    id: "git-stage",
    label: "Stage file",
    icon: "file-plus",
    visible: false,
    onPress: stageFile,
  });
  const commit = eb.button({
    id: "git-commit",
    label: "Commit",
    icon: "git-commit-horizontal",
    visible: false,
    onPress: commitStaged,
  });
  const changes = eb.button({
    id: "git-changes",
    kind: "list",
    items: [],
    lines: 6,
    empty: "No changes",
    clicks: 1,
    visible: false,
    command: "(find-file value)",
  });

  /** Runs git for the user, with the repository's hooks. If it fails, shows all that it said. */
  async function git(directory: string, ...words: string[]): Promise<string | undefined> {
    const { status, stdout, stderr } = await eb.exec(["git", ...words], {
      directory,
      timeout: TIMEOUT_MS,
    }).catch((error) => ({ status: 1, stdout: "", stderr: error.message }));
    if (status === 0) return stdout;
    const said = `${stdout}${stderr}`.trim() || `git ended with status ${status}, and said nothing`;
    eb.emacs.run(SHOW, [directory, `${said}\n`]);
  }

  const refresh = oneAtATime(async () => {
    const directory = current?.directory;
    let found: Repository | undefined;
    try {
      if (directory) found = await repositoryAt(eb, directory);
    } finally {
      if (directory === current?.directory) show(found);
    }
  });

  function show(found: Repository | undefined): void {
    repository = found;
    const visible = found !== undefined;
    heading.update({ visible, badge: found?.count || undefined });
    branch.update({ visible, label: found?.branch ?? "" });
    changes.update({ visible, items: found?.changes ?? [] });
    stage.update({ visible, enabled: Boolean(current?.file) });
    commit.update({ visible });
    watch(found ? [found.root, found.gitFolder] : []);
  }

  /** If Emacs cannot watch the folders, only a visit or a save refreshes the list. */
  function watch(folders: string[]): void {
    if (folders.join() === watched.folders) return;
    watched.stops.then((stops) => stops.forEach((stop) => stop()));
    const stops = folders.map((folder) => eb.watch(folder, refresh).catch(() => () => {}));
    watched = { folders: folders.join(), stops: Promise.all(stops) };
    // Something may have changed before the watch began.
    if (folders.length > 0) watched.stops.then(refresh);
  }

  async function stageFile(): Promise<void> {
    const file = await eb.emacs.eval<[folder: string, name: string] | null>(
      `(when buffer-file-name
         (save-buffer)
         (list (file-name-directory buffer-file-name) (file-name-nondirectory buffer-file-name)))`,
    );
    if (file === null) return;
    await git(file[0], "--literal-pathspecs", "add", "--", file[1]);
    await refresh();
  }

  async function commitStaged(): Promise<void> {
    if (repository === undefined) return;
    const { root } = repository;
    if (draft.root !== root) draft = { root, message: "", all: false };
    const form = eb.form({
      title: "Commit",
      fields: [
        { name: "message", label: "Message", lines: 5, value: draft.message },
        { kind: "label", label: "Shift-Return starts a new line." },
        { name: "all", kind: "toggle", label: "Stage all tracked changes", value: draft.all },
      ],
      buttons: ["Commit", "Cancel"],
    });
    let result = await form.run();
    while (!result.cancelled && String(result.values.message).trim() === "") {
      await form.markWrong("message", "git takes no empty commit message");
      result = await form.run({ bell: true });
    }
    // Close the form first, or it would cover git's output.
    form.close();
    if (result.cancelled) return;
    const { message, all } = result.values;
    draft = { root, message: String(message), all: Boolean(all) };
    const said = await git(root, "commit", ...all ? ["--all"] : [], "-m", draft.message);
    eb.message(said?.split("\n")[0] ?? "nothing was committed; your message is kept for next time");
    if (said !== undefined) draft.root = "";
    await refresh();
  }

  eb.on("buffer", (info) => (current = info, refresh()));
  eb.on("saved", refresh);
  eb.on("focus", ({ focused }) => focused && refresh());
}
