import { unique } from '@/lib/base/collections/group';
import type { Index } from '@/lib/base/collections/indexes';
import { remembered } from '@/lib/base/collections/remembered';
import type { Controller } from '@/lib/model/controller';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { ofKinds } from '@/lib/objects/snapshot/snapshot';
import { designersOf } from './designer';
import { referencesOf, referencesTo } from './references';
import { isNew, type Workspace } from './workspace';

/** Filter objects may be members of others, as in a chain. */
function isMember({ base }: Workspace, id: Id, inDraft: ReadonlySet<Id>): boolean {
  const { kind } = parseId(id);
  return base.snapshot
    .lookup(byMember(base.controllers), id)
    .some((one) => one.kind === kind && !inDraft.has(one.id));
}

const byMember = remembered((controllers: readonly Controller[]): Index<Resource> => {
  const kinds = designersOf({ controllers }).flatMap(({ extensions }) => extensions?.kind ?? []);
  return {
    name: 'chains-by-member',
    within: ofKinds(...kinds),
    keys: (one) =>
      kinds.includes(one.kind)
        ? referencesOf({ controllers }, one).map(({ target }) => target)
        : [],
  };
});

/** Whether a change to a filter object or a grant would reach more than the one rule that uses it. */
export function sharingOf(workspace: Workspace, id: Id): 'shared' | 'unshared' | 'unknown' {
  const { base, model, drafted, deleted } = workspace;
  const inDraft = new Set([...drafted.map((each) => each.id), ...deleted]);
  const direct = referencesTo(base, drafted, id);
  const users = unique(model.rulesUsing(id).map(({ route }) => route));
  const isShared =
    direct.length > 1 ||
    unique([...users, ...direct.map(({ from }) => from.id)]).length > 1 ||
    // The model may hold only the draft's neighbourhood.
    [...users, ...base.rulesUsing(id).map(({ route }) => route)].some((one) => !inDraft.has(one)) ||
    isMember(workspace, id, inDraft);
  if (isShared) return 'shared';
  const { namespaces, unreadable } = base.snapshot.coverage;
  const userKinds = [
    'Ingress',
    'HTTPRoute',
    ...designersOf(base).flatMap(({ routes, extensions }) => [routes?.kind, extensions?.kind]),
  ];
  const isPartial = namespaces ?? unreadable.some(({ kind }) => userKinds.includes(kind));
  return isPartial && !isNew(workspace, id) ? 'unknown' : 'unshared';
}
