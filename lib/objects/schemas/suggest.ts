import { distance } from 'fastest-levenshtein';

const MAX_WORD = 100;

/** The candidate that `word` is most likely a slip for, if any is near enough. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  if (!word || word.length > MAX_WORD) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.ceil(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const meant = candidate.toLowerCase();
    const isPart =
      Math.min(typed.length, meant.length) > 3 && (meant.includes(typed) || typed.includes(meant));
    const apart = Math.min(distance(typed, meant), isPart ? 2.5 : Infinity);
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}
