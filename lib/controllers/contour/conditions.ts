import { ENVOY_REGEX, envoyRegex } from '@/lib/apis/proxies/envoy';
import { allOf, type Condition, condition, type Match, type Test } from '@/lib/model/match';
import { inside, type Origin } from '@/lib/model/origin';
import type { Id } from '@/lib/objects/snapshot/id';
import { quoteRegex } from '@/lib/routing/match/regex';
import type { MatchCondition } from './schemas';

/** A condition with the place where it is written. */
export interface Placed extends MatchCondition {
  origin: Origin;
}

export function placed(owner: Origin, conditions: readonly MatchCondition[] = []): Placed[] {
  return conditions.map((one, position) => ({
    ...one,
    origin: inside(owner, 'conditions', position),
  }));
}

const PATH_KEYS = ['prefix', 'exact', 'regex'] as const;
const pathKeyOf = (one: MatchCondition) => PATH_KEYS.find((key) => one[key]);

/** A path without its first slash is invalid. With one, its dropped rule is found for what it was meant to take. */
export const rooted = (path: string) => `/${path.replace(/^\^?\/?/, '')}`;

/** Paths are joined down the includes. The last condition, of any sort, decides between exact and prefix. */
export function joinedPath(conditions: readonly MatchCondition[]): Test & { value: string } {
  const value = conditions
    .map((one) => one.prefix || one.exact || one.regex)
    .map((path) => (path ? rooted(path) : ''))
    .join('')
    .replace(/\/\/+/g, '/');
  if (conditions.some((one) => pathKeyOf(one) === 'regex'))
    return { kind: 'regex', value, ...ENVOY_REGEX };
  const last = conditions.at(-1);
  return { kind: last && pathKeyOf(last) === 'exact' ? 'exact' : 'prefix', value: value || '/' };
}

export const withoutFinalSlash = (path: string) => path.replace(/(?<=.)\/+$/, '');

export const stemOf = (conditions: readonly MatchCondition[]) =>
  withoutFinalSlash(joinedPath(conditions).value);

/** A condition has its field only where it is written in `object`. */
export function matchOf(
  conditions: readonly Placed[],
  object: Id,
  path: Test = joinedPath(conditions),
): Match {
  const fieldOf = ({ origin }: Placed, key = '') =>
    origin.object === object ? `${origin.field}.${key}` : undefined;
  const last = conditions.findLast(pathKeyOf);
  return allOf(
    condition('path', path, last && fieldOf(last, pathKeyOf(last))),
    ...conditions.map((one) => one.header && headerMatch(one.header, fieldOf(one, 'header'))),
    ...conditions.map(
      (one) => one.queryParameter && queryMatch(one.queryParameter, fieldOf(one, 'queryParameter')),
    ),
  );
}

function textTest(
  value: string,
  anchor: 'both' | 'start' | 'none',
  ignoreCase?: boolean,
  end = '',
): Test {
  if (anchor === 'both' && !ignoreCase) return { kind: 'exact', value };
  return { kind: 'regex', value: quoteRegex(value) + end, anchor, flavour: 're2', ignoreCase };
}

function headerMatch(
  header: NonNullable<MatchCondition['header']>,
  field?: string,
): Match | undefined {
  const { name, ignoreCase, contains, notcontains, exact, notexact, regex } = header;
  const on = (test: Test): Condition =>
    name === ':method'
      ? condition('method', test, field)
      : condition('header', test, field, name === ':authority' ? 'host' : name);
  const present = on({ kind: 'present' });
  const not = (test: Test) =>
    allOf(header.treatMissingAsEmpty ? undefined : present, { type: 'not', of: on(test) });
  if (header.present) return present;
  if (header.notpresent) return { type: 'not', of: present };
  if (contains) return on(textTest(contains, 'none', ignoreCase));
  if (notcontains) return not(textTest(notcontains, 'none', ignoreCase));
  if (exact) return on(textTest(exact, 'both', ignoreCase));
  if (notexact) return not(textTest(notexact, 'both', ignoreCase));
  return regex ? on(envoyRegex(regex)) : undefined;
}

function queryMatch(
  parameter: NonNullable<MatchCondition['queryParameter']>,
  field?: string,
): Match {
  const { name, ignoreCase, exact, prefix, suffix, regex, contains } = parameter;
  const on = (test: Test) => condition('query', test, field, name);
  if (exact) return on(textTest(exact, 'both', ignoreCase));
  if (prefix) return on(textTest(prefix, 'start', ignoreCase));
  if (suffix) return on(textTest(suffix, 'none', ignoreCase, '$'));
  if (regex) return on(envoyRegex(regex));
  return on(contains ? textTest(contains, 'none', ignoreCase) : { kind: 'present' });
}
