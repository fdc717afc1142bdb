import { isInputError } from '@/lib/base/errors';
import type { Remedy } from '@/lib/model/fault';
import { applyEdits } from '@/lib/objects/manifests/apply-edits';
import type { Edit } from '@/lib/objects/manifests/edit';
import { MASK, maskYaml, unmask } from '@/lib/objects/manifests/mask';
import { readManifests } from '@/lib/objects/manifests/read';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Change } from '@/lib/objects/snapshot/resource';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';

/** One or more remedies, written as an overlay. */
export interface Attempt {
  titles: readonly string[];
  cautions: readonly string[];
  edits: readonly Edit[];
  text: string;
  changes: readonly Change[];
}

export const NOTHING_TRIED: Attempt = {
  titles: [],
  cautions: [],
  edits: [],
  text: '',
  changes: [],
};

/** Undefined where the remedy can't be written, changes nothing, or undoes an earlier one. */
export function extended(
  snapshot: Snapshot,
  earlier: Attempt,
  { title, edits, caution }: Remedy,
): Attempt | undefined {
  if (edits.some((edit) => editsSecret(edit) || takesBack(edit, earlier))) return undefined;
  try {
    const text = applyEdits(earlier.text, edits, snapshot);
    const { changes, errors } = readManifests(snapshot.kinds, text, {
      file: 'fix',
      provenance: 'overlay',
    });
    if (errors.length || text === earlier.text) return undefined;
    return {
      titles: [...earlier.titles, title],
      cautions: caution ? [...earlier.cautions, caution] : earlier.cautions,
      edits: [...earlier.edits, ...edits],
      text,
      changes,
    };
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

function takesBack(edit: Edit, { edits }: Attempt): boolean {
  return (
    edit.type === 'remove' &&
    edits.some(
      (one) => one.type === 'set' && one.object === edit.object && one.field === edit.field,
    )
  );
}

/** A Secret's values are never kept, so a copy of it would erase them. */
function editsSecret(edit: Edit): boolean {
  return edit.type === 'create'
    ? edit.manifest.kind === 'Secret'
    : edit.object.startsWith('Secret/');
}

export function changedIds({ changes }: Attempt): Id[] {
  return changes.map((change) => (change.type === 'put' ? change.resource.id : change.id));
}

export function isRefused({ changes }: Attempt): boolean {
  return changes.some((change) => change.type === 'put' && change.resource.refusals.length > 0);
}

/** Its text without credentials. Undefined if the source could not give them back. */
export function maskedText(snapshot: Snapshot, { text }: Attempt): string | undefined {
  const masked = maskYaml(text);
  return unmask(masked, snapshot).includes(MASK) ? undefined : masked;
}
