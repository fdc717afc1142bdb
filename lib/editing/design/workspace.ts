import type { Model } from '@/lib/model/model';
import { applyEdits } from '@/lib/objects/manifests/apply-edits';
import type { Edit } from '@/lib/objects/manifests/edit';
import { removeFromYaml } from '@/lib/objects/manifests/edit-yaml';
import { maskedYamlOf, unmask } from '@/lib/objects/manifests/mask';
import { type ReadError, readManifests } from '@/lib/objects/manifests/read';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Change, Resource } from '@/lib/objects/snapshot/resource';
import { applyInOrder } from './key-order';

/** A draft with all that follows from it. */
export interface Workspace {
  /** What the draft is laid over. */
  base: Model;
  /** `base` with the draft. Compiled when it is first asked for. */
  readonly model: Model;
  /** Credentials copied from the source are masked here, and real in `model`. */
  text: string;
  changes: Change[];
  /** In the order of the text. */
  drafted: Resource[];
  /** What the draft deletes from the source. */
  deleted: Id[];
  errors: ReadError[];
}

export function openWorkspace(base: Model, text: string): Workspace {
  const { changes, errors } = read(base, text);
  const latest = [...new Map(changes.map((change) => [idOfChange(change), change])).values()];
  let model: Model | undefined;
  return {
    base,
    get model() {
      return (model ??= base.overlay(changes));
    },
    text,
    changes,
    drafted: latest.flatMap((change) => (change.type === 'put' ? change.resource : [])),
    deleted: latest.flatMap((change) => (change.type === 'delete' ? change.id : [])),
    errors,
  };
}

export const idOfChange = (change: Change) =>
  change.type === 'put' ? change.resource.id : change.id;

function read({ snapshot }: Model, text: string) {
  const real = unmask(text, snapshot);
  return readManifests(snapshot.kinds, real, { file: 'draft', provenance: 'overlay' });
}

/** An object of the source as it enters the draft: masked, and without what only a cluster writes. */
export function editableYamlOf(resource: Resource): string {
  const recorded = [['status'], ['metadata', 'creationTimestamp']];
  return recorded.reduce(removeFromYaml, maskedYamlOf(resource));
}

/** The draft after these edits. An object that they bring in from the source arrives masked. */
function edited({ base, text }: Workspace, edits: readonly Edit[]): string {
  const get = (id: Id) => {
    const resource = base.snapshot.get(id);
    return (
      resource && { ...resource, source: { file: '', line: 1, text: editableYamlOf(resource) } }
    );
  };
  return applyInOrder(text, edits, { kinds: base.snapshot.kinds, get });
}

export function after(workspace: Workspace, edits: readonly Edit[]): Workspace {
  return edits.length ? openWorkspace(workspace.base, edited(workspace, edits)) : workspace;
}

/** Only the objects that these edits touch, at a cost that does not grow with the draft. */
export function changesOf({ model }: Workspace, edits: readonly Edit[]): Change[] {
  const text = applyEdits('', edits, model.snapshot);
  return read(model, text).changes;
}

/** Whether the draft creates this object, so that its author is also its owner. */
export function isNew({ base }: Workspace, id: Id): boolean {
  return !base.snapshot.get(id);
}
