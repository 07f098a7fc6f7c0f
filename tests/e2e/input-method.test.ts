import { rect } from "../../src/graphics/geometry.ts";
import { assertHealthy, buttons, Editor, field, onDesk, until } from "../support/scenario.ts";

onDesk(
  "unfinished text shows at Emacs's cursor, and in a field, until it is done or its server dies",
  async (desk) => {
    const { robot } = desk;
    // uim serves only the locales of real languages, and none of those need be installed.
    await desk.run(["ln", "-s", "/usr/lib/locale/C.utf8", "en_US.UTF-8"]);
    Object.assign(desk.env, { LOCPATH: desk.home, LANG: "en_US.UTF-8" });
    const method = desk.spawn(["uim-xim", "--engine=elatin"]);
    await until(async () => (await desk.run(["xprop", "-root", "XIM_SERVERS"])).stdout, /=uim/);
    const config = buttons({ label: "Find", kind: "text", command: "ignore" });
    const editor = await Editor.start(desk, { config, env: { XMODIFIERS: "@im=uim" } });
    /** Where the window's one child is on the screen. */
    const unfinished = async () => {
      const args = ["xwininfo", "-children", "-id", String(await editor.window())];
      const found = /\(\) +(\d+)x(\d+)\S+ +\+(\d+)\+(\d+)/.exec((await desk.run(args)).stdout);
      return found && rect(...[3, 4, 1, 2].map((index) => Number(found[index])));
    };
    robot.keys("Return a b C-backslash apostrophe");
    const cell = await editor.cell(2, 2);
    await until(
      async () => ({ ...await unfinished(), width: 8 }),
      rect(cell.x - 4, cell.y - 8, 8, 17),
    );
    await until(async () => new Set(robot.pixels(await unfinished())).size > 2);
    robot.keys("e");
    await editor.text("\nabé");
    await until(unfinished, null);

    const find = await editor.item("Find");
    robot.click({ x: find.x + 40, y: find.y + find.height - 10 });
    robot.keys("apostrophe");
    await until(async () => {
      const { x, y } = await unfinished();
      return x > find.x && x < find.x + 20 && y > find.y && y < find.y + find.height;
    });
    robot.keys("a");
    await field(editor, "Find", "value", "á");

    robot.keys("apostrophe");
    await until(unfinished);
    Deno.kill(method.pid, "SIGKILL");
    await until(unfinished, null);
    robot.keys("z");
    await field(editor, "Find", "value", "áz");
    await assertHealthy(editor);
  },
);
