import { DesktopPeer } from "../../rig/x11/desktop-peer.ts";
import { middle } from "../../rig/x11/robot.ts";
import { intersection, rect } from "../../src/graphics/geometry.ts";
import { framed } from "../../src/graphics/placement.ts";
import {
  assert,
  buttons,
  Editor,
  inEditor,
  labels,
  onDesk,
  says,
  until,
  windowManager,
} from "../support/scenario.ts";

const SCREEN = rect(0, 0, 1280, 900);
/** Side by side, with nothing below the left one. */
const [LOW, HIGH] = [rect(0, 0, 760, 500), rect(760, 0, 520, 900)];
const SCALABLE = ["-fn", "DejaVu Sans Mono:size=10"];
const entries = Array.from({ length: 50 }, (_, n) => ({ label: `Entry ${n}`, command: "ignore" }));
const MENU = buttons({ label: "Many", items: entries });

const isInside = ({ x, y, width, height }, area) => {
  const shared = intersection(rect(x, y, width, height), area);
  return shared.width === width && shared.height === height;
};
const resources = (desk, input) => desk.run(["xrdb", "-nocpp", "-merge"], { input });
const grid = (editor) => editor.emacs.eval("(list (frame-width) (frame-total-lines))");

async function twoMonitors(desk) {
  for (const [name, { x, y, width, height }] of [["screen", LOW], ["none", HIGH]]) {
    const geometry = `${width}/200x${height}/200+${x}+${y}`;
    await desk.run(["xrandr", "--setmonitor", `of-${name}`, geometry, name]);
  }
}

async function outerBounds(editor) {
  const sides = (await editor.properties("_NET_FRAME_EXTENTS")).match(/\d+/g) ?? [0, 0, 0, 0];
  const [left, right, top, bottom] = sides.map(Number);
  return framed(await editor.bounds(), { left, right, top, bottom });
}

/** It is in the area, and is less than a row short of its height. */
const fills = (editor, area) =>
  until(async () => {
    const outer = await outerBounds(editor);
    return isInside(outer, area) && outer.height > area.height - 40 || outer;
  }, true);

async function dockBelow(desk, { x, width, height }, thickness) {
  const strut = [0, 0, 0, SCREEN.height - height + thickness, 0, 0, 0, 0, 0, 0, x, x + width - 1];
  new DesktopPeer(desk.robot.display).dock(rect(x, height - thickness, width, thickness), strut);
  const workArea = async () => {
    // What reaches Openbox while it starts lies in its queue until something else comes.
    await desk.run(["wmctrl", "-s", "0"]);
    return (await desk.run(["xprop", "-root", "_NET_WORKAREA"])).stdout;
  };
  await until(workArea, new RegExp(`, ${height - thickness}\\b`));
  return rect(x, 0, width, height - thickness);
}

for (const geometry of ["100x40", "100x40-0-0", "100x40+900+700"]) {
  onDesk(`at 150% a window of ${geometry} starts clear of a dock`, async (desk) => {
    await windowManager(desk, "openbox");
    await resources(desk, "Xft.dpi: 144\n");
    const free = await dockBelow(desk, SCREEN, 60);
    await fills(await Editor.start(desk, { flags: [...SCALABLE, "-geometry", geometry] }), free);
  });
}

onDesk("a new Xft.dpi, dock or monitor is followed, within the work area", async (desk) => {
  await windowManager(desk, "openbox");
  const editor = await Editor.start(desk, {
    flags: [...SCALABLE, "-geometry", "60x24+0+300"],
    // At 204 dpi the default panel alone is as wide as the narrow monitor.
    config: "panel.width = 130",
  });
  const before = await editor.bounds();
  await resources(desk, "Xft.dpi: 120\n");
  await until(async () => (await editor.bounds()).height > before.height * 1.15);
  await until(() => grid(editor), [60, 24]);
  await resources(desk, "Xft.dpi: 204\n");
  await fills(editor, SCREEN);
  await fills(editor, await dockBelow(desk, SCREEN, 100));
  await twoMonitors(desk);
  await until(async () => {
    const outer = await outerBounds(editor);
    return isInside(outer, LOW) || isInside(outer, HIGH);
  });
});

onDesk("a maximised window keeps its size when the font grows", async (desk) => {
  await windowManager(desk, "openbox");
  const editor = await Editor.start(desk, { flags: SCALABLE });
  const id = String(await editor.window());
  await desk.run(["wmctrl", "-i", "-r", id, "-b", "add,maximized_vert,maximized_horz"]);
  await editor.emacs.until("(> (frame-width) 120)");
  const maximised = await editor.bounds();
  await resources(desk, "Xft.dpi: 192\n");
  await editor.emacs.until("(< (frame-width) 80)");
  assert.deepEqual(await editor.bounds(), maximised);
});

onDesk("a dock on one monitor takes no room from the other", async (desk) => {
  await twoMonitors(desk);
  await windowManager(desk, "openbox");
  const free = await dockBelow(desk, LOW, 50);
  await fills(await Editor.start(desk, { flags: ["-geometry", "30x70+760+0"] }), HIGH);
  await fills(await Editor.start(desk, { flags: ["-geometry", "30x70+0+0"] }), free);
});

