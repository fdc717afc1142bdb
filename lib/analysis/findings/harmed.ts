import type { Fault } from '@/lib/model/fault';
import type { Id } from '@/lib/objects/snapshot/id';

export const NO_FAULTS: readonly Fault[] = [];

/** The object that a flaw lies in and those that it harms, apart from the routes that it blocks. */
export function harmedBy({ origin, affects = [], rule }: Fault): Id[] {
  return rule ? [origin.object, rule.route, ...affects] : [origin.object, ...affects];
}
