import { type Data, withoutSymbols } from "../base/data.ts";
import { intersection, isEmpty, moved, type Point, type Rect } from "../graphics/geometry.ts";
import type { Control, Part } from "./control.ts";

/** One entry of `ctl list`, in root-window pixels. */
export interface Listed extends Rect {
  readonly id: string;
  readonly kind: string;
  readonly label: string;
  readonly enabled: boolean;
  readonly value: Data;
  /** False when it has been scrolled out of view. */
  readonly inView: boolean;
  readonly focused?: boolean;
  readonly fault?: string;
  readonly accelerator?: string;
  readonly items?: readonly Part[];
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
    focused,
    fault,
    items: control.parts()?.map((part) => ({ ...part, ...moved(part, origin) })),
  };
}
