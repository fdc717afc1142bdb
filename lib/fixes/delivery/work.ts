import type { Resource } from '@/lib/snapshot/resource';
import type { Patch, Step } from '../patch/patch';

/** A patch, with the source's own version of its object. */
export type Work =
  | Extract<Patch, { type: 'create' }>
  | { type: 'edit'; held: Resource; steps: readonly Step[] }
  | { type: 'delete'; held: Resource };
