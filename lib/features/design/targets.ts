import { label, parseId, qualifiedName } from '@/lib/objects/snapshot/id';
import type { Board } from './board';
import type { Part } from './part';

export interface DropTarget {
  part: Part;
  /** As a menu lists it. */
  name: string;
}

/** Everything on the canvas that something can be dropped on. */
export function targetsOn({ doors, routes, services }: Board): DropTarget[] {
  return [
    ...routes.flatMap(({ id, rules }): DropTarget[] => [
      ...rules.map(({ field }, index): DropTarget => ({
        part: { type: 'rule', object: id, field },
        name: `Rule ${index + 1} of ${parseId(id).name}`,
      })),
      { part: { type: 'route', id }, name: label(id) },
    ]),
    ...doors.flatMap(({ id, listeners }): DropTarget[] => [
      ...listeners.map((listener): DropTarget => ({
        part: { type: 'listener', id: listener.id },
        name: `Listener ${listener.name} of ${qualifiedName(id)}`,
      })),
      { part: { type: 'door', id }, name: label(id) },
    ]),
    ...services.map(({ id }): DropTarget => ({ part: { type: 'service', id }, name: label(id) })),
    { part: { type: 'canvas' }, name: 'The canvas' },
  ];
}
