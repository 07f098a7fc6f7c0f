import { assert, atHome, Editor, onDesk, ROOT, until } from "../support/scenario.ts";

async function succeeds(desk, command, options = {}) {
  const program = desk.spawn(command, options);
  await program.endInput();
  // Building takes longer than one wait allows.
  await program.ended;
  assert.equal(program.status, 0, program.stderr);
  return program.stdout;
}

/** The tools keep the real home folder, where npm's settings and Deno's packages are. */
const building = (desk) => ({
  env: {
    ...Deno.env.toObject(),
    XDG_CACHE_HOME: Deno.env.get("XDG_CACHE_HOME") ?? null,
    TMPDIR: desk.env.TMPDIR,
  },
});
const filesUnder = async (desk, folder) =>
  (await desk.run(["find", folder, "-type", "f", "-printf", "%P\n"])).stdout.split("\n").filter(
    Boolean,
  );

async function doesItsMainJob(desk, binary) {
  desk.write(
    ".config/ebuttons/p.ts",
    `export default (eb) => eb.button({ label: "Hi", onPress: () => eb.emacs.call("insert", "hi") });`,
  );
  const env = { XDG_CACHE_HOME: null, PATH: "/usr/bin:/bin" };
  const editor = await Editor.start(desk, {
    binary,
    env,
    config: 'plugins = ["cua", "./p.ts"]',
    emacsArguments: ["-Q", "f.txt"],
  });
  await editor.click("Hi");
  await editor.click("Save");
  await until(() => desk.read("f.txt"), "hi\n");
  // Killed just after writing, Emacs would leave the file locked, and the next one would ask.
  await editor.click("Quit");
  assert.deepEqual(await editor.program.finished(), { status: 0, stdout: "", stderr: "" });
  Deno.removeSync(`${desk.home}/f.txt`);
}

onDesk(
  "scripts/install works from a fresh copy, which can then be deleted, and --uninstall undoes it",
  async (desk) => {
    const [copy, prefix] = [`${desk.home}/clone`, `${desk.home}/my prefix`];
    const cloning =
      'mkdir "$0" && git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -T - -cf - | tar -xf - -C "$0"';
    await succeeds(desk, ["sh", "-c", cloning, copy], { ...building(desk), cwd: ROOT });
    await succeeds(desk, [`${copy}/scripts/install`, "--prefix", "my prefix"], building(desk));
    assert.deepEqual(await filesUnder(desk, desk.env.TMPDIR), []);
    Deno.renameSync(copy, `${copy}-away`);
    await doesItsMainJob(desk, `${prefix}/bin/ebuttons`);
    const manual = await desk.run([
      "man",
      "--warnings",
      "-l",
      `${prefix}/share/man/man1/ebuttons.1`,
    ]);
    assert.deepEqual([/-WG/.test(manual.stdout), manual.stderr], [true, ""]);
    assert.match(
      desk.read("my prefix/share/applications/ebuttons.desktop"),
      /^Exec=".*my prefix\/bin\/ebuttons" -- %F$/m,
    );
    const lisp = [
      "emacs",
      "-Q",
      "--batch",
      "-L",
      `${prefix}/share/emacs/site-lisp/ebuttons`,
      "--eval",
      "(princ (and (require 'ebuttons) (commandp 'ebuttons)))",
    ];
    assert.equal(await succeeds(desk, lisp), "t");
    desk.write("my prefix/bin/other", "");
    await succeeds(
      desk,
      [`${copy}-away/scripts/install`, "--uninstall", `--prefix=${prefix}`],
      building(desk),
    );
    assert.deepEqual(await filesUnder(desk, prefix), ["bin/other"]);
  },
);

onDesk("the tarball and the Debian package each give a working program", async (desk) => {
  await succeeds(desk, [Deno.execPath(), "run", "-A", "scripts/tasks/package.ts", desk.home], {
    ...building(desk),
    cwd: ROOT,
  });
  await succeeds(desk, [
    "sh",
    "-c",
    "sha256sum -c *.sha256 && mkdir tar && tar -xzf *.tar.gz -C tar --strip-components=1",
  ]);
  assert.match(
    await succeeds(desk, ["sh", "-c", "dpkg-deb -f *.deb Depends"]),
    /emacs-nox.*libx11-6, libxft2/,
  );
  await succeeds(desk, ["sh", "-c", "apt-get install --simulate --no-install-recommends ./*.deb"]);
  await succeeds(desk, [
    "sh",
    "-c",
    'PATH=$PATH:/usr/sbin:/sbin dpkg --root="$PWD/deb" --log=/dev/null --force-depends,not-root --install *.deb',
  ]);
  for (const name of ["deno", "@xterm/headless", "smol-toml", "lucide-static"]) {
    assert.match(
      desk.read("deb/usr/share/doc/ebuttons/copyright"),
      new RegExp(`^${name} [\\d.]+ \\(.*\\)\n\n[^=]*Copyright`, "m"),
    );
  }
  for (const root of ["tar", "deb/usr"]) {
    await doesItsMainJob(desk, `${desk.home}/${root}/bin/ebuttons`);
  }
});

atHome("each shell takes its completions", async (desk) => {
  for (const shell of ["bash", "zsh", "fish"]) {
    desk.write(shell, (await desk.ebuttons(["completions", shell])).stdout);
  }
  const bash =
    'source ./bash; COMP_WORDS=(ebuttons ctl re); COMP_CWORD=2; _ebuttons; echo "${COMPREPLY[@]}"';
  assert.equal(await succeeds(desk, ["bash", "-c", bash]), "reload\n");
  assert.equal(
    await succeeds(desk, [
      "zsh",
      "-fc",
      "autoload compinit; compinit -uD; source ./zsh; echo $_comps[ebuttons]",
    ]),
    "_ebuttons\n",
  );
  assert.match(
    await succeeds(desk, ["fish", "-c", 'source ./fish; complete -C "ebuttons -geom"']),
    /^-geometry\t/,
  );
  assert.equal((await desk.ebuttons(["completions", "csh"])).status, 2);
});

onDesk("doctor passes a good set-up, and says how to mend a bad one", async (desk) => {
  const good = await desk.ebuttons(["doctor"]);
  assert.deepEqual([good.status, good.stdout.match(/^(?!ok).+/gm)], [0, null]);
  assert.match(good.stdout, /^ok +emacs/m);
  const old = desk.write("emacs", "#!/bin/sh\necho GNU Emacs 26.3\n", 0o755);
  desk.write("ebuttons.toml", "");
  desk.configure(
    `plugins = ["./gone.ts"]\nemacs.command = ["${old}"]\nwindow.font = "DejaVu Serif"`,
  );
  const { status, stdout } = await desk.ebuttons(["doctor"]);
  assert.equal(status, 1);
  for (
    const line of [
      /^warning +fonts .*not monospaced/m,
      /^problem +emacs .*too old; install 28/m,
      /^warning +trust .*ebuttons trust/m,
      /^problem +plugins +gone.ts/m,
    ]
  ) {
    assert.match(stdout, line);
  }
  assert.match(
    (await desk.ebuttons(["doctor"], { env: { DISPLAY: null } })).stdout,
    /^problem +display .*XWayland/m,
  );
});
