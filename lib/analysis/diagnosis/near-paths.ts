import { unique } from '@/lib/base/collections/group';
import { FEW_RULES, stemsOf } from '@/lib/model/path-index';
import type { Rule } from '@/lib/model/rule';
import { compareText } from '@/lib/objects/snapshot/age';

const NEIGHBOURS = 4;
const MAX_SEGMENTS = 8;

type Entry = readonly [stem: string, rule: Rule];

const dictionaries = new WeakMap<readonly Rule[], Entry[]>();

/**
 * Those of one host's rules whose paths resemble this one: in a dictionary of them, the neighbours
 * of the path and of each of its parents.
 */
export function rulesResemblingPath(rules: readonly Rule[], path: string): readonly Rule[] {
  if (rules.length <= FEW_RULES) return rules;
  let entries = dictionaries.get(rules);
  if (!entries) dictionaries.set(rules, (entries = dictionaryOf(rules)));
  const segments = path.toLowerCase().split('/').slice(0, MAX_SEGMENTS);
  const dictionary = entries;
  return unique(
    segments.flatMap((_, dropped) => {
      const place = placeOf(dictionary, segments.slice(0, segments.length - dropped).join('/'));
      return dictionary
        .slice(Math.max(place - NEIGHBOURS, 0), place + NEIGHBOURS)
        .map(([, rule]) => rule);
    }),
  );
}

/** A path that was meant as a pattern is filed under what precedes the pattern. */
function dictionaryOf(rules: readonly Rule[]): Entry[] {
  return rules
    .flatMap((rule) =>
      stemsOf(rule.match).map((stem): Entry => [stem.replace(/[/.]*[*{([\\:].*$/, ''), rule]),
    )
    .sort(([a, one], [b, other]) => compareText(a, b) || compareText(one.route, other.route));
}

function placeOf(entries: readonly Entry[], stem: string): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareText(entries[middle]?.[0] ?? '', stem) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
