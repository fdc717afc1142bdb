import { findingFor } from '@/lib/analysis/findings/findings';
import { type Flaw, harmedBy } from '@/lib/analysis/findings/flaw';
import { flawsOn } from '@/lib/analysis/findings/flaws';
import { problemsOfObject, silencedOn } from '@/lib/analysis/findings/on-parts';
import { isSilenced } from '@/lib/analysis/findings/silence';
import { uniqueBy } from '@/lib/base/collections/group';
import { faultKey } from '@/lib/model/fault';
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

export function faultsOn(model: Model, id: Id): Faults {
  const fragment = model.fragmentOf(id);
  const around = flawsOn(model, [id]);
  const isOwn = (flaw: Flaw) => harmedBy(flaw).includes(id);
  const remarks = [...around.filter(isOwn), ...(fragment ? faultsIn(fragment) : [])].filter(
    (flaw) => flaw.severity === 'info' && !isSilenced(model.snapshot, flaw),
  );
  const problems = problemsOfObject(model, id);
  const shown = new Set(problems.map(faultKey));
  const others = around.filter((flaw) => !isOwn(flaw) && !shown.has(faultKey(flaw)));
  // Of an object that is not there, who misses it is all there is to say.
  const [missedBy, mentions] = model.snapshot.get(id) ? [[], others] : [others, []];
  const findings = (flaws: readonly Flaw[]) =>
    someOf(flaws, (flaw) => findingFor(model, { ...flaw, affects: [], blocks: [] }));
  return {
    faults: findings([...problems, ...missedBy, ...uniqueBy(remarks, faultKey)]),
    mentions: findings(mentions),
    silenced: findings(silencedOn(model, id)),
  };
}
