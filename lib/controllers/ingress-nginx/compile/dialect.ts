import { type Criterion, type Dialect, higher } from '@/lib/model/dialect';
import { pathTest, required } from '@/lib/model/match';
import { firstByName, olderRoute } from '@/lib/model/precedence';
import type { Rule } from '@/lib/model/rule';
import { compareText } from '@/lib/objects/snapshot/age';
import { nginxPath } from '@/lib/routing/request/normalize';

/** The priority of what a server answers before it looks for a location. */
export const BEFORE_LOCATIONS = { value: 1_000_000, basis: 'coming before every path' };

/** A location's priority is the length of its path as it is written. */
export function priorityOfPath(length: number) {
  return { value: length, basis: "the path's length" };
}

const priorityOf = (rule: Rule) => rule.priority?.value ?? 0;

function pathText(rule: Rule): string {
  const test = pathTest(rule.match);
  return test && 'value' in test ? test.value.slice(0, priorityOf(rule)) : '';
}

const precedence: Criterion[] = [
  higher('an alias, which nginx tries before a wildcard rule', (rule) => {
    const test = required(rule.match, 'host')[0]?.test;
    return Number(test?.kind === 'regex' || (test?.kind === 'wildcard' && test.depth === 'any'));
  }),
  higher(BEFORE_LOCATIONS.basis, (rule) => Number(rule.priority?.value === BEFORE_LOCATIONS.value)),
  higher('an exact path', (rule) =>
    Number(pathTest(rule.match)?.kind === 'exact' && !rule.implicit),
  ),
  higher('a longer path', priorityOf),
  {
    name: 'a path that sorts later in the alphabet',
    compare: (a, b) => compareText(pathText(a), pathText(b)),
  },
  olderRoute,
  {
    name: 'coming last by namespace and name',
    compare: (a, b) => firstByName.compare(b, a),
    tieBreak: true,
  },
  higher(
    "its place: the earlier path, and a canary's header before its cookie and its weight",
    (rule) => -rule.order,
  ),
];

const base: Dialect = {
  name: 'ingress-nginx',
  precedence,
  isolatesHosts: true,
  servesEveryHostOverTls: true,
  controller: 'ingress-nginx',
  noMatch: 404,
  dropsFinalDot: true,
  plainOnTls: 400,
  normalizePath: nginxPath,
};

const overwriting: Dialect = {
  ...base,
  forwardedHeaders: ({ host, tls }) => ({
    'x-forwarded-host': host,
    'x-forwarded-port': tls ? '443' : '80',
    'x-forwarded-proto': tls ? 'https' : 'http',
  }),
};

/** With `use-forwarded-headers`, the client's own X-Forwarded-* headers are believed and kept. */
export function dialectFor(useForwardedHeaders: boolean): Dialect {
  return useForwardedHeaders ? base : overwriting;
}