onDesk("with no window manager a window starts on the pointer's monitor", async (desk) => {
  await twoMonitors(desk);
  desk.robot.move(middle(HIGH));
  await fills(await Editor.start(desk, { flags: ["-geometry", "200x70"] }), HIGH);
});

onDesk("menus, tooltips and forms stay on their monitor", async (desk) => {
  await twoMonitors(desk);
  const confirm = "Really? ".repeat(30);
  const config = MENU + buttons({ label: "Ask", command: "ignore", help: confirm, confirm }) +
    `[panel]\nside = "right"\n`;
  const editor = await Editor.start(desk, { config, flags: ["-geometry", "20x5+440+390"] });
  const strays = async () =>
    (await editor.list()).filter((item) => item.inView !== false && !isInside(item, LOW));
  await editor.click("Many");
  await editor.item("Entry 0");
  assert.deepEqual(await strays(), []);
  desk.robot.keys("Escape");
  await until(async () => (await labels(editor)).includes("Entry 0"), false);
  desk.robot.move(middle(await editor.item("Ask")));
  await editor.item("tooltip");
  assert.deepEqual(await strays(), []);
  await editor.click("Ask");
  await editor.item("No");
  assert.deepEqual(await strays(), []);
});

onDesk("without libXrandr the screen is the one monitor", async (desk) => {
  desk.write("lib/libXrandr.so.2", "not a library");
  const env = { LD_LIBRARY_PATH: `${desk.home}/lib` };
  // Emacs may well be linked to the library.
  const config = `emacs.command = ["env", "-u", "LD_LIBRARY_PATH", "emacs"]`;
  await fills(await Editor.start(desk, { config, env, flags: ["-geometry", "300x99"] }), SCREEN);
});

inEditor("other resources are followed too", {}, async ({ desk, editor, emacs, robot }) => {
  await emacs.eval(`(insert "Wag\\n")`);
  const { x, y } = await editor.cell(0, 1);
  const shades = () => [...new Set(robot.pixels(rect(x - 4, y - 8, 24, 17)))];
  const isGrey = (color) => color % 0x010101 === 0;
  await until(() => shades().length > 10 && shades().every(isGrey));
  await resources(desk, "Xft.rgba: rgb\n");
  await until(() => !shades().every(isGrey));
  // Debian's fontconfig has a default of its own for this one.
  await resources(desk, "Xft.antialias: false\n");
  await until(() => shades().length, 2);
  await resources(desk, "*background: #102030\n*foreground: #f0e0d0\n");
  await until(() => shades()[0], 0x102030);
});

for (const how of ["the focus goes", "its window is iconified"]) {
  onDesk(`a menu closes when ${how}`, async (desk) => {
    await windowManager(desk, "openbox");
    desk.spawn(["xterm", "-T", "other", "-e", "cat"]);
    await until(async () => (await desk.run(["wmctrl", "-l"])).stdout, /other/);
    const editor = await Editor.start(desk, { config: MENU });
    await editor.click("Many");
    await editor.item("Entry 0");
    const iconify = ["xdotool", "windowminimize", String(await editor.window())];
    await desk.run(how === "the focus goes" ? ["wmctrl", "-a", "other"] : iconify);
    await until(async () => (await labels(editor)).includes("Entry 0"), false);
  });
}

inEditor("a menu that cannot have the keyboard closes, and says why", {
  config: MENU,
}, async ({ editor, robot }) => {
  new DesktopPeer(robot.display).holdKeyboard();
  await editor.click("Many");
  await says(editor, /another program holds the mouse or the keyboard/);
  assert.ok(!(await labels(editor)).includes("Entry 0"));
});

inEditor("a ping is answered while Emacs is busy", {}, async ({ editor, emacs, robot }) => {
  assert.match(await editor.properties("WM_PROTOCOLS"), /_NET_WM_PING/);
  await emacs.eval("(run-at-time 0 nil (lambda () (while t))) t");
  const manager = new DesktopPeer(robot.display);
  manager.ping(await editor.window(), 4711);
  await manager.listenUntil(() => manager.pongs.includes(4711));
});

onDesk("the launcher hears that we have started, and the user's time is kept", async (desk) => {
  const launcher = new DesktopPeer(desk.robot.display);
  const editor = await Editor.start(desk, { env: { DESKTOP_STARTUP_ID: 'a "long" name_TIME7' } });
  await launcher.listenUntil(() => launcher.startupMessages.endsWith("\n"));
  assert.equal(launcher.startupMessages, 'remove: ID="a \\"long\\" name_TIME7"\n');
  assert.match(await editor.properties("_NET_STARTUP_ID"), /name_TIME7/);
  assert.equal(await editor.emacs.eval(`(getenv "DESKTOP_STARTUP_ID")`), null);
  const userTime = async () => Number(/\d+/.exec(await editor.properties("_NET_WM_USER_TIME")));
  assert.equal(await userTime(), 7);
  desk.robot.type("a");
  const typed = await until(async () => await userTime() !== 7 && userTime());
  desk.robot.click(await editor.cell(3, 3));
  await until(async () => await userTime() > typed);
});
