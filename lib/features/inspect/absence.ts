import { absenceOf as whyUnseen } from '@/lib/model/absence';
import { NO_DOOR } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';

export interface Absence {
  state: 'missing' | 'unknown';
  /** A sentence. */
  reason: string;
}

export function absenceOf(model: Model, id: Id): Absence {
  const { kind } = parseId(id);
  const unknown = (reason: string): Absence => ({ state: 'unknown', reason });
  if (id === NO_DOOR) return { state: 'missing', reason: 'These routes are on no front door.' };
  const because = whyUnseen(model.cluster, id);
  if (because) return unknown(`${label(id)} can't be seen, because ${because}.`);
  if (model.door(id)) return unknown('This front door is no object of its own: others imply it.');
  if (!model.snapshot.kinds.get(kind)) return unknown(`Objects of kind ${kind} are not read.`);
  return { state: 'missing', reason: `${label(id)} does not exist.` };
}
