import { unique, uniqueBy } from '@/lib/base/collections/group';
import { remembered } from '@/lib/base/collections/remembered';
import type { Filter } from '@/lib/model/filter';
import { conditionsIn, type Match, type Regex, type Test } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import type { Runtime } from '@/lib/model/runtime';
import { passes } from '@/lib/routing/match/holds';
import { regexSamples } from '@/lib/routing/match/regex-sample';
import { valuesFor } from '@/lib/routing/walk/sample';

/** Crossing regexes with other paths is the one step that multiplies, so it has a limit. */
const MAX_CROSSINGS = 400;

/** The tests on the path that decide whether a rule matches, or what its filters do. */
export const pathTestsOf = remembered(({ match, filters, backends }: Rule) => [
  ...testsIn(match),
  ...pathTestsIn([...filters, ...backends.flatMap((backend) => backend.filters)]),
]);

export function pathTestsIn(filters: readonly Filter[]): Test[] {
  return [
    ...filters.flatMap(({ when }) => (when ? testsIn(when) : [])),
    ...filters.flatMap(testsInside),
  ];
}

function testsIn(match: Match): Test[] {
  return conditionsIn(match).flatMap(({ subject, test }) => (subject === 'path' ? test : []));
}

function testsInside(filter: Filter): Test[] {
  const prefix = (value: string): Test => ({ kind: 'prefix', value });
  if (filter.type === 'redirect-pattern') {
    // The pattern is for a whole URL.
    const paths = regexSamples(filter.pattern.value).map((url) =>
      url.replace(/^\w*:\/\/[^/]*/, ''),
    );
    return paths.map((path) => prefix(path.replace(/^\/?/, '/').replace(/\?.*/, '')));
  }
  const change = 'path' in filter ? filter.path : undefined;
  switch (change?.kind) {
    case 'prefix':
      return [prefix(change.prefix)];
    case 'strip':
      return change.prefixes.map(prefix);
    case 'strip-pattern':
      return [...change.patterns];
    case 'template':
    case 'substitute':
      return [change.pattern];
    case 'full':
    case 'prepend':
    case undefined:
      return [];
  }
}

/** Paths on both sides of each test's boundaries, and where a regex meets another test. */
export function* pathsAround(tests: readonly Test[], runtime: Runtime): Generator<string> {
  const given = new Set<string>();
  for (const path of candidates(uniqueBy(tests, keyOf), runtime)) {
    if (given.has(path) || !/^\/[^?#]*$/.test(path)) continue;
    given.add(path);
    yield path;
  }
}

/** One by one, since a search that is cut short uses few of thousands. */
function* candidates(tests: readonly Test[], runtime: Runtime): Generator<string> {
  const samples = new Set<string>();
  for (const test of tests) {
    for (const sample of valuesFor(test, true).slice(0, most(test))) {
      samples.add(sample);
      yield sample;
    }
  }
  yield '/';
  for (const sample of [...samples, '/']) yield* beyond(sample);
  const regexes = tests.filter((test) => test.kind === 'regex');
  const others = [...samples].slice(0, Math.ceil(MAX_CROSSINGS / regexes.length));
  if (tests.length > 1) for (const regex of regexes) yield* cross(regex, others, runtime);
  if (regexes.some(ignoresCase)) for (const sample of samples) yield sample.toUpperCase();
}

/** Equal for tests that are alike. */
export const keyOf = remembered((test: Test) => JSON.stringify(test));

const most = (test: Test) => (test.kind === 'regex' ? Infinity : 1);

function ignoresCase({ ignoreCase, value }: Regex): boolean {
  return Boolean(ignoreCase) || /\(\?[a-z]*i/.test(value);
}

/** Two deeper paths, since a rule may happen to claim one of them. */
function beyond(path: string): string[] {
  const stem = path.replace(/\/+$/, '');
  return [`${stem}/x`, `${stem}/`, stem, `${stem}x`, `${stem}/0-z/y.z`];
}

/** Paths that match a regex, and begin or end as the others do. */
function cross(regex: Regex, others: readonly string[], runtime: Runtime): string[] {
  const own = valuesFor(regex, true).slice(0, 4);
  const blends = others.flatMap((other) => own.flatMap((sample) => blendsOf(other, sample)));
  return unique(blends).filter((path) => passes(regex, path, runtime));
}

function blendsOf(start: string, sample: string): string[] {
  const stem = start.replace(/\/+$/, '');
  const segments = sample.split('/');
  const tails = segments.slice(1, 6).map((_, n) => `/${segments.slice(n + 1).join('/')}`);
  const ending = /[.\d-][^/]*$/.exec(sample)?.[0] ?? '';
  return [...tails.map((tail) => stem + tail), stem + ending, sample.replace(/\/+$/, '') + start];
}
