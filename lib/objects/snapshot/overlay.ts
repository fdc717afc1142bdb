import { type Change, UNDATED } from './resource';
import type { Snapshot } from './snapshot';
import { twinId } from './twins';

/**
 * What laying these changes over a snapshot does. An object replaces the one with its id, whatever
 * its API group, and inherits its age. A new one is the youngest.
 */
export function asOverlay(snapshot: Snapshot, changes: readonly Change[]): Change[] {
  return changes.flatMap((change): Change[] => {
    if (change.type === 'delete') {
      const isTwin = change.group && snapshot.get(twinId(change.id, change.group));
      return [isTwin ? change : { type: 'delete', id: change.id }];
    }
    const { id, group } = change.resource;
    const replaced = snapshot.get(twinId(id, group)) ?? snapshot.get(id);
    const created = replaced?.created ?? UNDATED + 1;
    const put: Change = {
      type: 'put',
      resource: { ...change.resource, created, provenance: 'overlay' },
    };
    return replaced && replaced.group !== group ? [{ type: 'delete', id }, put] : [put];
  });
}
