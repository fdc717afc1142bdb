import type { Filter } from '@/lib/model/filter';
import { describeFilter } from '@/lib/routing/filters/describe';

/** Why a guard keeps its route from being written. A trace's words for an opaque one would say that it lets all pass. */
export function whyGuardIsLost(guard: Filter): string {
  return guard.type === 'opaque'
    ? `${guard.name} may keep clients out, and can't be carried over.`
    : `${guard.name} can't be carried over. ${describeFilter(guard)}`;
}
