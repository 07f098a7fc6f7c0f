import { fromUtf8 } from "../src/base/bytes.ts";
import { ROOT } from "./desk.ts";

const BUILD = `
  [ -x "$1/dist/ebuttons" ] && exit
  git cat-file -e "$0" 2>/dev/null || git fetch --quiet --unshallow || exit
  rm -rf "$1" && mkdir -p "$1/build" && git archive "$0" | tar -xf - -C "$1" &&
  cp build/deno-*.gz "$1/build" && cd "$1" && "$2" run -A scripts/tasks/build.ts --packed`;

/**
 * The command that runs an earlier release, which is built from git's history. It has a cache of its
 * own, because a launcher removes other builds.
 */
export async function releasedCommand(commit: string): Promise<string[]> {
  const folder = `${ROOT}/build/released/${commit}`;
  const binary = `${folder}/dist/ebuttons`;
  // Several test files may want it at once.
  const args = [`${ROOT}/build/released.lock`, "sh", "-c", BUILD, commit, folder, Deno.execPath()];
  const { success, stderr } = await new Deno.Command("flock", { args, cwd: ROOT }).output();
  if (!success) throw new Error(`cannot build ${commit}: ${fromUtf8(stderr)}`);
  return ["env", `XDG_CACHE_HOME=${folder}/cache`, binary];
}
