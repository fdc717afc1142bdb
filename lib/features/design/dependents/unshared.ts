import { unique } from '@/lib/base/collections/group';
import { designersOf } from '@/lib/editing/design/designer';
import { referencesOf } from '@/lib/editing/design/references';
import { sharingOf } from '@/lib/editing/design/sharing';
import { editableYamlOf, isNew, type Workspace } from '@/lib/editing/design/workspace';
import type { Id } from '@/lib/objects/snapshot/id';

/** An object that may follow an edit in a form, which the browser makes without the model. */
export interface Unshared {
  id: Id;
  /** As it enters the draft. Absent where the draft creates it. */
  yaml?: string;
}

export function unsharedOf(workspace: Workspace): Unshared[] {
  const { base, model, drafted } = workspace;
  const followers = unique(
    drafted.flatMap((one) => referencesOf(base, one)).map(({ target }) => target),
  )
    .flatMap((id) => model.snapshot.get(id) ?? [])
    .filter((each) => designersOf(base).some(({ dependents }) => dependents?.mayFollow(each)));
  // A grant of the source is its namespace's decision, whoever uses it.
  const grants = drafted.filter(
    ({ id, kind }) => kind === 'ReferenceGrant' && isNew(workspace, id),
  );
  return [...followers, ...grants]
    .filter(({ id }) => sharingOf(workspace, id) === 'unshared')
    .map(({ id }) => {
      const original = base.snapshot.get(id);
      return { id, yaml: original && editableYamlOf(original) };
    });
}
