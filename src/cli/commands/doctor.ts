import { messageOf } from "../../base/errors.ts";
import { findProgram } from "../../base/files.ts";
import { workingFolder } from "../../base/paths.ts";
import type { Config } from "../../config/merge.ts";
import { describeProblem } from "../../config/problem.ts";
import { socketFolder } from "../../ctl/socket-folder.ts";
import { requireProgram } from "../../emacs/launch.ts";
import { protocolOf } from "../../emacs/protocols.ts";
import { judgeTrial, tryEmacsHere } from "../../emacs/trial.ts";
import { runToEnd } from "../../posix/process.ts";
import { userConfigPath } from "../../config/files/load-config.ts";
import { findProjectFile, isCopyOfBuiltIn } from "../../config/files/trust.ts";
import { restartWithSignalsBlocked } from "../../posix/signals.ts";
import { transportTo } from "../../remote/destination.ts";
import { examineHost } from "../../remote/examine-host.ts";
import type { Transport } from "../../remote/transport.ts";
import { Display } from "../../x11/display.ts";
import { libXft } from "../../x11/xft.ts";
import { libX11 } from "../../x11/xlib.ts";
import type { Invocation } from "../parse.ts";
import { examine } from "./examine.ts";

const OLDEST_EMACS = 28;

class Report {
  failures = 0;

  add(mark: "ok" | "warning" | "problem", subject: string, text: string): void {
    if (mark === "problem") this.failures++;
    console.log(
      `${mark.padEnd(8)} ${subject.padEnd(8)} ${text.replaceAll("\n", `\n${" ".repeat(18)}`)}`,
    );
  }

  /** What a test throws says how to mend it. */
  async test<T>(
    subject: string,
    run: () => T | Promise<T>,
    describe?: (found: T) => string,
  ): Promise<T | undefined> {
    try {
      const found = await run();
      if (describe) this.add("ok", subject, describe(found));
      return found;
    } catch (error) {
      this.add("problem", subject, messageOf(error));
    }
  }
}

function emacsVersion(
  { emacs: { command }, keyboard }: Pick<Config, "emacs" | "keyboard">,
): string {
  const path = requireProgram(command[0]);
  if (!protocolOf({ keyboard }).hasLisp) {
    return `${path}, not run, since it may be on another machine`;
  }
  const version = /GNU Emacs (\d+)\S*/.exec(runToEnd([...command, "--version"]).output);
  if (version === null) {
    throw new Error(`${path} does not say that it is GNU Emacs; check command under [emacs]`);
  }
  if (Number(version[1]) >= OLDEST_EMACS) return `${version[0]} at ${path}`;
  throw new Error(
    `${
      version[0]
    } is too old; install ${OLDEST_EMACS} or later, or set protocol = "xterm" under [keyboard]`,
  );
}

async function checkEmacs(report: Report, config: Config): Promise<void> {
  const version = await report.test("emacs", () => emacsVersion(config), (text) => text);
  if (version === undefined || !protocolOf(config).hasLisp) return;
  await report.test("emacs", () => tryEmacsHere(config.emacs.command), (text) => text);
}

async function checkFonts(report: Report, display: Display, config: Config): Promise<void> {
  const { Appearance } = await import("../../app/windows.ts");
  const appearance = await report.test("fonts", () => new Appearance(display, config, true));
  if (appearance === undefined) return;
  const { cell, typeface } = appearance.terminal;
  const warnings = appearance.warnings.map((text) =>
    text.replace("warning: ", "") +
    (text.includes("is not installed") ? "; `fc-list : family` lists those that are" : "")
  );
  if (typeface.glyph(0x69, 0).advance !== typeface.glyph(0x57, 0).advance) {
    warnings.push(
      `"${config.window.font}" is not monospaced; choose one from \`fc-list :spacing=mono family\``,
    );
  }
  for (const warning of warnings) report.add("warning", "fonts", warning);
  if (warnings.length === 0) {
    report.add(
      "ok",
      "fonts",
      `"${config.window.font}" gives cells of ${cell.width}x${cell.height} pixels`,
    );
  }
}

