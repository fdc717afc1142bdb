import { disagreement, drafts, verdictsOf } from '@/lib/analysis/findings/mistakes/reported-status';
import { unique } from '@/lib/base/collections/group';
import type { Trip } from '@/lib/routing/walk/walk';
import { SCORE } from '../misses/miss';
import type { Suspect } from '../suspect';

/** The controller says that it refuses a part of the way, though the objects look right. */
export function reportedRefusals({ model, journey: { winner, listener } }: Trip): Suspect[] {
  if (!winner || !listener || model.snapshot.lookup(drafts, '').length) return [];
  const owner = listener.origin.object;
  const ids = unique([winner.route, ...(winner.delegatedBy ?? []), owner, winner.door]);
  return ids.flatMap((id) => {
    const resource = model.snapshot.get(id);
    if (!resource?.raw.status) return [];
    const refusals = verdictsOf(model, resource).filter(
      (pair) =>
        pair.reported?.status === 'False' &&
        !pair.outdated &&
        (pair.listener ?? listener.name) === listener.name &&
        [undefined, owner, winner.door].includes(pair.parent),
    );
    const fault = disagreement(resource, refusals);
    return fault ? { fault, score: SCORE.near } : [];
  });
}
