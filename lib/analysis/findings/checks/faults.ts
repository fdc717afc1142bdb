import type { Fault } from '@/lib/model/fault';
import { faultsOfListener, faultsOfRule, type Fragment } from '@/lib/model/fragment';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';

/** What the compilers found: refused objects, broken references, dropped rules. */
export function modelFaults({ doors, listeners, rules, faults }: Fragment): readonly Fault[] {
  const found: Fault[] = [];
  const add = (fault: Fault | undefined, victims: Partial<Fault>) => {
    if (fault && fault.severity !== 'info')
      found.push({ ...fault, ...victims, compiled: fault, root: rootOf(fault) });
  };
  for (const { id, fault } of doors) add(fault, { affects: [id], blocks: [id] });
  for (const listener of listeners) {
    for (const fault of faultsOfListener(listener))
      add(fault, {
        affects: [listener.origin.object],
        blocks: fault === listener.fault ? [listener.id] : [],
      });
  }
  for (const rule of rules) {
    if (!mayHaveFaults(rule)) continue;
    for (const fault of faultsOfRule(rule)) add(fault, { rule, affects: [rule.route] });
  }
  for (const fault of faults) add(fault, {});
  return found;
}

function mayHaveFaults({ fault, certificates, filters, backends }: Rule): boolean {
  const suspect = backends.some((backend) => backend.fault ?? backend.filters.length);
  return Boolean(fault ?? (suspect || filters.length || certificates?.length));
}

/** Faults that say the same of the same other object, whoever suffers, have one cause. */
function rootOf({ related, origin, message }: Fault): Fault['root'] {
  if (!related?.length) return undefined;
  return { key: `${related.join()} ${message.replaceAll(label(origin.object), '')}` };
}
