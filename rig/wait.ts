import { isDeepStrictEqual } from "node:util";

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resume) => setTimeout(resume, Math.max(0, milliseconds)));

/**
 * Waits until `look` gives the wanted value, text that matches it, or without one anything truthy.
 * A look that throws has not got there yet.
 */
export function until<T>(
  look: () => T | Promise<T>,
  ...wanted: [unknown?]
): Promise<NonNullable<T>> {
  return within(15_000, look, ...wanted);
}

/** For what takes seconds even on a quiet machine, as a first run does to unpack and compile. */
export const HEAVY_WORK_MS = 90_000;

/** As `until`, with a time limit of the caller's. */
export async function within<T>(
  milliseconds: number,
  look: () => T | Promise<T>,
  ...wanted: [unknown?]
): Promise<NonNullable<T>> {
  const [goal] = wanted;
  const deadline = performance.now() + milliseconds;
  let seen: unknown;
  for (let wait = 5; performance.now() < deadline; wait = Math.min(50, wait + 5)) {
    try {
      const value = seen = await look();
      const isThere = wanted.length === 0
        ? value
        : goal instanceof RegExp
        ? goal.test(String(value))
        : isDeepStrictEqual(value, goal);
      if (isThere) return value as NonNullable<T>;
    } catch (error) {
      seen = String(error);
    }
    await pause(wait);
  }
  const show = (value: unknown): string => Deno.inspect(value, { strAbbreviateSize: 2000 });
  throw new Error(
    `waited in vain for ${wanted.length === 0 ? "truth" : show(goal)} from ${look}\nlast seen: ${
      show(seen)
    }`,
  );
}
