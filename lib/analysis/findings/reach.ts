import { ANY_HOST, hostsOf, isWildcard } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import { isListed, type Rule } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import type { TraceRequest } from '@/lib/routing/trace/result';
import { certificateFor } from '@/lib/routing/walk/certificate';
import { sampleRequest } from '@/lib/routing/walk/sample';
import { type Flaw, harmedBy } from './flaw';

/** The other objects that suffer from a flaw, sorted. */
export function affectedBy(model: Model, flaw: Flaw): Id[] {
  const ids = new Set(harmedBy(flaw));
  for (const rule of blockedBy(model, flaw)) ids.add(rule.route);
  ids.delete(flaw.origin.object);
  return [...ids].sort();
}

/** A request that shows a flaw. */
export function requestOf(model: Model, flaw: Flaw): TraceRequest | undefined {
  const rule = flaw.request ? undefined : (flaw.rule ?? firstOf(blockedBy(model, flaw)));
  const request = flaw.request ?? (rule && sampleRequest(model, rule));
  if (!request) return undefined;
  const { via, ...rest } = request;
  return { ...rest, ...(via && { via }) };
}

/** For a rule on a listener or front door that the flaw blocks: on one of its hosts, or on any. */
export function isBlockedBy(model: Model, rule: Rule, flaw: Flaw, host?: string): boolean {
  if (!isListed(rule) || rule.fault?.stage === 'attachment') return false;
  if (!flaw.certificate) return true;
  const listener = model.listener(rule.listener ?? '');
  return (host ? [host] : hostsOf(rule.match)).some(
    (name) =>
      name === ANY_HOST ||
      isWildcard(name) ||
      certificateFor(name, listener, rule)?.source === flaw.certificate,
  );
}

export function* blockedBy(model: Model, flaw: Flaw): Generator<Rule> {
  for (const blocked of flaw.blocks ?? []) {
    for (const id of [blocked, ...model.listenersOf(blocked).map((listener) => listener.id)]) {
      for (const rule of model.rulesOn(id)) if (isBlockedBy(model, rule, flaw)) yield rule;
    }
  }
}

/** Rules come in no order, and a sample should not change with the order of the input. */
function firstOf(rules: Iterable<Rule>): Rule | undefined {
  let first: Rule | undefined;
  for (const rule of rules) {
    if (!rule.fault && (!first || rule.route < first.route)) first = rule;
  }
  return first;
}
