// The branch and the changed files of the repository being edited, staging, and a commit form.
import type { BufferInfo, Ebuttons } from "ebuttons";

export default function (eb: Ebuttons): void {
  let current: BufferInfo | undefined;
  let watched: { folder: string; watcher: Deno.FsWatcher } | undefined;
  let refreshes = 0;

  async function git(...args: string[]): Promise<string> {
    // Without this variable, `status` would touch the index and so wake the watcher again.
    const options = {
      args,
      cwd: current?.directory ?? undefined,
      env: { GIT_OPTIONAL_LOCKS: "0" },
    };
    const { success, stdout, stderr } = await new Deno.Command("git", options).output();
    const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trimEnd();
    if (!success) throw new Error(text(stderr) || text(stdout));
    return text(stdout);
  }

  const heading = eb.button({ id: "git", kind: "separator", label: "Git", visible: false });
  const branch = eb.button({ id: "git-branch", kind: "label", icon: "git-branch", visible: false });
  const changes = eb.button({
    id: "git-changes",
    kind: "list",
    items: [],
    lines: 4,
    clicks: 1,
    visible: false,
    command: "(find-file value)",
  });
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

  async function refresh(): Promise<void> {
    const turn = ++refreshes;
    const [root, folder] =
      (await git("rev-parse", "--show-toplevel", "--absolute-git-dir").catch(() => "")).split("\n");
    const visible = root !== "";
    const [head = "", ...entries] = visible
      ? (await git("status", "--porcelain", "--branch", "--no-renames", "-z")).split("\0")
      : [];
    if (turn !== refreshes) return;
    const files = entries.filter(Boolean).map((entry) => ({
      label: `${entry.slice(0, 2).replaceAll(" ", "·")} ${entry.slice(3)}`,
      value: `${root}/${entry.slice(3)}`,
    }));
    heading.update({ visible });
    branch.update({ visible, label: head.replace(/^## (No commits yet on )?|\.\.\..*/g, "") });
    changes.update({ visible, items: files });
    stage.update({ visible, enabled: Boolean(current?.file) });
    commit.update({ visible });
    if (folder !== watched?.folder) watch(folder);
  }

  async function watch(folder: string | undefined): Promise<void> {
    watched?.watcher.close();
    watched = folder === undefined
      ? undefined
      : { folder, watcher: Deno.watchFs([folder, `${folder}/..`], { recursive: false }) };
    let timer: ReturnType<typeof setTimeout> | undefined;
    for await (const { kind } of watched?.watcher ?? []) {
      if (kind === "access") continue;
      clearTimeout(timer);
      timer = setTimeout(refresh, 150);
    }
  }

  async function stageFile(): Promise<void> {
    const file = await eb.emacs.eval<string | null>(
      "(when buffer-file-name (save-buffer) buffer-file-name)",
    );
    if (file !== null) await git("--literal-pathspecs", "add", "--", file);
    await refresh();
  }

  async function commitStaged(): Promise<void> {
    const form = eb.form({
      title: "Commit",
      fields: [
        { name: "message", label: "Message (Shift-Return starts a new line)", lines: 5 },
        { name: "all", kind: "toggle", label: "Stage all tracked changes" },
      ],
      buttons: ["Commit", "Cancel"],
    });
    // The form stays until the commit succeeds, so that a refused message is not lost.
    for (
      let result = await form.run();
      !result.cancelled;
      result = await form.run({ bell: true })
    ) {
      try {
        const { message, all } = result.values;
        eb.message(
          (await git("commit", ...all ? ["--all"] : [], "-m", String(message))).split("\n")[0],
        );
        break;
      } catch (error) {
        await form.markWrong("message", (error as Error).message.split("\n").at(-1));
      }
    }
    form.close();
    await refresh();
  }

  eb.on("buffer", (info) => (current = info, refresh()));
  eb.on("saved", refresh);
  eb.on("focus", ({ focused }) => focused && refresh());
}
