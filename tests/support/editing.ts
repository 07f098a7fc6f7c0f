import { until } from "./scenario.ts";

/** Until the X server has destroyed the last menu or form, a click could still go to that. */
export const uncovered = ({ desk }) =>
  until(async () => !/"(popup_menu|form)"/.test(await desk.windowTree()));

export async function choose(instance, item, entry) {
  // A menu that has just closed holds the pointer until the X server has heard of that.
  await instance.painted();
  await uncovered(instance);
  instance.desk.robot.click(await instance.item(item), 3);
  await instance.click(entry);
}

export async function pick(instance, list, label) {
  const row = await until(async () =>
    (await instance.item(list)).items.find((one) => one.label === label)
  );
  instance.desk.robot.click(row);
}

/** Opens an item's right-click menu, and gives the labels of the entries that are disabled. */
export async function disabledFor(instance, item) {
  await instance.painted();
  await uncovered(instance);
  instance.desk.robot.click(await instance.item(item), 3);
  await instance.item("Plugins…");
  const entries = (await instance.list()).filter(({ id }) => id.startsWith("ebuttons-edit/"));
  instance.desk.robot.keys("Escape");
  await uncovered(instance);
  return entries.filter(({ enabled, label }) => label && !enabled).map(({ label }) => label);
}
