import type { Kind } from '@/lib/objects/kinds/kind';
import { isKind, type Resource, type ResourceOf } from '@/lib/objects/snapshot/resource';
import type { Cluster } from './cluster';
import type { Fragment } from './fragment';

/** Adds what one controller makes of one kind to the model, or what belongs to no one object. */
export type Compiler =
  | { kind: string; compile(resource: Resource, cluster: Cluster, out: Fragment): void }
  | { kind?: undefined; compile(cluster: Cluster, out: Fragment): void };

/** It is given refused objects too, and need not care: what it adds for them is marked refused. */
export function compilerOf<K extends Kind>(
  kind: K,
  compile: (resource: ResourceOf<K>, cluster: Cluster, out: Fragment) => void,
): Compiler {
  return {
    kind,
    compile(resource: Resource, cluster: Cluster, out: Fragment) {
      if (isKind(resource, kind)) compile(resource, cluster, out);
    },
  };
}
