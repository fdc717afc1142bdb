import { idOf } from '@/lib/objects/snapshot/id';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';

/** `wanted`, or else `wanted-2`, `wanted-3`… */
export function firstFree(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 2; isTaken(name); count++) name = `${wanted}-${count}`;
  return name;
}

/** A name that replaces nothing, since an overlay replaces the object with its id. */
export function freeName(snapshot: Snapshot, kind: string, namespace: string, wanted: string) {
  const stem = wanted.slice(0, 58).replace(/[-.]+$/, '');
  return firstFree(stem, (name) => Boolean(snapshot.get(idOf(kind, namespace, name))));
}

/** The version in which the source already holds this kind, or else the newest. */
export function apiVersionOf(snapshot: Snapshot, kind: string): string {
  const held = snapshot.ofKind(kind).find((resource) => resource.provenance === 'cluster');
  const entry = snapshot.kinds.get(kind);
  return held ? `${held.group}/${held.version}` : `${entry?.group}/${entry?.versions[0]}`;
}

export interface Header {
  apiVersion: string;
  kind: string;
  namespace: string;
  name: string;
}

export function manifest({ apiVersion, kind, namespace, name }: Header, spec: unknown) {
  return { apiVersion, kind, metadata: { name, namespace }, spec };
}

/** A reference names a namespace only where it leaves its own. */
export function namespaceUnless(own: string, namespace: string): { namespace?: string } {
  return own === namespace ? {} : { namespace };
}
