// Looks at a repository that may be a stranger's, without running any program that it names.
import type { Ebuttons, ExecResult, Row } from "ebuttons";
import { changeRow } from "./git-changes.ts";

const MOST_CHANGES = 500;

/** Turns off the file monitor and the hooks, which are programs that the repository names. */
const GIT = ["git", "--no-pager", "-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null"];

const ENVIRONMENT = {
  // Otherwise `status` would touch the index, and so wake the watcher again.
  GIT_OPTIONAL_LOCKS: "0",
  // A partial clone would fetch what it lacks, by a command from its configuration.
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "none",
};

/** Folders and files are named as Emacs names them. */
export interface Repository {
  readonly root: string;
  readonly gitFolder: string;
  readonly branch: string;
  readonly changes: Row[];
  /** How many changes there are, also beyond those rows. */
  readonly count: number;
}

/** Options that turn these filters off; undefined if one's name is not safe to put in `-c`. */
function withoutFilters(keys: string[]): string[] | undefined {
  if (!keys.every((key) => /^filter\.[\w.-]+\.\w+$/.test(key))) return undefined;
  return [...new Set(keys.map((key) => key.replace(/\w+$/, "")))].flatMap((filter) =>
    ["clean=", "process=", "required=false"].flatMap((setting) => ["-c", filter + setting])
  );
}

/** Undefined if the folder is not in a repository, or git cannot be run there. */
export async function repositoryAt(
  eb: Ebuttons,
  directory: string,
): Promise<Repository | undefined> {
  const git = (...words: string[]): Promise<ExecResult> =>
    eb.exec([...GIT, ...words], { directory, env: ENVIRONMENT });
  const found = await git("rev-parse", "--show-toplevel", "--absolute-git-dir").catch(() => {});
  if (found?.status !== 0) return undefined;
  const remote = await eb.emacs.call<string | null>("file-remote-p", directory) ?? "";
  const [root, gitFolder] = found.stdout.split("\n").map((folder) => `${remote}${folder}/`);

  // `status` passes files through their filters. Even one of the user's own, such as Git LFS, takes
  // commands from the repository's configuration.
  const filters = await git("config", "-z", "--name-only", "--get-regexp", "^filter\\.");
  const options = withoutFilters(filters.stdout.split("\0").filter(Boolean));
  if (options === undefined || filters.status > 1) {
    return { root, gitFolder, branch: "Not read: it has an odd filter", changes: [], count: 0 };
  }
  // A submodule has a configuration of its own, so its files are not looked at.
  const how = ["--porcelain", "--branch", "--no-renames", "--ignore-submodules=dirty", "-z"];
  const { status, stdout, stderr } = await git(...options, "status", ...how);
  if (status !== 0) throw new Error(stderr.trim());
  const [head, ...entries] = stdout.split("\0").filter(Boolean);
  return {
    root,
    gitFolder,
    branch: head.replace(/^## (No commits yet on )?|\.\.\..*/g, ""),
    changes: entries.slice(0, MOST_CHANGES).map((entry) => changeRow(root, entry)),
    count: entries.length,
  };
}
