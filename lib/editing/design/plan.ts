import { InputError } from '@/lib/base/errors';
import type { Origin } from '@/lib/model/origin';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Id } from '@/lib/objects/snapshot/id';

/** What a gesture would do. */
export interface Plan {
  /** An instruction, shown while dragging and in menus: "Send 10% to cart-v2". */
  title: string;
  /** The same, told afterwards: "Gave cart-v2 10% of the traffic". */
  done: string;
  edits: Edit[];
  /** The part whose form opens afterwards. */
  select?: Origin;
  /** An object that joins the canvas without joining the draft. */
  show?: Id;
  /** An object that leaves the draft. The source keeps its own version. */
  discard?: Id;
  /** A part that is written anew in another place, where its comments follow it. */
  moves?: { from: Origin; to: Origin };
}

/** Ends a gesture with the sentence that says why it can't be done. */
export function refuse(reason: string): never {
  throw new InputError(reason, 'refused');
}

/** Whether `field` is `outer` or lies inside it. The empty field is the whole object. */
export function isWithin(field: string, outer: string): boolean {
  return !outer || (field.startsWith(outer) && /^([.[]|$)/.test(field.slice(outer.length)));
}
