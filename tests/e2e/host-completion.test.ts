import { assert, atHome, BINARY } from "../support/scenario.ts";

atHome("each shell completes the hosts of ~/.ssh/config", async (desk) => {
  desk.write(
    ".ssh/config",
    `Host alpha "also" *.x !no a? $(false) # comment\n  HostName hidden\nInclude d/*.conf ~/more gone\n`,
  );
  desk.write(".ssh/d/1.conf", "host=beta\r\nInclude config\n");
  desk.write(".ssh/d/2.off", "Host off\n");
  desk.write("more", "\tHOST gamma alpha\n");
  desk.write("bin/ebuttons", `#!/bin/sh\nexec ${BINARY} "$@"\n`, 0o755);
  desk.env.PATH = `${desk.home}/bin:${desk.env.PATH}`;
  for (const shell of ["bash", "zsh", "fish"]) {
    desk.write(shell, (await desk.ebuttons(["completions", shell])).stdout);
  }
  const output = async (...words) => (await desk.run(words)).stdout;
  const bash = (words, current) =>
    output(
      "bash",
      "-c",
      `source ./bash; COMP_WORDS=(ebuttons ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
      _ebuttons ebuttons "${current}"; echo "\${COMPREPLY[@]}"`,
    );
  assert.equal(await bash('--ssh ""', ""), "alpha also beta gamma\n");
  assert.equal(await bash("--ssh =", ""), "alpha also beta gamma\n");
  assert.equal(await bash("--ssh = al", "al"), "alpha also\n");
  assert.equal(await bash("--ssh me @ b", "@b"), "@beta\n");
  assert.equal(await bash("--ssh me@b", "me@b"), "me@beta\n");
  assert.equal(await bash("--ssh beta al", "al"), "\n");
  const fish = (line) => output("fish", "-c", `source ./fish; complete -C "${line}" | cut -f1`);
  assert.equal(await fish("ebuttons --ssh "), "alpha\nalso\nbeta\ngamma\n");
  assert.equal(await fish("ebuttons --ssh me@g"), "me@gamma\n");
  // zsh completes only on a terminal.
  const zsh = `zmodload zsh/zpty; zpty z zsh -f
    zpty -w z 'autoload compinit; compinit -uD; source ./zsh; ebuttons() { echo "<$2>"; exit }'
    zpty -w z $'ebuttons --ssh me@g\\t'; zpty -r z said '*<me@*>*'; echo $said`;
  assert.match(await output("zsh", "-fc", zsh), /<me@gamma>/);
});
