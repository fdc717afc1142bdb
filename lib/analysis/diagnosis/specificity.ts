import { hostsOf, specificity as hostSpecificity } from '@/lib/model/hostname';
import { conditionsIn } from '@/lib/model/match';
import { stemsOf } from '@/lib/model/path-index';
import type { Rule } from '@/lib/model/rule';

/** How narrowly a rule picks its requests, as its author would see it. Higher is narrower. */
export interface Specificity {
  host: number;
  path: number;
  /** Conditions on the method, headers and the like. */
  rest: number;
}

export function specificityOf({ match: read, intended, implicit }: Rule): Specificity {
  const match = intended?.match ?? read;
  if (implicit) return { host: 0, path: 0, rest: 0 };
  const conditions = conditionsIn(match);
  const least = (numbers: readonly number[]) => numbers.reduce((a, b) => Math.min(a, b));
  const isExact = conditions.some(
    ({ subject, test }) => subject === 'path' && test.kind === 'exact',
  );
  const isPattern = conditions.some(
    ({ subject, test }) =>
      subject === 'path' &&
      test.kind === 'regex' &&
      /\W.*[a-z]{2}/i.test(test.value.replace(/^\^?[\w/-]*/, '')),
  );
  return {
    host: least(hostsOf(match).map(hostSpecificity)),
    path: least(stemsOf(match).map((stem) => stem.length)) + (isExact || isPattern ? 0.5 : 0),
    rest: conditions.filter(({ subject }) => !['host', 'sni', 'path'].includes(subject)).length,
  };
}

/** How `a` compares with `b`. `mixed`: narrower in one respect and broader in another. */
export function compareSpecificity(a: Rule, b: Rule): 'narrower' | 'broader' | 'same' | 'mixed' {
  const [one, other] = [specificityOf(a), specificityOf(b)];
  const differences = [one.host - other.host, one.path - other.path, one.rest - other.rest];
  const [more, less] = [differences.some((n) => n > 0), differences.some((n) => n < 0)];
  return more ? (less ? 'mixed' : 'narrower') : less ? 'broader' : 'same';
}
