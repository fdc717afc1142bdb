import { type Fault, harmedBy } from '@/lib/model/fault';
import { ANY_HOST, hostsOf, isWildcard } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { TraceRequest } from '@/lib/model/request';
import { isListed, type Rule } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import { certificateFor } from '@/lib/routing/walk/certificate';
import { sampleRequest } from '@/lib/routing/walk/sample';

/** The other objects that suffer from a fault, sorted. */
export function affectedBy(model: Model, fault: Fault): Id[] {
  const ids = new Set(harmedBy(fault));
  for (const rule of blockedBy(model, fault)) ids.add(rule.route);
  ids.delete(fault.origin.object);
  return [...ids].sort();
}

/** A request that shows a fault. */
export function requestOf(model: Model, fault: Fault): TraceRequest | undefined {
  const rule = fault.request ? undefined : (fault.rule ?? firstOf(blockedBy(model, fault)));
  const request = fault.request ?? (rule && sampleRequest(model, rule));
  if (!request) return undefined;
  const { via, ...rest } = request;
  return { ...rest, ...(via && { via }) };
}

/** For a rule on a listener or front door that the fault blocks: on one of its hosts, or on any. */
export function isBlockedBy(model: Model, rule: Rule, fault: Fault, host?: string): boolean {
  if (!isListed(rule) || rule.fault?.stage === 'attachment') return false;
  if (!fault.certificate) return true;
  const listener = model.listener(rule.listener ?? '');
  return (host ? [host] : hostsOf(rule.match)).some(
    (name) =>
      name === ANY_HOST ||
      isWildcard(name) ||
      certificateFor(name, listener, rule)?.source === fault.certificate,
  );
}

export function* blockedBy(model: Model, fault: Fault): Generator<Rule> {
  for (const blocked of fault.blocks ?? []) {
    for (const id of [blocked, ...model.listenersOf(blocked).map((listener) => listener.id)]) {
      for (const rule of model.rulesOn(id)) if (isBlockedBy(model, rule, fault)) yield rule;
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
