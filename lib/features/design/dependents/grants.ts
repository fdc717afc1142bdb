/** A grant that the draft made for one reference repeats the name of its target. */
import { pathsLike, textAt } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import { referencesOf, referencesTo } from '@/lib/editing/design/references';
import { type Revision, set } from '@/lib/editing/design/revision';
import type { Edit } from '@/lib/objects/manifests/edit';
import { idOf, parseId } from '@/lib/objects/snapshot/id';

export function followTargets({ engine, before, after, drafted, unshared }: Revision): Edit[] {
  const [old, now] = [referencesOf(engine, before), referencesOf(engine, after)];
  if (old.length !== now.length) return [];
  return old.flatMap(({ path, target }) => {
    const successor = now.find((each) => formatField(each.path) === formatField(path));
    const { kind, namespace, name } = parseId(successor?.target ?? target);
    const users = referencesTo(engine, drafted, target).filter(
      ({ from }) => from.namespace !== namespace,
    );
    if (!name || successor?.target === target || users.length !== 1) return [];
    const grants = unshared.filter(
      ({ raw, ...grant }) =>
        grant.kind === 'ReferenceGrant' &&
        grant.namespace === namespace &&
        pathsLike(raw, 'spec.from.#.namespace').every((at) => textAt(raw, at) === after.namespace),
    );
    return grants.flatMap(({ id, raw }) =>
      pathsLike(raw, 'spec.to.#')
        .filter((to) => textAt(raw, [...to, 'kind']) === kind)
        .filter((to) => idOf(kind, namespace, textAt(raw, [...to, 'name'])) === target)
        .map((to) => set(id, [...to, 'name'], name)),
    );
  });
}
