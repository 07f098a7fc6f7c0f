import { findProgram } from "../base/files.ts";
import { inherited } from "./inherited.ts";
import { Child, spawn } from "./process.ts";

/** Has the desktop open an address or an absolute path, in a program that may outlive us. */
export function openOnDesktop(target: string, failed: (reason: string) => void): void {
  const program = findProgram("xdg-open");
  if (program === undefined) return failed("xdg-open is not installed (Debian: xdg-utils)");
  const descriptors = ["/dev/null", "/dev/null", "/dev/null"];
  const pid = spawn([program, target], { environment: inherited().environment, descriptors });
  new Child(pid, ({ status }) => status === 0 || failed(`xdg-open ended with status ${status}`));
}
