import { DesktopPeer } from "../../rig/x11/desktop-peer.ts";
import { Display } from "../../src/x11/display.ts";
import { FontPattern } from "../../src/x11/font-pattern.ts";
import { libXft } from "../../src/x11/xft.ts";
import { loadXSettings } from "../../src/x11/xsettings-manager.ts";
import { assert, assertHealthy, Editor, onDesk, until } from "../support/scenario.ts";
import { xsettingsBytes } from "../support/xsettings.ts";

const dpi = (number) => xsettingsBytes({ "Xft/DPI": number * 1024 });
const resources = (desk, input) => desk.run(["xrdb", "-nocpp", "-merge"], { input });

function manager(desk, bytes) {
  const peer = new DesktopPeer(desk.robot.display);
  peer.manageSettings(bytes);
  return peer;
}

onDesk("XSETTINGS count below every resource and our own settings", async (desk) => {
  const settings = async () => {
    const { stdout, stderr } = await desk.ebuttons(["check", "--json"]);
    const { dpi, multi_click_time, multi_click_space } = JSON.parse(stdout).window;
    return [dpi, multi_click_time, multi_click_space, stderr];
  };
  const peer = manager(desk, xsettingsBytes({ "Xft/DPI": 5, "Net/DoubleClickTime": 1 }));
  assert.deepEqual(await settings(), [undefined, 400, 4, ""]);
  const clicks = { "Net/DoubleClickTime": 250, "Net/DoubleClickDistance": 9 };
  peer.publishSettings(xsettingsBytes({ "Xft/DPI": 192 * 1024, ...clicks }));
  assert.deepEqual(await settings(), [192, 250, 9, ""]);
  desk.write(".Xdefaults", "Xft.dpi: 120\n");
  desk.configure("window.multi_click_time = 600");
  assert.deepEqual(await settings(), [120, 600, 9, ""]);
});

onDesk("the window follows a manager that changes, breaks, goes and comes", async (desk) => {
  const first = manager(desk, dpi(192));
  const editor = await Editor.start(desk);
  const height = async () => (await editor.item("Open")).height;
  const large = await height();
  first.publishSettings(dpi(96));
  await until(async () => await height() < large * 0.6);
  const small = await height();
  first.publishSettings(dpi(192));
  await until(height, large);
  first.publishSettings(dpi(192).subarray(0, 20));
  await until(height, small);
  const second = manager(desk, dpi(192));
  await until(height, large);
  second.end();
  await until(height, small);
  manager(desk, dpi(192));
  await until(height, large);
  await resources(desk, "Xft.dpi: 96");
  await until(height, small);
  await editor.expectNoMessage();
  await assertHealthy(editor);
});

onDesk("hinting comes from the font's name, else a resource, else XSETTINGS", async (desk) => {
  manager(desk, xsettingsBytes({ "Xft/HintStyle": "hintmedium", "Xft/RGBA": "vbgr" }));
  await resources(desk, "Xft.rgba: bgr");
  libXft.open();
  const display = Display.open(desk.robot.display.name);
  loadXSettings(display);
  const rendering = (name) => {
    const pattern = FontPattern.parse(name).completed(display);
    const found = [pattern.number("hintstyle"), pattern.number("rgba")];
    pattern.destroy();
    return found;
  };
  const found = [rendering("monospace"), rendering("monospace:hintstyle=0:rgba=1")];
  display.close();
  assert.deepEqual(found, [[2, 2], [0, 1]]);
});
