/**
 * Returns a function that does the work. Calls that come while it is under way share one more turn
 * after it, so that going quickly through buffers starts no crowd of programs.
 */
export function oneAtATime(work: () => Promise<void>): () => Promise<void> {
  let last: Promise<void> = Promise.resolve();
  let next: Promise<void> | undefined;
  const begin = (): Promise<void> => {
    next = undefined;
    return work();
  };
  return () => last = next ??= last.then(begin, begin);
}
