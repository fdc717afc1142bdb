import { unique } from '@/lib/base/collections/group';
import type { Fault } from '@/lib/model/fault';
import type { Piece } from '../piece';
import type { Round } from '../repair';
import type { Translation } from '../translation';
import { balancerLosses } from './balancer-losses';
import { nginxSettingsLost } from './nginx-settings';
import { traefikSettingsLost } from './traefik-settings';

/** What a front door does for all its routes, and is lost when they leave its proxy. */
export function doorLosses(
  { model, targets }: Translation,
  pieces: readonly Piece[],
  { after, output }: Round,
): Fault[] {
  return [...targets.values()]
    .filter(({ isSameProxy }) => !isSameProxy)
    .flatMap((target) => {
      const { id } = target.from;
      const moved = pieces.filter(({ rule, role }) => rule.door === id && role !== 'block');
      const routes = unique(moved.map(({ rule }) => rule.route));
      return [
        ...nginxSettingsLost(model, target),
        ...traefikSettingsLost(model, target),
        ...balancerLosses(model, after, target, output.doors.get(id), routes),
      ];
    });
}
