import { soak } from "../../rig/soak.ts";
import { assert, onDesk } from "../support/scenario.ts";

onDesk(
  "memory, descriptors and X resources stay flat over 100,000 events and 200 reloads",
  async (desk) => {
    const { before, after } = await soak(desk);
    const report = JSON.stringify({ before, after });
    assert.ok(after.descriptors <= before.descriptors + 1, report);
    assert.ok(after.xResources <= before.xResources + 4, report);
    assert.ok(after.megabytes <= before.megabytes + 12, report);
  },
);
