import { Kinds } from '@/lib/objects/kinds/kinds';
import { rewriteYaml } from '@/lib/objects/manifests/edit-yaml';
import { maskData, unmask } from '@/lib/objects/manifests/mask';
import type { Patch } from '@/lib/objects/manifests/patch';
import { readManifests } from '@/lib/objects/manifests/read';
import { writeYaml } from '@/lib/objects/manifests/write-yaml';
import { yamlOf } from '@/lib/objects/manifests/yaml-of';
import { label, parseId } from '@/lib/objects/snapshot/id';
import type { Change, Resource } from '@/lib/objects/snapshot/resource';
import type { Objects } from '@/lib/objects/snapshot/snapshot';
import { stepsLeft } from './replay';
import { says, withStep, writtenData } from './step';

/** `applied`: the source has all of it. `unfit`: the source has moved on, and none of it is laid over. */
export type Standing = { state: 'tried' | 'applied' } | { state: 'unfit'; reason: string };

/** A fix over the objects as they are now. Its objects get `name` as their file. */
export function tryPatches(
  name: string,
  patches: readonly Patch[],
  objects: Objects,
): { standing: Standing; changes: Change[] } {
  const changes: Change[] = [];
  for (const patch of patches) {
    const outcome = changesFor(name, patch, objects);
    if (typeof outcome === 'string')
      return { standing: { state: 'unfit', reason: outcome }, changes: [] };
    changes.push(...outcome);
  }
  return { standing: { state: changes.length ? 'tried' : 'applied' }, changes };
}

/** Or else why the patch does not fit. */
function changesFor(name: string, patch: Patch, objects: Objects): Change[] | string {
  const { object } = patch;
  const held = objects.get(object);
  switch (patch.type) {
    case 'delete':
      return held ? [deletionOf(held)] : [];
    case 'create': {
      if (held)
        return says(maskData(held.raw), patch.manifest)
          ? []
          : `There is another ${label(object)} by now.`;
      if (patch.serves && !objects.get(patch.serves)) return `${label(patch.serves)} is gone.`;
      return read(objects.kinds, name, writeYaml(patch.manifest));
    }
    case 'edit': {
      if (!held) return `${label(object)} is gone.`;
      const left = stepsLeft(held, patch.steps);
      if (!left) return `${label(object)} is no longer as the fix expects it.`;
      if (!left.length) return [];
      const text = rewriteYaml(yamlOf(held), left.reduce(withStep, writtenData(held)));
      return read(objects.kinds, name, unmask(text, objects), held.beneath ?? held);
    }
  }
}

/** A twin's id has its group in it, and a deletion names the two apart. */
function deletionOf({ id, kind, group }: Resource): Change {
  return { type: 'delete', id: id.replace(parseId(id).kind, kind), group };
}

function read(kinds: Kinds, file: string, text: string, beneath?: Resource): Change[] | string {
  const { changes, errors } = readManifests(kinds, text, { file, provenance: 'overlay' });
  return (
    errors[0]?.message ??
    changes.map((change) =>
      change.type === 'put' ? { ...change, resource: { ...change.resource, beneath } } : change,
    )
  );
}
