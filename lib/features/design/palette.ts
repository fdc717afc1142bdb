import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import { qualifiedName } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { type DoorCard, doorCard, type ServiceCard, serviceCard, usableDoors } from './cards';

/** The first of the source's parts that fit a search, with how many fit in all. */
export interface Palette {
  services: { shown: ServiceCard[]; total: number };
  doors: { shown: DoorCard[]; total: number };
}

/** About as many as anybody would scroll through rather than search. */
const MAX_SERVICES = 200;
const MAX_DOORS = 50;

const sorted = new WeakMap<readonly Resource[], Resource[]>();

export function searchPalette(model: Model, search: string): Palette {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const fits = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  const services = inOrder(model.snapshot.ofKind('Service')).filter(({ id }) =>
    fits(qualifiedName(id)),
  );
  const isNamed = ({ name }: Resource) => words.includes(name);
  const doors = usableDoors(model).filter(({ id }) =>
    model.listenersOf(id).some(({ name, hostname }) => fits(`${id} ${name} ${hostname ?? ''}`)),
  );
  return {
    services: {
      shown: [...services.filter(isNamed), ...services.filter((each) => !isNamed(each))]
        .slice(0, MAX_SERVICES)
        .map(({ id }) => serviceCard(model, id)),
      total: services.length,
    },
    doors: {
      shown: doors.slice(0, MAX_DOORS).map(({ id }) => doorCard(model, id)),
      total: doors.length,
    },
  };
}

/** The cluster's own plumbing comes last. */
function inOrder(services: readonly Resource[]): Resource[] {
  const isSystem = ({ namespace, id }: Resource) =>
    Number(/^kube-|-system$/.test(namespace) || id === 'Service/default/kubernetes');
  const result =
    sorted.get(services) ??
    services.toSorted((a, b) => isSystem(a) - isSystem(b) || compareText(a.id, b.id));
  sorted.set(services, result);
  return result;
}
