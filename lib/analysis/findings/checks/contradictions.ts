import { type Fault, warning } from '@/lib/model/fault';
import type { Fragment } from '@/lib/model/fragment';
import { type Condition, conjuncts, type Match } from '@/lib/model/match';
import type { Runtime } from '@/lib/model/runtime';
import { label } from '@/lib/objects/snapshot/id';
import { describeCondition } from '@/lib/routing/match/describe';
import type { CheckRun } from '../check-run';
import { mayOverlap } from '../conflicts/subsumes';

/** A request has exactly one of each. */
const SINGLE = new Set(['host', 'sni', 'path', 'method']);

/** Matches that no request can meet. */
export function contradictions({ rules }: Fragment, { model }: CheckRun): readonly Fault[] {
  const faults: Fault[] = [];
  for (const rule of rules) {
    const why =
      rule.fault || rule.implicit || rule.intended
        ? undefined
        : whyNever(rule.match, model.runtime);
    if (!why) continue;
    const message = `A rule of ${label(rule.route)} matches no request, since ${why}`;
    faults.push(warning({ code: 'rule-matches-nothing', origin: rule.origin, message, rule }));
  }
  return faults;
}

function whyNever(match: Match, runtime: Runtime): string | undefined {
  const seen: Condition[] = [];
  for (const part of conjuncts(match)) {
    if (part.type !== 'condition' || !SINGLE.has(part.subject)) continue;
    const { subject, test } = part;
    if (test.kind === 'regex' || test.kind === 'present') continue;
    if (subject === 'host' && /^\w+:\/\/|^[^:]+:\d+$|\//.test(test.value))
      return `it asks for the host ${test.value}, and a host has no scheme, port or path. Write the bare name.`;
    if (subject === 'path' && test.value.includes('?'))
      return `it asks for the path ${test.value}, and the query is no part of the path. Match the query by itself.`;
    const other = seen.find(
      (one) => one.subject === subject && !mayOverlap([one], [part], runtime),
    );
    if (other)
      return `it asks for both ${describeCondition(other)} and ${describeCondition(part)}. To take either, join them with ||.`;
    seen.push(part);
  }
  return undefined;
}
