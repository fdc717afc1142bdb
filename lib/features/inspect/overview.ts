import type { Index } from '@/lib/base/collections/indexes';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { type Some, some } from './some';

/** Objects that route traffic in a way that is not modelled. */
export interface UnmodelledKind {
  kind: string;
  group: string;
  objects: Some<Id>;
}

export function unmodelledKinds({ snapshot }: Model): UnmodelledKind[] {
  return snapshot.kinds.all
    .filter(({ routesUnseen }) => routesUnseen)
    .map(({ kind, apiKind, group }) => ({
      kind: apiKind,
      group,
      objects: idsOf(snapshot.ofKind(kind).filter((resource) => resource.group === group)),
    }))
    .filter(({ objects }) => objects.total > 0);
}

const byOverlay: Index<Resource> = {
  name: 'overlay-file',
  keys: ({ provenance, source }) => (provenance === 'overlay' && source ? [source.file] : []),
};

/** The objects that each layer of the overlay puts in place, by the layer's name. */
export function overlayObjects({ snapshot }: Model): { layer: string; objects: Some<Id> }[] {
  return [...snapshot.groups(byOverlay)].map(([layer, resources]) => ({
    layer,
    objects: idsOf(resources),
  }));
}

function idsOf(resources: readonly Resource[]): Some<Id> {
  return some(resources.map(({ id }) => id).sort(compareText));
}
