import { type Fault, warning } from '@/lib/model/fault';
import { label } from '@/lib/objects/snapshot/id';
import { areTwins } from '../host';
import { byStrength, type Claim } from './claims';
import { type HostConflicts, nameOf } from './host-conflicts';
import { isUpgradeBeside } from './shadowed';
import { mayOverlap } from './subsumes';

/** Two claims that take one request, and that the controller leaves in no order. */
export function tie(
  claim: Claim,
  level: readonly Claim[],
  conflicts: HostConflicts,
): Fault | undefined {
  const { dialect } = claim.way.door;
  for (const rival of level) {
    if (!mayOverlap(claim.parts, rival.parts, conflicts.runtime)) continue;
    const [winner, loser] = byStrength(rival, claim) < 0 ? [rival, claim] : [claim, rival];
    if (
      isUpgradeBeside(winner.way, loser.way, conflicts) &&
      isUpgradeBeside(loser.way, winner.way, conflicts)
    )
      continue;
    const [won, lost] = [winner.way.rule, loser.way.rule];
    const shown = conflicts.trials(claim, rival.parts).find((trial) => areTwins(won, trial.winner));
    if (!shown) continue;
    const rank = lost.priority ? `Both have priority ${lost.priority.value}, and ` : '';
    const advice = lost.priority ? 'Give one a higher priority' : 'Remove one';
    return warning({
      code: 'route-tie',
      origin: lost.origin,
      related: [won.route],
      message: `${label(lost.route)} and ${nameOf(won, lost)} both match ${shown.request.url}. ${rank}${dialect.name} does not order the two, so either may win, and a reload can change which. ${advice}, or make their matches differ.`,
      rule: lost,
      request: shown.request,
      root: { key: won.route },
    });
  }
  return undefined;
}
