import { utf8 } from "../base/bytes.ts";
import { UserError } from "../base/errors.ts";
import { attempt, namesIn, remove } from "../base/files.ts";
import { isListening, listen, LONGEST_SOCKET_PATH } from "../posix/socket.ts";

const LONGEST_NAME = 40;

/** Makes the folder for this user's sockets if need be, and refuses one that others control. */
export function socketFolder(): string {
  const runtime = Deno.env.get("XDG_RUNTIME_DIR") ?? "";
  const isUsable = runtime.startsWith("/") &&
    attempt(() => Deno.statSync(runtime).uid) === Deno.uid() &&
    utf8(`${runtime}/ebuttons/`).length + LONGEST_NAME <= LONGEST_SOCKET_PATH;
  const folder = isUsable ? `${runtime}/ebuttons` : `/tmp/ebuttons-${Deno.uid()}`;
  attempt(() => Deno.mkdirSync(folder, { mode: 0o700 }));
  const info = attempt(() => Deno.lstatSync(folder));
  const fault = info === undefined
    ? "cannot be made"
    : info.isSymlink
    ? "is a symbolic link"
    : !info.isDirectory
    ? "is not a folder"
    : info.uid !== Deno.uid()
    ? "belongs to another user"
    : undefined;
  if (fault !== undefined) {
    throw new UserError(
      `the socket folder ${folder} ${fault}; remove it, or set XDG_RUNTIME_DIR to a folder of your own`,
    );
  }
  if ((info!.mode! & 0o777) !== 0o700) Deno.chmodSync(folder, 0o700);
  return folder;
}

/** `:0`, `:0.1` and `unix:0` are one display. */
function displayPrefix(display: string): string {
  return `${
    display.replace(/^unix:/, ":").replace(/\.\d+$/, "").replace(/[^\w.:]/g, "_").slice(-24)
  }-`;
}

/** The sockets of the instances on the display, or on any. Those left by killed ones are removed. */
export function liveSockets(display: string | undefined): string[] {
  const folder = socketFolder();
  const live = namesIn(folder).filter((name) => name.endsWith(".sock")).filter((name) => {
    const isLive = isListening(`${folder}/${name}`);
    // An instance that is starting is not listening yet, so also check that its process is gone.
    const isOrphan = !isLive &&
      !attempt(() => Deno.statSync(`/proc/${/(\d+)\.sock$/.exec(name)?.[1]}`));
    if (isOrphan) remove(`${folder}/${name}`);
    return isLive;
  });
  return live.filter((name) => !display || name.startsWith(displayPrefix(display))).map((name) =>
    `${folder}/${name}`
  );
}

export function newSocketPath(display: string): string {
  return `${socketFolder()}/${displayPrefix(display)}${Deno.pid}.sock`;
}

/** Listens at the path, for this user alone and until the process ends. Returns the descriptor. */
export function claimSocket(path: string): number {
  if (attempt(() => Deno.lstatSync(path))?.isSocket && !isListening(path)) remove(path);
  const fd = listen(path);
  Deno.chmodSync(path, 0o600);
  addEventListener("unload", () => remove(path));
  return fd;
}
