import { valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Fault } from '@/lib/model/fault';
import { conditionsIn } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import { holds, passes } from '@/lib/routing/match/holds';
import { isSameRule, takerOf } from '@/lib/routing/walk/served';
import type { Trip } from '@/lib/routing/walk/walk';
import { SCORE } from '../misses/miss';
import type { Suspect } from '../suspect';

/** Other detectors tell these, for the requests that they touch. */
const TOLD_ELSEWHERE = [
  'rewrite-group-missing',
  'path-taken-literally',
  'tls-not-enabled',
  'canary-not-on',
  'httpproxy-include-invalid',
];

/** What its compiler has against the winning rule, though it serves: an ignored annotation, say. */
export function winnersFaults(trip: Trip): Suspect[] {
  const winner = takerOf(trip.journey);
  if (!winner) return [];
  const faults = trip.model.fragmentOf(winner.route)?.faults ?? [];
  return faults.flatMap((fault): Suspect | [] => {
    const { code, origin, severity } = fault;
    if (
      TOLD_ELSEWHERE.includes(code) ||
      fault === winner.intended?.fault ||
      !bearsOn(fault, winner)
    )
      return [];
    const yields = (rule: Rule) => isSameRule(rule, winner);
    if (code === 'alternative-unbracketed')
      return meetsBoth(trip, winner) ? [] : { fault, yields, score: 0.1 };
    if (code !== 'path-made-regex')
      return severity === 'info' ? [] : { fault, meant: winner, score: SCORE.near };
    if (isTakenAsWritten(trip, origin.field, winner)) return [];
    return { fault: { ...fault, severity: 'warning' }, yields, score: 0.1 };
  });
}

/** The request meets the rule's host and the rest of it, so parentheses would make no difference. */
function meetsBoth({ journey }: Trip, { match }: Rule): boolean {
  const met = conditionsIn(match).filter((one) => holds(one, journey.facts));
  return (
    met.some(({ subject }) => subject === 'host') && met.some(({ subject }) => subject !== 'host')
  );
}

/** It lies in the rule, or in a part of the object that all its rules share. */
function bearsOn({ origin: { object, field } }: Fault, rule: Rule): boolean {
  if (object !== rule.route)
    return (
      Boolean(rule.uses?.includes(object)) || rule.backends.some(({ target }) => target === object)
    );
  return field.startsWith(rule.origin.field) || !/^spec\.(rules|routes|defaultBackend)/.test(field);
}

/** The path would have matched even if it had not been turned into a regex. */
function isTakenAsWritten({ model, journey }: Trip, field: string, rule: Rule): boolean {
  const written = (at: string) => valueAt(model.snapshot.get(rule.route)?.raw, parseField(at));
  const kind = written(`${rule.origin.field}.pathType`) === 'Exact' ? 'exact' : 'segments';
  return (
    passes({ kind, value: String(written(field)) }, journey.request.path, model.runtime) === true
  );
}
