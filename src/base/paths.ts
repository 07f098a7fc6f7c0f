// node:path would do, but loading Deno's Node layer slows every start.

export function home(): string {
  return Deno.env.get("HOME") || "/";
}

/** An XDG base folder. The specification says to ignore a relative value. */
function xdg(variable: string, fallback: string): string {
  const value = Deno.env.get(variable);
  return value?.startsWith("/") ? value : `${home()}/${fallback}`;
}

export const configHome = (): string => xdg("XDG_CONFIG_HOME", ".config");
export const cacheHome = (): string => xdg("XDG_CACHE_HOME", ".cache");
export const stateHome = (): string => xdg("XDG_STATE_HOME", ".local/state");
export const dataHome = (): string => xdg("XDG_DATA_HOME", ".local/share");

export function dirname(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

export function basename(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function join(folder: string, name: string): string {
  return `${folder === "/" ? "" : folder}/${name}`;
}

/** An absolute path without `.`, `..` or `~`, taking a relative one from `folder`. */
export function resolve(folder: string, path: string): string {
  const expanded = path.replace(/^~(?=\/|$)/, home);
  const parts: string[] = [];
  for (const part of (expanded.startsWith("/") ? expanded : `${folder}/${expanded}`).split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return `/${parts.join("/")}`;
}

export function workingFolder(): string {
  try {
    return Deno.cwd();
  } catch (error) {
    // Either it has been deleted, or Deno cannot spell its name because that is not UTF-8.
    return error instanceof Deno.errors.NotFound ? home() : "/proc/self/cwd";
  }
}

export function fileUrl(path: string): string {
  return `file://${path.split("/").map(encodeURIComponent).join("/")}`;
}
