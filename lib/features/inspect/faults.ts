import { faultsOn } from '@/lib/analysis/findings/checked-faults';
import { problemsOfObject, silencedOn } from '@/lib/analysis/findings/on-parts';
import { isSilenced } from '@/lib/analysis/findings/silence';
import { findingFor } from '@/lib/analysis/results/findings';
import { uniqueBy } from '@/lib/base/collections/group';
import { type Fault, faultKey, harmedBy } from '@/lib/model/fault';
import { faultsIn } from '@/lib/model/fragment';
import type { Model } from '@/lib/model/model';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Finding } from '@/lib/routing/trace/finding';
import { type Some, someOf } from './some';

export interface Faults {
  /** What lies in it or harms it, the worst first, and then the remarks on it. */
  faults: Some<Finding>;
  /** The problems of other objects in which it has a part. They don't count against it. */
  mentions: Some<Finding>;
  /** Why it does not serve, although no finding says so. */
  silenced: Some<Finding>;
}

export function findingsAbout(model: Model, id: Id): Faults {
  const fragment = model.fragmentOf(id);
  const around = faultsOn(model, [id]);
  const isOwn = (fault: Fault) => harmedBy(fault).includes(id);
  const remarks = [...around.filter(isOwn), ...(fragment ? faultsIn(fragment) : [])].filter(
    (fault) => fault.severity === 'info' && !isSilenced(model.snapshot, fault),
  );
  const problems = problemsOfObject(model, id);
  const shown = new Set(problems.map(faultKey));
  const others = around.filter((fault) => !isOwn(fault) && !shown.has(faultKey(fault)));
  // Of an object that is not there, who misses it is all there is to say.
  const [missedBy, mentions] = model.snapshot.get(id) ? [[], others] : [others, []];
  const findings = (faults: readonly Fault[]) =>
    someOf(faults, (fault) => findingFor(model, { ...fault, affects: [], blocks: [] }));
  return {
    faults: findings([...problems, ...missedBy, ...uniqueBy(remarks, faultKey)]),
    mentions: findings(mentions),
    silenced: findings(silencedOn(model, id)),
  };
}
