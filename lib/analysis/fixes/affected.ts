import type { Index } from '@/lib/base/collections/indexes';
import { type Fault, faultKey } from '@/lib/model/fault';
import { faultsOfListener, faultsOfRule } from '@/lib/model/fragment';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';

const rulesByFault: Index<Rule> = {
  name: 'carried-fault',
  keys: (rule) => faultsOfRule(rule).map(faultKey),
};

/** A rule that suffers from a fault: one that carries it, or is on a door or listener that does. */
export function ruleAffectedBy(model: Model, fault: Fault): Rule | undefined {
  const key = faultKey(fault);
  const isIt = (other?: Fault) => other !== undefined && faultKey(other) === key;
  const [carrier] = model.rulesBy(rulesByFault, key);
  if (carrier) return carrier;
  const listeners = model
    .listeners()
    .filter((one) => isIt(model.door(one.door)?.fault) || faultsOfListener(one).some(isIt));
  for (const { id } of listeners) {
    const rule = model.rulesOn(id).find((one) => !one.implicit && !faultsOfRule(one).length);
    if (rule) return rule;
  }
  return undefined;
}
