import { unique } from '@/lib/base/collections/group';
import type { Fault } from '@/lib/model/fault';
import type { NewRule } from '../new-rule';
import type { Round } from '../repair';
import type { Translation } from '../translation';
import { balancerLosses } from './balancer-losses';

/** What a front door does for all its routes, and is lost when they leave its proxy. */
export function doorLosses(
  { model, targets }: Translation,
  newRules: readonly NewRule[],
  { after, output }: Round,
): Fault[] {
  return [...targets.values()]
    .filter(({ isSameProxy }) => !isSameProxy)
    .flatMap((target) => {
      const { id } = target.from;
      const moved = newRules.filter(({ rule, role }) => rule.door === id && role !== 'block');
      const routes = unique(moved.map(({ rule }) => rule.route));
      return [
        ...(model.controllerAt(id)?.migration?.doorLosses?.(model.cluster, id) ?? []),
        ...balancerLosses(model, after, target, output.doors.get(id), routes),
      ];
    });
}
