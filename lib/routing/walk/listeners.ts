import { unique } from '@/lib/base/collections/group';
import { isTlsPort, type Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { isSameRule } from './served';

/** Every listener on which a rule, as its author wrote it, is served. */
export function listenersOf(model: Model, rule: Rule): Listener[] {
  const twins = model.rulesOf(rule.route).filter((one) => !one.fault && isSameRule(one, rule));
  return unique(twins.flatMap((one) => model.listener(one.listener ?? '') ?? []));
}

/** Of a listener that takes both kinds, only the port tells which it is meant for. */
export function isSecure({ protocol, ports }: Listener): boolean {
  if (protocol !== 'Any') return protocol === 'HTTPS' || protocol === 'TLS';
  return ports.some(isTlsPort);
}
