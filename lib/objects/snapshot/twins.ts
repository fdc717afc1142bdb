import { Kinds } from '@/lib/objects/kinds/kinds';
import { type Id, idOf, parseId } from './id';
import type { Change, Resource } from './resource';

/** Groups that are gone from Kubernetes itself. Their objects are still read, to be refused. */
const REMOVED_GROUPS = ['networking.x-k8s.io', 'extensions'];

const olderGroups = ({ kinds }: Store) => [...kinds.supersededGroups, ...REMOVED_GROUPS];

export interface Store {
  kinds: Kinds;
  get(id: Id): Resource | undefined;
  set(id: Id, resource: Resource | undefined): void;
}

/** The id of an object in an older group while it has a twin: `Middleware.traefik.containo.us/a/b`. */
export function twinId(id: Id, group: string): Id {
  const { kind, namespace, name } = parseId(id);
  return idOf(`${kind}.${group}`, namespace, name);
}

/** Writes a change. Of two objects with one id in two groups, the older group's steps aside. */
export function write(store: Store, change: Change): void {
  if (change.type === 'delete') return erase(store, change.id, change.group);
  const { resource } = change;
  const holder = store.get(resource.id);
  if (!holder || holder.group === resource.group) return store.set(resource.id, resource);
  const [older, newer] = olderGroups(store).includes(resource.group)
    ? [resource, holder]
    : [holder, resource];
  const id = twinId(older.id, older.group);
  store.set(id, { ...older, id });
  store.set(newer.id, newer);
}

function erase(store: Store, id: Id, group: string | undefined): void {
  const holder = store.get(id);
  if (!holder) return;
  if (group !== undefined && group !== holder.group) return store.set(twinId(id, group), undefined);
  const twin = olderGroups(store)
    .map((older) => store.get(twinId(id, older)))
    .find(Boolean);
  if (twin) store.set(twin.id, undefined);
  store.set(id, twin && { ...twin, id });
}
