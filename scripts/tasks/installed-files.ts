import { namesIn, writeWhole } from "../../src/base/files.ts";
import { completions } from "../../src/cli/completions.ts";
import { logoSvg } from "../../src/graphics/logo.ts";
import { manualPage } from "./manual-page.ts";
import { ROOT } from "./shell.ts";

const BUNDLED = [
  "@xterm/headless",
  "bidi-js",
  "smol-toml",
  "toml-eslint-parser",
  "eslint-visitor-keys",
  "lucide-static",
];

/** Folders that hold only our files, so uninstalling removes them whole. */
export const OWN_FOLDERS = ["share/doc/ebuttons", "share/emacs/site-lisp/ebuttons"];

const read = (path: string): Uint8Array => Deno.readFileSync(`${ROOT}/${path}`);

/** A package's licence file; xterm.js ships none, and has its notices and "MIT" in its code. */
function licenceOf(folder: string): string {
  const manifest = JSON.parse(Deno.readTextFileSync(`${folder}/package.json`));
  const file = namesIn(folder).find((name) => /^licen[cs]e/i.test(name));
  const ownTerms = Deno.readTextFileSync(`${ROOT}/LICENSE`);
  const notice = (): string =>
    Deno.readTextFileSync(`${folder}/lib-headless/xterm-headless.mjs`).match(
      /Copyright \(c\) [^\n]*/g,
    )!.join("\n");
  const text = file
    ? Deno.readTextFileSync(`${folder}/${file}`)
    : ownTerms.replace(/Copyright .*/, notice);
  return `${manifest.name} ${manifest.version} (${manifest.license})\n\n${text.trim()}\n`;
}

function licences(): string {
  const store = `${ROOT}/node_modules/.deno`;
  const folderOf = (name: string): string =>
    `${store}/${
      namesIn(store).find((entry) => entry.startsWith(`${name.replace("/", "+")}@`))
    }/node_modules/${name}`;
  const deno = `${ROOT}/.tools/deno-${Deno.version.deno}/node_modules/deno`;
  const runtime = namesIn(deno).length > 0 ? licenceOf(deno) : `deno ${Deno.version.deno} (MIT)\n`;
  const parts = [
    `ebuttons\n\n${Deno.readTextFileSync(`${ROOT}/LICENSE`)}`,
    runtime,
    ...BUNDLED.map(folderOf).map(licenceOf),
  ];
  return parts.join(`\n${"=".repeat(72)}\n`);
}

function desktopEntry(program: string): string {
  const quoted = /^[\w/.-]+$/.test(program)
    ? program
    : `"${program.replace(/["`$\\]/g, "\\$&").replaceAll("\\", "\\\\")}"`;
  return `[Desktop Entry]
Type=Application
Name=ebuttons
GenericName=Text Editor
Comment=Emacs with every key, beside a panel of buttons
Exec=${quoted.replaceAll("%", "%%")} -- %F
Icon=ebuttons
Terminal=false
Categories=Development;TextEditor;
MimeType=text/plain;
StartupNotify=true
StartupWMClass=ebuttons
`;
}

/** Everything that an installation holds, by its path under the prefix. */
export function installedFiles(
  program: string,
  zshFolder = "site-functions",
): Map<string, () => string | Uint8Array> {
  const copies = (from: string, to: string, suffix: RegExp): [string, () => Uint8Array][] =>
    namesIn(`${ROOT}/${from}`).filter((name) => suffix.test(name)).map((
      name,
    ) => [`${to}/${name}`, () => read(`${from}/${name}`)]);
  return new Map<string, () => string | Uint8Array>([
    ["bin/ebuttons", () => read("dist/ebuttons")],
    ["share/man/man1/ebuttons.1", manualPage],
    ["share/applications/ebuttons.desktop", () => desktopEntry(program)],
    ["share/icons/hicolor/scalable/apps/ebuttons.svg", logoSvg],
    ["share/bash-completion/completions/ebuttons", () => `${completions("bash")}\n`],
    [`share/zsh/${zshFolder}/_ebuttons`, () => `${completions("zsh")}\n`],
    ["share/fish/vendor_completions.d/ebuttons.fish", () => `${completions("fish")}\n`],
    ["share/doc/ebuttons/copyright", licences],
    ["share/doc/ebuttons/README.md", () => read("README.md")],
    ...copies("docs", "share/doc/ebuttons/docs", /\.(md|json)$/),
    ...copies("docs/images", "share/doc/ebuttons/docs/images", /\.png$/),
    ...copies("elisp", "share/emacs/site-lisp/ebuttons", /\.el$/),
  ]);
}

export function writeInstallation(prefix: string, files: ReturnType<typeof installedFiles>): void {
  for (const [path, content] of files) {
    writeWhole(`${prefix}/${path}`, content(), path.startsWith("bin/") ? 0o755 : 0o644);
  }
}
