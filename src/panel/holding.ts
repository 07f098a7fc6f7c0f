// A layout that spares the pointer. All that comes before it, and what it is on, stays where it
// is. An item that goes from there leaves a gap, and one that comes must wait.

import { contains, largest, type Point, type Rect } from "../graphics/geometry.ts";
import { fit, type Flow, type Wish } from "./layout.ts";

export interface NamedWish extends Wish {
  readonly id: string;
}

/** By id. An item that has gone may still have a place, and one that waits has none. */
export type Places = ReadonlyMap<string, Rect>;

export interface Plan {
  readonly places: Places;
  readonly length: number;
}

export interface Room {
  readonly flow: Flow;
  readonly breadth: number;
  readonly length: number;
}

export function freshPlan(wishes: readonly NamedWish[], room: Room, start?: number): Plan {
  const { places, length } = fit(wishes, room.flow, room.breadth, room.length, start);
  const shown = wishes.filter(({ visible }) => visible);
  return { places: new Map(shown.map(({ id }, index) => [id, places[index]])), length };
}

/**
 * The same places, except that a tool bar's new icons take those of the ones that have gone. The
 * place under the pointer is given away only in a plain swap, as of Continue for Stop.
 */
export function keptPlaces(before: Places, wishes: readonly NamedWish[], pointer: Point): Places {
  const buttons = wishes.filter(({ isTransient, uniform }) => isTransient && uniform);
  const present = new Set(wishes.map(({ id }) => id));
  const places = new Map(before);
  for (const button of buttons.filter(({ id, visible }) => visible && !before.has(id))) {
    const family = button.id.slice(0, button.id.indexOf("/") + 1);
    const gone = [...before].filter(([id, { height }]) =>
      id.startsWith(family) && !present.has(id) && height >= button.height
    );
    const vacant = gone.find(([id, place]) =>
      places.has(id) && (gone.length === 1 || !contains(place, pointer))
    );
    if (vacant === undefined) continue;
    places.delete(vacant[0]);
    places.set(button.id, vacant[1]);
  }
  return places;
}

/** Lays out afresh only what lies beyond the pointer, which is given from the panel's own corner. */
export function heldPlan(
  before: Places,
  wishes: readonly NamedWish[],
  room: Room,
  pointer: Point,
): Plan {
  const { horizontal, spacing } = room.flow;
  const [axis, extent] = horizontal ? ["x", "width"] as const : ["y", "height"] as const;
  const passed = new Map([...before].filter(([, place]) => place[axis] <= pointer[axis]));
  const places = new Map(
    keptPlaces(passed, wishes.filter(({ id }) => passed.has(id) || !before.has(id)), pointer),
  );
  const last = wishes.findLastIndex(({ id }) => places.has(id));
  const rest = wishes.map((wish, index) => index > last ? wish : { ...wish, visible: false });
  let start = places.size === 0
    ? undefined
    : largest(places.values().map((place) => place[axis] + place[extent])) + spacing;
  const [wish, place] = [wishes[last], places.get(wishes[last]?.id)];
  if (place && wish.visible && wish.least !== undefined && contains(place, pointer)) {
    // A list that is pointed at may grow, and may shrink as far as the pointer.
    const reach = pointer.y - place.y + 1;
    const least = Math.max(reach, wish.least);
    rest[last] = { ...wish, least, height: Math.max(reach, wish.height) };
    start = place.y;
  }
  const after = freshPlan(rest, room, start);
  return { places: new Map([...places, ...after.places]), length: after.length };
}
