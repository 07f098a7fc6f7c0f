import { TERMINAL_NAMES } from "../../src/emacs/launch.ts";
import { FLASH_OSC } from "../../src/terminal/screen.ts";
import { assert, atHome } from "../support/scenario.ts";

for (const name of Object.values(TERMINAL_NAMES)) {
  atHome(`the binary carries ${name} in the format that every ncurses reads`, async (desk) => {
    const folder = (await desk.ebuttons(["elisp", "--path"])).stdout.replace(/elisp\n/, "terminfo");
    const [low, high] = Deno.readFileSync(`${folder}/${name[0]}/${name}`);
    assert.equal(high << 8 | low, 0o432);
    assert.deepEqual(
      Deno.readFileSync(`${folder}/${{ d: "64", e: "65" }[name[0]]}/${name}`),
      Deno.readFileSync(`${folder}/${name[0]}/${name}`),
    );
    const tput = async (...words) =>
      (await desk.run(["tput", "-T", name, ...words], { env: { TERMINFO: folder } })).stdout;
    assert.equal(await tput("flash"), `\x1b]${FLASH_OSC};\x07`);
    assert.equal(await tput("setf24", String(0x123456)), "\x1b[38;2;18;52;86m");
    assert.equal(await tput("setb24", "9"), "\x1b[48;2;0;0;9m");
  });
}
