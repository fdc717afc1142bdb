import { valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Fault } from '@/lib/model/fault';
import { conditionsIn } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import { holds, passes } from '@/lib/routing/match/holds';
import { isSameRule, takerOf } from '@/lib/routing/walk/served';
import { DOUBT } from '../misses/miss';
import type { Scene, Suspect } from '../suspect';

/** Other detectors tell these, for the requests that they touch. */
const TOLD_ELSEWHERE = [
  'rewrite-group-missing',
  'path-taken-literally',
  'tls-not-enabled',
  'canary-not-on',
];

/** What its compiler has against the winning rule, though it serves: an ignored annotation, say. */
export function winnersFaults(scene: Scene): Suspect[] {
  const winner = takerOf(scene.journey);
  if (!winner) return [];
  const faults = scene.model.fragmentOf(winner.route)?.faults ?? [];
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
      return meetsBoth(scene, winner) ? [] : { fault, yields, doubt: 0.1 };
    if (code !== 'path-made-regex')
      return severity === 'info' ? [] : { fault, meant: winner, doubt: DOUBT.near };
    if (isTakenAsWritten(scene, origin.field, winner)) return [];
    return { fault: { ...fault, severity: 'warning' }, yields, doubt: 0.1 };
  });
}

/** The request meets the rule's host and the rest of it, so parentheses would make no difference. */
function meetsBoth({ journey }: Scene, { match }: Rule): boolean {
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
function isTakenAsWritten({ model, journey }: Scene, field: string, rule: Rule): boolean {
  const written = (at: string) => valueAt(model.snapshot.get(rule.route)?.raw, parseField(at));
  const kind = written(`${rule.origin.field}.pathType`) === 'Exact' ? 'exact' : 'segments';
  return passes({ kind, value: String(written(field)) }, journey.call.path, model.runtime) === true;
}
