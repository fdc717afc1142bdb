import { unique } from '@/lib/base/collections/group';
import type { Rule } from '@/lib/model/rule';
import { type Id, label } from '@/lib/objects/snapshot/id';
import { describeCondition } from '@/lib/routing/match/describe';
import { unmet } from '@/lib/routing/match/holds';
import { isSameRule } from '@/lib/routing/walk/served';
import type { Trip } from '@/lib/routing/walk/walk';
import { SCORE, ruleFault } from '../misses/miss';
import type { Suspect } from '../suspect';

/** A canary that another object adds to the winning rule, and that is broken or all but chosen. */
export function missedCanaries(trip: Trip): Suspect[] {
  const { winner, contest, facts, deliveries } = trip.journey;
  if (!winner) return [];
  const broken = winner.backends.flatMap(({ fault, share, through }) =>
    fault && !share && through?.length ? { fault, meant: winner, score: SCORE.slight } : [],
  );
  const branches = (contest?.candidates ?? []).filter(
    ({ rule, barred }) => !barred && isSameRule(rule, winner),
  );
  const nearly = branches.flatMap(({ rule }): Suspect | [] => {
    const [condition, ...others] = unmet(rule.match, facts);
    const canary = rule.backends.find(({ origin }) => origin.object !== winner.route);
    if (condition?.type !== 'condition' || !condition.name || others.length || !canary) return [];
    const [sent] = facts.valuesFor(condition);
    if (
      !sent ||
      sent === 'never' ||
      deliveries.some(({ backend }) => backend.target === canary.target)
    )
      return [];
    const origin = { object: canary.origin.object, field: 'metadata.annotations' };
    const message = `The canary ${label(origin.object)} takes only requests with ${describeCondition(condition)}, and this one has another value.`;
    return {
      fault: { ...ruleFault(trip, rule, 'condition-not-met', origin, message), severity: 'info' },
      score: SCORE.near,
    };
  });
  const rivals = (contest?.candidates ?? []).filter(({ barred, matches }) => matches && !barred);
  const faultsOf = (ids: Id[], code: string) =>
    unique(ids).flatMap(
      (id) => trip.model.fragmentOf(id)?.faults.filter((one) => one.code === code) ?? [],
    );
  const unmarked = faultsOf(
    rivals.map(({ rule }) => rule.route),
    'canary-not-on',
  ).map((fault) => ({
    fault,
    yields: (rule: Rule) => rule.route === fault.origin.object,
    score: 0.1,
  }));
  const joined = winner.backends
    .map(({ origin }) => origin.object)
    .filter((id) => id !== winner.route);
  const misread = faultsOf(joined, 'annotation-ignored').map((fault) => ({
    fault,
    meant: winner,
    score: SCORE.near,
  }));
  return [...broken, ...unmarked, ...misread, ...nearly];
}
