import { type Data, textOf, withoutSymbols } from "../base/data.ts";
import { intersection, isEmpty, moved, type Point, type Rect } from "../graphics/geometry.ts";
import { badgeText } from "./badge.ts";
import type { Control, Marks, Part } from "./control.ts";

/** One entry of `ctl list`, in root-window pixels. */
export interface Listed extends Rect {
  readonly id: string;
  readonly kind: string;
  readonly label: string;
  readonly enabled: boolean;
  readonly value: Data;
  /** False when it has been scrolled out of view. */
  readonly inView: boolean;
  readonly badge?: Data;
  readonly color?: string;
  readonly focused?: boolean;
  readonly fault?: string;
  readonly accelerator?: string;
  readonly items?: readonly Part[];
}

export function listedMarks({ badge, color }: Marks): Pick<Listed, "badge" | "color"> {
  return {
    badge: badgeText(badge) === "" ? undefined : withoutSymbols(badge ?? null),
    color: textOf(color) || undefined,
  };
}

export function listed(control: Control, viewport: Rect, origin: Point, focused: boolean): Listed {
  const { item: { id, kind }, label, area, fault } = control;
  return {
    id,
    kind,
    label,
    enabled: control.usable,
    value: withoutSymbols(control.value),
    ...moved(area, origin),
    inView: !isEmpty(intersection(area, viewport)),
    ...listedMarks(control.marks),
    focused,
    fault,
    items: control.parts()?.map((part) => ({ ...part, ...moved(part, origin) })),
  };
}
