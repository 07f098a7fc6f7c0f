import { asset } from "../../base/assets.ts";
import type { IconTags } from "../icons.ts";

export function loadIconTags(): IconTags {
  return JSON.parse(Deno.readTextFileSync(asset("icon-tags.json")));
}
