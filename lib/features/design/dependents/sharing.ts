import { unique } from '@/lib/base/collections/group';
import type { Index } from '@/lib/base/collections/indexes';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { ofKinds } from '@/lib/objects/snapshot/snapshot';
import { referencesOf, referencesTo } from '../references';
import { editableYamlOf, isNew, type Workspace } from '../workspace';
import { strippedBy } from './strip-prefix';

const USER_KINDS = ['Ingress', 'IngressRoute', 'HTTPRoute', 'Middleware'];

const chainsByMember: Index<Resource> = {
  name: 'chains-by-member',
  within: ofKinds('Middleware'),
  keys: (one) => (one.kind === 'Middleware' ? referencesOf(one).map(({ target }) => target) : []),
};

/** Whether a change to a Middleware or a grant would reach more than the one rule that uses it. */
export function sharingOf(workspace: Workspace, id: Id): 'shared' | 'unshared' | 'unknown' {
  const { base, model, drafted, deleted } = workspace;
  const inDraft = new Set([...drafted.map((each) => each.id), ...deleted]);
  const direct = referencesTo(drafted, id);
  const users = unique(model.rulesUsing(id).map(({ route }) => route));
  const isShared =
    direct.length > 1 ||
    unique([...users, ...direct.map(({ from }) => from.id)]).length > 1 ||
    // The model may hold only the draft's neighbourhood.
    [...users, ...base.rulesUsing(id).map(({ route }) => route)].some((one) => !inDraft.has(one)) ||
    base.snapshot.lookup(chainsByMember, id).some((chain) => !inDraft.has(chain.id));
  if (isShared) return 'shared';
  const { namespaces, unreadable } = base.snapshot.coverage;
  const isPartial = namespaces ?? unreadable.some(({ kind }) => USER_KINDS.includes(kind));
  return isPartial && !isNew(workspace, id) ? 'unknown' : 'unshared';
}

/** An object that may follow an edit in a form, which the browser makes without the model. */
export interface Unshared {
  id: Id;
  /** As it enters the draft. Absent where the draft creates it. */
  yaml?: string;
}

export function unsharedOf(workspace: Workspace): Unshared[] {
  const { base, model, drafted } = workspace;
  const middlewares = unique(drafted.flatMap(referencesOf).map(({ target }) => target))
    .flatMap((id) => model.snapshot.get(id) ?? [])
    .filter((each) => strippedBy(each).length);
  // A grant of the source is its namespace's decision, whoever uses it.
  const grants = drafted.filter(
    ({ id, kind }) => kind === 'ReferenceGrant' && isNew(workspace, id),
  );
  return [...middlewares, ...grants]
    .filter(({ id }) => sharingOf(workspace, id) === 'unshared')
    .map(({ id }) => {
      const original = base.snapshot.get(id);
      return { id, yaml: original && editableYamlOf(original) };
    });
}
