import { byPrecedence } from '@/lib/model/dialect';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Entry } from './entry';

/** For each rule that loses all its requests to one with the very same match: that winner. */
export type Winners = ReadonlyMap<Rule, Rule>;

/** `entries` are sorted by place, so rivals are neighbours. */
export function winnersAmong(model: Model, entries: readonly Entry[]): Winners {
  const winners = new Map<Rule, Rule>();
  const rivals = entries.filter(
    ({ place }, at) => entries[at - 1]?.place === place || entries[at + 1]?.place === place,
  );
  const rules = rivals.flatMap((entry) => entry.rules).filter((rule) => !rule.fault);
  const claims = rules.map((rule) => ({ rule, claim: claimOf(rule) }));
  const best = new Map<string, Rule>();
  for (const { rule, claim } of claims) {
    const dialect = model.door(rule.door)?.dialect;
    const holder = best.get(claim);
    if (dialect && (!holder || byPrecedence(dialect)(rule, holder) < 0)) best.set(claim, rule);
  }
  for (const { rule, claim } of claims) {
    const winner = best.get(claim) ?? rule;
    if (winner.route !== rule.route || winner.origin.field !== rule.origin.field)
      winners.set(rule, winner);
  }
  return winners;
}

function claimOf({ listener, layer, tls, match }: Rule): string {
  return JSON.stringify([listener, layer, tls, match], (key, value: unknown) =>
    key === 'field' ? undefined : value,
  );
}
