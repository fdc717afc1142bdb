import { ENVOY_REGEX } from '@/lib/apis/proxies/envoy';
import type { Remedy } from '@/lib/model/fault';
import { inside, type Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import { regexError } from '@/lib/routing/match/regex';
import { type Placed, rooted } from './conditions';

/** Something that Contour finds invalid. */
export interface Mistake {
  origin: Origin;
  /** Completes "…, since", and ends with what to do. */
  why: string;
  remedies?: Remedy[];
}

/** Of the conditions of one route or one include. */
export function pathMistake(conditions: readonly Placed[]): Mistake | undefined {
  const paths = conditions.flatMap((one) =>
    (['prefix', 'exact', 'regex'] as const).flatMap((key) =>
      one[key] ? { key, value: one[key], origin: inside(one.origin, key) } : [],
    ),
  );
  for (const { key, value, origin } of paths) {
    if (!value.startsWith('/')) {
      const meant = rooted(value);
      return {
        origin,
        why: `the ${key} ${value} does not start with a slash. Write ${meant}.`,
        remedies: [setting(`Write ${meant}`, origin, meant)],
      };
    }
    const mistake = key === 'regex' && regexMistake(value, origin);
    if (mistake) return mistake;
  }
  const [first, second] = paths;
  return (
    first &&
    second && {
      origin: second.origin,
      why: `one list of conditions has two paths, ${first.value} and ${second.value}. Give each a route of its own.`,
    }
  );
}

export function regexMistake(value: string | undefined, origin: Origin): Mistake | undefined {
  const error = value && regexError({ kind: 'regex', value, ...ENVOY_REGEX });
  return error
    ? { origin, why: `${value} is no valid regex (${error}). Write it for RE2.` }
    : undefined;
}

/** Of the header and query conditions, with those of the includes above. */
export function pairMistake(conditions: readonly Placed[]): Mistake | undefined {
  for (const [position, one] of conditions.entries()) {
    const earlier = conditions.slice(0, position);
    const mistake = headerMistake(one, earlier) ?? queryMistake(one, earlier);
    if (mistake) return mistake;
  }
  return undefined;
}

const isNamed = (name: string) => (other?: { name: string }) =>
  other?.name.toLowerCase() === name.toLowerCase();

function headerMistake(
  { header, origin }: Placed,
  earlier: readonly Placed[],
): Mistake | undefined {
  if (!header) return undefined;
  const others = earlier.flatMap((one) => one.header ?? []).filter(isNamed(header.name));
  const opposites = [
    ['present', 'notpresent'],
    ['exact', 'notexact'],
    ['contains', 'notcontains'],
  ] as const;
  const clashes = others.some(
    (other) =>
      (other.exact && header.exact) ||
      opposites.some(
        ([yes, no]) =>
          (header[yes] && header[yes] === other[no]) || (header[no] && header[no] === other[yes]),
      ),
  );
  return clashes
    ? {
        origin,
        why: `two conditions on the header ${header.name} repeat or contradict each other. Remove one.`,
      }
    : regexMistake(header.regex, origin);
}

function queryMistake(
  { queryParameter, origin }: Placed,
  earlier: readonly Placed[],
): Mistake | undefined {
  if (!queryParameter) return undefined;
  const { name, exact, prefix, suffix, regex, contains, present } = queryParameter;
  if ([exact, prefix, suffix, regex, contains, present].filter(Boolean).length !== 1)
    return {
      origin,
      why: `the condition on the parameter ${name} must have exactly one test. Give it one.`,
    };
  return exact && earlier.some(({ queryParameter: other }) => other?.exact && isNamed(name)(other))
    ? { origin, why: `the parameter ${name} has two exact conditions. Remove one.` }
    : regexMistake(regex, origin);
}
