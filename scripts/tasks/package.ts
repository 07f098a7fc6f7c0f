// Makes a tarball, a Debian package and their checksums in dist, or in the folder that is named.

import { remove, writeWhole } from "../../src/base/files.ts";
import { resolve } from "../../src/base/paths.ts";
import { VERSION } from "../../src/base/version.ts";
import { installedFiles, writeInstallation } from "./installed-files.ts";
import { ROOT, run } from "./shell.ts";

const output = resolve(ROOT, Deno.args[0] ?? "dist");
const stage = Deno.makeTempDirSync();
Deno.umask(0o022);
Deno.mkdirSync(output, { recursive: true });

const name = `ebuttons-${VERSION}-linux-${Deno.build.arch}`;
writeInstallation(`${stage}/${name}`, installedFiles("ebuttons"));
run(
  ["tar", "--owner=0", "--group=0", "--sort=name", "-czf", `${output}/${name}.tar.gz`, name],
  stage,
);

const architecture = { x86_64: "amd64", aarch64: "arm64" }[Deno.build.arch];
const deb = `ebuttons_${VERSION}_${architecture}.deb`;
writeInstallation(`${stage}/deb/usr`, installedFiles("ebuttons", "vendor-completions"));
run(["gzip", "-9n", `${stage}/deb/usr/share/man/man1/ebuttons.1`]);
writeWhole(
  `${stage}/deb/DEBIAN/control`,
  `Package: ebuttons
Version: ${VERSION}
Architecture: ${architecture}
Maintainer: The ebuttons authors
Installed-Size: ${parseInt(run(["du", "-sk", `${stage}/deb`]).text)}
Depends: emacs-nox (>= 1:28) | emacs-gtk (>= 1:28) | emacs-lucid (>= 1:28) | emacs-pgtk, bash (>= 4.4), libc6 (>= 2.28), libgcc-s1, libx11-6, libxft2, fontconfig-config
Recommends: libharfbuzz0b, libxrandr2, fonts-dejavu-core, fonts-noto-color-emoji
Section: editors
Priority: optional
Description: Emacs in an X window, beside a panel of buttons
 Runs terminal Emacs in a window that delivers every key, click and paste,
 beside a panel that follows what Emacs is doing.
`,
);
// -z1, because the binary is compressed already.
run([
  "dpkg-deb",
  "--root-owner-group",
  "-Zgzip",
  "-z1",
  "--build",
  `${stage}/deb`,
  `${output}/${deb}`,
]);

for (const file of [`${name}.tar.gz`, deb]) {
  writeWhole(`${output}/${file}.sha256`, run(["sha256sum", file], output).stdout);
  console.log(`${output}/${file}`);
}
remove(stage);
