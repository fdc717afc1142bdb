import { type Criterion, higher } from '@/lib/model/dialect';
import { pathTest, required, type Subject } from '@/lib/model/match';
import {
  earlierRule,
  exactPath,
  firstByName,
  hostname,
  longerPath,
  olderRoute,
  pathLength,
} from '@/lib/model/precedence';
import type { Rule } from '@/lib/model/rule';

const count = (subject: Subject) => (rule: Rule) => required(rule.match, subject).length;

/** Among gRPC rules, one that names a service beats one that names only a method. */
const grpcService: Criterion = {
  name: 'naming a gRPC service',
  compare(a, b) {
    const names = (rule: Rule) =>
      Number(pathTest(rule.match)?.kind !== 'regex' && pathLength(rule) > 1);
    return [a, b].every(({ route }) => route.startsWith('GRPCRoute/')) ? names(a) - names(b) : 0;
  },
};

const moreQuery = higher('more query matches', count('query'));

export const CONDITIONS: readonly Criterion[] = [
  higher('naming a method', count('method')),
  higher('more header matches', count('header')),
  moreQuery,
];

/** For a controller that makes a header match of a method. */
export const METHOD_AS_HEADER: readonly Criterion[] = [
  higher(
    'more matches of method and headers',
    (rule) => count('method')(rule) + count('header')(rule),
  ),
  moreQuery,
];

/** The specification leaves the place of a regex to the controller. */
export type RegexRank = 'before-prefixes' | 'after-prefixes';

/** The Gateway API's order of precedence. The first criterion that tells two rules apart decides. */
export function precedenceWith(regexRank: RegexRank, conditions = CONDITIONS): Criterion[] {
  const isRegex = (rule: Rule) => Number(pathTest(rule.match)?.kind === 'regex');
  return [
    hostname,
    exactPath,
    grpcService,
    regexRank === 'before-prefixes'
      ? higher('a regex, which this controller tries before any prefix', isRegex)
      : higher('a prefix, which this controller tries before any regex', (rule) => -isRegex(rule)),
    longerPath,
    ...conditions,
    olderRoute,
    firstByName,
    earlierRule,
  ];
}
