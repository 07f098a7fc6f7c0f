import { until } from "./scenario.ts";

/** Waits for the rows in view: indented by depth, with "/" after an open one and "*" if current. */
export const rowsAre = (instance, id, wanted) =>
  until(
    async () =>
      (await instance.item(id)).items.map(({ label, depth, open, selected }) =>
        " ".repeat(depth) + label + (open ? "/" : "") + (selected ? "*" : "")
      ),
    wanted,
  );

export async function clickRow(instance, id, label) {
  const row = await until(async () =>
    (await instance.item(id)).items.find((one) => one.label === label)
  );
  instance.desk.robot.click(row);
}
