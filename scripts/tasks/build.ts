// Makes dist/ebuttons: a launcher followed by an archive of Deno and the program.

import { concat, utf8 } from "../../src/base/bytes.ts";
import { copyFolder, exists, remove, writeWhole } from "../../src/base/files.ts";
import { TERMINAL_NAMES, terminfoFiles } from "../../src/emacs/launch.ts";
import { ROOT, run } from "./shell.ts";

const STAGE = `${ROOT}/build/app`;
const LUCIDE = `${ROOT}/node_modules/lucide-static`;
const OUTPUT = `${ROOT}/dist/ebuttons`;

const V8_FLAGS = `--v8-flags=${[
  // Each saves some megabytes. The middle tier of V8's compilers is enough for what is hot here.
  "--optimize-for-size",
  "--max-semi-space-size=1",
  "--no-turbofan",
  // At the start, Emacs needs the other processor. The collector keeps its threads: without them it
  // relies on Deno's loop, which stands still, and the heap doubles before it has finished.
  "--no-concurrent-recompilation",
]}`;
const DENO_FLAGS = ["--allow-all", "--no-config", "--no-lock", "--quiet", V8_FLAGS];

async function digest(bytes: Uint8Array): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes.slice())).toHex().slice(0, 16);
}

/** Owners, times and order are fixed, so that the same files always give the same bytes. */
function tar(folder: string, ...names: string[]): Uint8Array {
  return run([
    "tar",
    "--sort=name",
    "--mtime=@0",
    "--owner=0",
    "--group=0",
    "--mode=u+w,a+rX",
    "-cf",
    "-",
    ...names,
  ], folder).stdout;
}

async function gzip(bytes: Uint8Array): Promise<Uint8Array> {
  return await new Response(
    new Blob([bytes.slice()]).stream().pipeThrough(new CompressionStream("gzip")),
  ).bytes();
}

function bundle(entry: string, name: string): string {
  run([Deno.execPath(), "bundle", "--minify", "--output", `${STAGE}/${name}`, entry]);
  return `${STAGE}/${name}`;
}

/** One character beyond ASCII makes V8 store the source at twice the size, and read it slowly. */
function inAscii(code: string): string {
  if (/\\[^\0-~]|String\.raw/.test(code)) {
    throw new Error("escapes would change the code's meaning");
  }
  return code.replace(
    /[^\0-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function stage(): void {
  const assets = `${STAGE}/assets`;
  remove(STAGE);
  run([Deno.execPath(), "install", "--frozen"]);
  bundle("main.ts", "main.js");
  bundle("src/plugins/guest/main.ts", "guest.js");
  // See src/base/program.ts.
  const program = Deno.readTextFileSync(bundle("src/cli/main.ts", "program.js"));
  writeWhole(`${STAGE}/program.js`, `(function(){"use strict";${inAscii(program)}\n})`);
  copyFolder(`${ROOT}/elisp`, `${assets}/elisp`);
  copyFolder(`${ROOT}/host`, `${assets}/host`);
  copyFolder(`${ROOT}/plugins`, `${assets}/plugins`);
  writeWhole(`${assets}/run-ssh.sh`, Deno.readFileSync(`${ROOT}/scripts/run-ssh.sh`), 0o755);
  Deno.copyFileSync(`${LUCIDE}/font/lucide.ttf`, `${assets}/lucide.ttf`);
  Deno.copyFileSync(`${LUCIDE}/tags.json`, `${assets}/icon-tags.json`);
  // Where its folder is missing, some versions of tic fall back on ~/.terminfo.
  Deno.mkdirSync(`${assets}/terminfo`);
  run(["tic", "-x", "-o", `${assets}/terminfo`, "src/terminal/ebuttons.terminfo"]);
  for (const name of Object.values(TERMINAL_NAMES)) {
    // tic has written one of these, and another machine's ncurses may want the other.
    const paths = terminfoFiles(name).map((file) => `${assets}/terminfo/${file}`);
    const description = Deno.readFileSync(paths.find(exists)!);
    for (const path of paths) writeWhole(path, description);
  }
}

/** Deno downloads a runtime for this. The result has no launcher, and is not tested. */
function compile(): void {
  const draft = `${ROOT}/build/compiled`;
  const options = [...DENO_FLAGS, "--no-check", "--include", ".", "--output", draft];
  run([Deno.execPath(), "compile", ...options, "main.js"], STAGE);
  writeWhole(OUTPUT, Deno.readFileSync(draft), 0o755);
}

/** Deno as the archive's start, cached. tar's end marker is cut off so that more can follow. */
async function packedDeno(): Promise<Uint8Array> {
  const cached = `${ROOT}/build/deno-${Deno.version.deno}.gz`;
  if (!exists(cached)) {
    const folder = Deno.makeTempDirSync();
    Deno.copyFileSync(Deno.execPath(), `${folder}/deno`);
    const length = 512 + Math.ceil(Deno.statSync(`${folder}/deno`).size / 512) * 512;
    writeWhole(cached, await gzip(tar(folder, "deno").subarray(0, length)));
    remove(folder);
  }
  return Deno.readFileSync(cached);
}

async function pack(id: string): Promise<void> {
  const found = run(["find", ".", "-type", "f", "-size", "+0", "-printf", "%P\n"], STAGE);
  const files = found.text.trim().split("\n").sort();
  const script = Deno.readTextFileSync(`${ROOT}/scripts/launcher.sh`).replace("@ID@", `build-${id}`)
    .replace("@FILES@", files.join(" "))
    .replace("@DENO_FLAGS@", DENO_FLAGS.join(" "));
  // The number is padded to the placeholder's width, so that it does not move what it points at.
  const launcher = script.replace(
    "@OFFSET@",
    String(utf8(script).length + 1).padEnd("@OFFSET@".length),
  );
  writeWhole(
    OUTPUT,
    concat([utf8(launcher), await packedDeno(), await gzip(tar(STAGE, "."))]),
    0o755,
  );
}

const option = Deno.args.join(" ") || "--packed";
if (option !== "--packed" && option !== "--compile") {
  console.error("Usage: scripts/build [--packed | --compile]");
  Deno.exit(2);
}
stage();
// Machines of two kinds may share a home, and so the cache that this names a folder in.
const id = await digest(concat([tar(STAGE, "."), utf8(Deno.version.deno + Deno.build.target)]));
writeWhole(`${STAGE}/assets/id`, id);
if (option === "--compile") compile();
else await pack(id);
console.error(`Built dist/ebuttons (${Math.round(Deno.statSync(OUTPUT).size / 1e6)} MB)`);
