import { groupBy, unique } from '@/lib/base/collections/group';
import { remembered } from '@/lib/base/collections/remembered';
import { rulesByHost } from '@/lib/model/contents';
import { ANY_HOST, isWildcard, patternsFor } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import { rulesNearPath, stemsOf } from '@/lib/model/path-index';
import type { Rule } from '@/lib/model/rule';

const hostsByWildcard = remembered((model: Model) =>
  groupBy(
    Array.from(model.ruleGroups(rulesByHost), ([pattern]) => pattern),
    patternsFor,
  ),
);

const sortedByStem = remembered((rules: readonly Rule[]) =>
  rules
    .flatMap((rule) => stemsOf(rule.match).map((stem) => ({ stem, rule })))
    .sort((a, b) => Number(a.stem > b.stem) - Number(a.stem < b.stem)),
);

export function isWide(hosts: string): boolean {
  return hosts === ANY_HOST || isWildcard(hosts);
}

/** The names and wildcards that have rules and share a host with `hosts`. */
export function overlappingHosts(model: Model, hosts: string): string[] {
  if (!isWide(hosts)) return patternsFor(hosts);
  return unique([...patternsFor(hosts), ...(hostsByWildcard(model).get(hosts) ?? [])]);
}

/** Those of one host's rules that may share a path with a rule whose paths start with `stem`. */
export function overlappingRules(rules: readonly Rule[], stem: string): readonly Rule[] {
  if (!stem || !rules.length) return rules;
  const sorted = sortedByStem(rules);
  const found = new Set(
    rulesNearPath(rules, stem).filter((rule) =>
      stemsOf(rule.match).some((own) => stem.startsWith(own)),
    ),
  );
  for (let at = firstFrom(sorted, stem); ; at++) {
    const entry = sorted[at];
    if (!entry?.stem.startsWith(stem)) return [...found];
    found.add(entry.rule);
  }
}

function firstFrom(sorted: readonly { stem: string }[], stem: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle]?.stem ?? '') < stem) low = middle + 1;
    else high = middle;
  }
  return low;
}