async function checkHost(report: Report, transport: Transport, { remote }: Config): Promise<void> {
  const { host, option: [option] } = transport;
  const found = await report.test(
    option.slice(2),
    () => examineHost(transport, remote),
    () => `reaches ${host}`,
  );
  if (found === undefined) return;
  const { files, version = "", trial = "", remark, failure } = found;
  if (remark) report.add("warning", "host", remark);
  if (files) report.add("ok", "host", `our files go to ${host}:${files}`);
  const major = Number(/^GNU Emacs (\d+)/.exec(version)?.[1]);
  if (major >= OLDEST_EMACS && failure === undefined) {
    report.add("ok", "host", `${version} on ${host}`);
    await report.test("host", () => judgeTrial(trial), (text) => text);
    return;
  }
  const fault = major
    ? `${version} is too old`
    : `${remote.emacs[0]} does not say that it is GNU Emacs`;
  const mend = `install ${OLDEST_EMACS} or later there, or set emacs under [remote]`;
  report.add("problem", "host", `${host}: ${failure ?? `${fault}; ${mend}`}`);
}

export async function doctor(invocation: Invocation): Promise<number> {
  restartWithSignalsBlocked();
  const report = new Report();
  const { flags, destination } = invocation;
  const x11 = await report.test("libX11", () => (libX11.open(), true), () => "loads");
  const xft = await report.test("libXft", () => (libXft.open(), true), () => "loads");
  const display = x11 &&
    await report.test(
      "display",
      () => Display.open(flags.display),
      ({ name, bounds }) => `${name}, ${bounds.width}x${bounds.height} pixels`,
    );
  await report.test("socket", socketFolder, (folder) => folder);
  const found = await report.test("config", () => examine(invocation));
  if (found === undefined) return 1;
  const { config, problems, plugins, buttons } = found;
  if (display && xft) await checkFonts(report, display, config);
  const transport = destination && transportTo(destination, config.remote);
  if (transport) await checkHost(report, transport, config);
  const isOnlyThere = transport !== undefined && !findProgram(config.emacs.command[0]);
  if (isOnlyThere) {
    report.add("ok", "emacs", `there is none here, and ${transport.option[0]} needs none`);
  } else await checkEmacs(report, config);
  if (!isOnlyThere && !findProgram("emacsclient")) {
    report.add(
      "warning",
      "emacs",
      "there is no emacsclient, which --client and panel need; it comes with Emacs",
    );
  }
  const project = findProjectFile(workingFolder());
  const subjectOf = (message: string): string =>
    message.includes("ebuttons trust") ? "trust" : "config";
  for (const problem of problems) {
    report.add(
      problem.severity === "error" ? "problem" : "warning",
      subjectOf(problem.message),
      describeProblem({ ...problem, severity: "error" }),
    );
  }
  const hasNone = (subject: string): boolean =>
    !problems.some(({ message }) => subjectOf(message) === subject);
  if (hasNone("config")) {
    report.add("ok", "config", `${buttons.length} items; your file is ${userConfigPath(flags)}`);
  }
  if (hasNone("trust")) {
    const state = project && isCopyOfBuiltIn(project) ? "is the built-in default" : "is in force";
    report.add("ok", "trust", project ? `${project} ${state}` : "there is no project file here");
  }
  for (const { name, errors } of plugins) {
    if (errors.length === 0) report.add("ok", "plugins", `${name} loads`);
    else {report.add(
        "problem",
        "plugins",
        `${name} has errors (above); mend it, or take it out of \`plugins\``,
      );}
  }
  if (plugins.length === 0) report.add("ok", "plugins", "none are in use");
  return report.failures > 0 ? 1 : 0;
}
