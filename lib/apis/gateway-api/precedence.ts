import { type Criterion, higher } from '@/lib/model/dialect';
import { hostsOf, specificity } from '@/lib/model/hostname';
import { pathTest, required, type Subject } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import { compareText } from '@/lib/objects/snapshot/age';
import { qualifiedName } from '@/lib/objects/snapshot/id';

const count = (subject: Subject) => (rule: Rule) => required(rule.match, subject).length;

function pathLength(rule: Rule): number {
  const test = pathTest(rule.match);
  return test && 'value' in test ? test.value.length : 0;
}

export const hostname = higher('a more specific hostname', (rule) =>
  specificity(hostsOf(rule.match)[0]),
);
export const exactPath = higher('an exact path', (rule) =>
  Number(pathTest(rule.match)?.kind === 'exact'),
);
export const longerPath = higher('a longer path', pathLength);

export const olderRoute: Criterion = {
  ...higher('being the older route', (rule) => -rule.created),
  tieBreak: true,
};

export const firstByName: Criterion = {
  name: 'coming first by namespace and name',
  compare: (a, b) => compareText(qualifiedName(b.route), qualifiedName(a.route)),
  tieBreak: true,
};

export const earlierRule: Criterion = {
  ...higher('standing earlier in the route', (rule) => -rule.order),
  tieBreak: true,
};

/** Among gRPC rules, one that names a service beats one that names only a method. */
const grpcService: Criterion = {
  name: 'naming a gRPC service',
  compare(a, b) {
    const names = (rule: Rule) =>
      Number(pathTest(rule.match)?.kind !== 'regex' && pathLength(rule) > 1);
    return [a, b].every(({ route }) => route.startsWith('GRPCRoute/')) ? names(a) - names(b) : 0;
  },
};

/** The specification leaves the place of a regex to the controller. */
export type RegexRank = 'before-prefixes' | 'after-prefixes';

/** The Gateway API's order of precedence. The first criterion that tells two rules apart decides. */
export function precedenceWith(regexRank: RegexRank): Criterion[] {
  const isRegex = (rule: Rule) => Number(pathTest(rule.match)?.kind === 'regex');
  return [
    hostname,
    exactPath,
    grpcService,
    regexRank === 'before-prefixes'
      ? higher('a regex, which this controller tries before any prefix', isRegex)
      : higher('a prefix, which this controller tries before any regex', (rule) => -isRegex(rule)),
    longerPath,
    higher('naming a method', count('method')),
    higher('more header matches', count('header')),
    higher('more query matches', count('query')),
    olderRoute,
    firstByName,
    earlierRule,
  ];
}
