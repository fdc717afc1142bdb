import { compareText } from '@/lib/objects/snapshot/age';
import { qualifiedName } from '@/lib/objects/snapshot/id';
import { type Criterion, higher } from './dialect';
import { hostsOf, specificity } from './hostname';
import { pathTest } from './match';
import type { Rule } from './rule';

export function pathLength(rule: Rule): number {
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
