/**
 * Whether so many edits turn `a` from index `i` into `b` from index `j`. A swap of neighbours is
 * one edit. For the few edits that are allowed, this is far quicker than a table of distances.
 */
function isWithin(edits: number, a: string, b: string, i = 0, j = 0): boolean {
  if (Math.abs(a.length - i - (b.length - j)) > edits) return false;
  while (i < a.length && a[i] === b[j]) i++, j++;
  if (i >= a.length || j >= b.length) return true;
  if (edits === 0) return false;
  const rest = (skipA: number, skipB: number): boolean =>
    isWithin(edits - 1, a, b, i + skipA, j + skipB);
  const isSwap = a[i] === b[j + 1] && a[i + 1] === b[j];
  return rest(1, 1) || rest(1, 0) || rest(0, 1) || (isSwap && rest(2, 2));
}

/** `; did you mean "x"?` for the nearest candidate, or nothing when none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  if (word.length > 60) return "";
  const lower = word.toLowerCase();
  let best: string | undefined;
  let edits = Math.max(1, Math.min(3, Math.floor(word.length / 3)));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > edits) continue;
    for (; isWithin(edits, lower, candidate.toLowerCase()); edits--) best = candidate;
  }
  return best === undefined ? "" : `; did you mean "${best}"?`;
}

const MOST_SUGGESTIONS = 20;

/** A `didYouMean` for a source of many mistakes. Each call is a search, so it answers only a few. */
export function limitedSuggestions(): typeof didYouMean {
  let left = MOST_SUGGESTIONS;
  return (word, candidates) => left-- > 0 ? didYouMean(word, candidates) : "";
}
