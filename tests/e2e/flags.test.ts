import { Instance } from "../../rig/session.ts";
import {
  assert,
  BINARY,
  Editor,
  inEditor,
  labels,
  onDesk,
  says,
  until,
  windowManager,
} from "../support/scenario.ts";

const PLACEMENTS = [
  [["-Ws", "600", "400", "-Wp", "10", "20"], { x: 10, y: 20, width: 600, height: 400 }],
  [["-WG", "500x190+5+6", "-Ws", "600", "400", "-Wp", "10", "20"], {
    x: 5,
    y: 6,
    width: 500,
    height: 190,
  }],
  [["-geometry", "500x300-0-10"], { x: 780, y: 590, width: 500, height: 300 }],
];

for (const [flags, bounds] of PLACEMENTS) {
  inEditor(
    `${flags.join(" ")} places the window`,
    { flags },
    async ({ editor }) => assert.deepEqual(await editor.bounds(), bounds),
  );
}

inEditor("-geometry counts cells when the height is under 200, and beats the file", {
  flags: ["-geometry", "80x24"],
  config: 'window.pixel_geometry = "900x700+7+8"',
}, async ({ editor, emacs }) => {
  await emacs.until("(list (frame-width) (frame-total-lines))", [80, 24]);
  assert.equal((await editor.bounds()).x, 7);
});

inEditor("-rv, -Wb, -Wl, -WL and -name take effect", {
  flags: [
    "-rv",
    "-Wf",
    "0",
    "0",
    "64",
    "-Wl",
    "Mine",
    "-WL",
    "Small",
    "-name",
    "edit",
    "-depth",
    "8",
  ],
}, async ({ editor, emacs, robot }) => {
  const spot = await editor.cell(50, 20);
  await until(() => robot.pixel(spot), 0x000040);
  assert.equal(await emacs.eval("(frame-parameter nil 'background-mode)"), "dark");
  assert.match(
    await editor.properties("WM_NAME", "WM_ICON_NAME", "WM_CLASS"),
    /"Mine"\n.*"Small"\n.*"edit", "ebuttons"/,
  );
});

onDesk("-Wi starts iconified, and -WI reads an icon", async (desk) => {
  desk.write(
    "dot.xbm",
    "#define d_width 8\n#define d_height 2\nstatic char d_bits[] = { 0x01, 0x80 };",
  );
  await windowManager(desk, "openbox");
  const editor = Editor.spawn(desk, { flags: ["-Wi", "-WI", "dot.xbm"] });
  await until(() => editor.properties("WM_STATE", "_NET_WM_ICON"), /Iconic[^]*Icon \(8 x 2\)/);
});

inEditor("an unknown font or a bad icon warns and falls back", {
  flags: ["-fn", "galant-24", "-WI", "missing.icon"],
}, async ({ editor }) => {
  await says(
    editor,
    /the font "galant-24" is not installed; using .*Mono[^]*missing.icon: cannot use it/,
  );
  assert.match(editor.program.stderr, /galant-24/);
});

for (
  const [font, cell] of [["9x15", "9 by 15"], [
    "-misc-fixed-medium-r-normal--10-100-75-75-c-60-iso8859-1",
    "6 by 10",
  ], ["-*-dejavu sans mono-medium-r-*-*-13-*-*-*-*-*-*-*", "8 by 17"]]
) {
  inEditor(
    `the font ${font} gives cells of ${cell}`,
    { flags: ["-fn", font] },
    async ({ editor, robot }) => {
      assert.match(await editor.properties("WM_NORMAL_HINTS"), new RegExp(`increment: ${cell}`));
      await until(() => new Set(robot.pixels({ x: 150, y: 4, width: 100, height: 8 })).size > 1);
      assert.equal(await editor.ctl("messages"), "");
    },
  );
}

onDesk(
  "resources come from the server, ~/.Xdefaults, -xrm and -name, the later winning",
  async (desk) => {
    desk.write(
      ".Xdefaults",
      "mine.label10: Ten\nmine.command10: (ten)\nmine.label2: File\nmine.command2: (two)\nebuttons.label3: Other\nebuttons.command3: (x)\n",
    );
    await desk.run(["xrdb", "-nocpp", "-merge"], {
      input:
        "mine.label2: Server\nmine*Box.orientation: horizontal\nmine*Box.hSpace: 11\nmine*background: navy\nmine.geometry: -0+0\n",
    });
    const panel = new Instance(
      desk,
      desk.spawn([
        BINARY,
        "panel",
        "--stdio",
        "-name",
        "mine",
        "-xrm",
        "Ebuttons*Quit.label: Flag",
      ]),
    );
    await until(() => labels(panel), ["Server", "Ten", "Flag"]);
    const [[first, second], { x, width }] = [await panel.list(), await panel.bounds()];
    assert.deepEqual([second.x - first.x - first.width, second.y, x + width], [11, first.y, 1280]);
    await until(() => desk.robot.pixel({ x: first.x + first.width + 5, y: first.y }), 0x000080);
  },
);

onDesk("Xft.dpi scales the panel", async (desk) => {
  const heightAt = async (dpi) =>
    (await new Instance(desk, desk.spawn([BINARY, "panel", "--stdio", "-xrm", `Xft.dpi: ${dpi}`]))
      .item("Quit")).height;
  assert.ok(Math.abs(await heightAt(192) / await heightAt(96) - 2) < 0.15);
});
