import type { Patch, Step } from '@/lib/objects/manifests/patch';
import type { Resource } from '@/lib/objects/snapshot/resource';

/** A patch, with the source's own version of its object. */
export type Work =
  | Extract<Patch, { type: 'create' }>
  | { type: 'edit'; held: Resource; steps: readonly Step[] }
  | { type: 'delete'; held: Resource };
