import { areTwins, sendAlike } from '@/lib/analysis/findings/host';
import { valueAt } from '@/lib/base/data';
import { formatField, parseField } from '@/lib/base/field';
import type { Fault, Remedy } from '@/lib/model/fault';
import { isGuard } from '@/lib/model/guard';
import { conditionsIn } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import { removing } from '@/lib/model/remedy';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { parseRequest } from '@/lib/routing/request/request';
import { walk } from '@/lib/routing/walk/walk';
import { firstProved } from './proved';

/** Of two claims on the same requests, takes out the one that is sure to get none, or to be a copy. */
export function withoutDuplicate(model: Model, { code, rule, request }: Fault): Remedy | undefined {
  const winner = request && walk(model, parseRequest(request)).winner;
  if (!rule || !winner) return undefined;
  // Its login is what the winner lacks, so the loser is the one to keep.
  if (rule.filters.some(isGuard) && !winner.filters.some(isGuard)) return undefined;
  if (!sendAlike(rule, winner) && (code === 'route-tie' || !isOrderKnown(rule, winner)))
    return undefined;
  const why = sendAlike(rule, winner)
    ? `which repeats ${winner.route === rule.route ? winner.origin.field : label(winner.route)}`
    : 'which gets no requests';
  return firstProved(model, removals(model, rule, why), () => false);
}

/** Files without creation times don't tell which route is the older one in the cluster. */
function isOrderKnown(a: Rule, b: Rule): boolean {
  return a.route === b.route || a.created !== b.created || a.priority?.value !== b.priority?.value;
}

/** Ways to take a rule out of its route, the widest first, so that nothing empty is left behind. */
export function removals(model: Model, rule: Rule, why: string): Remedy[] {
  const route = model.snapshot.get(rule.route);
  if (!route) return [];
  const name = label(route.id);
  const entry = (field: string, what: string): Remedy[] => {
    const list = valueAt(route.raw, parseField(field).slice(0, -1));
    return Array.isArray(list) && list.length > 1
      ? [removing(`Remove ${what} of ${name}, ${why}`, { object: route.id, field })]
      : [];
  };
  const rules = model.rulesOf(route.id).filter(({ implicit }) => !implicit);
  if (rules.every((other) => areTwins(rule, other)) && !hasOtherDuties(route.raw))
    return [
      { title: `Delete ${name}, ${why}`, edits: [{ type: 'delete', object: route.id }] },
      ...parts(rule).flatMap((field) => entry(field, field)),
    ];
  const block = formatField(parseField(rule.origin.field).slice(0, 3));
  const isAlone = rules.every(
    (other) => areTwins(rule, other) || !other.origin.field.startsWith(block),
  );
  return [isAlone ? block : rule.origin.field, ...parts(rule)].flatMap((field) =>
    entry(field, field),
  );
}

/** The one match or hostname, of several that the rule has, that makes this claim. */
function parts({ match }: Rule): string[] {
  const fields = conditionsIn(match).flatMap(
    ({ field = '' }) => /^.*(?:matches|hostnames)\[\d+\]/.exec(field)?.[0] ?? [],
  );
  return [...new Set(fields)];
}

/** A certificate or a DNS record may go when the route that asked for it does. */
function hasOtherDuties(raw: Record<string, unknown>): boolean {
  const annotations = Object.keys(valueAt(raw, ['metadata', 'annotations']) ?? {});
  return (
    annotations.some((key) => /cert-manager|tls-acme|external-dns/.test(key)) ||
    Object.keys(valueAt(raw, ['spec', 'tls']) ?? {}).length > 0
  );
}
