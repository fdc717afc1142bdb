import { groupBy } from '@/lib/base/collections/group';
import { faultKey } from '@/lib/model/fault';
import type { Trip } from '@/lib/routing/walk/walk';
import { routingIsRight } from './detectors/application';
import { balancersInTheWay } from './detectors/balancers';
import { missedCanaries } from './detectors/canaries';
import { badCertificates } from './detectors/certificates';
import { brokenWays, closedDoors, doorWithoutController } from './detectors/faults-met';
import { foreignAnnotations, ignoredGuards } from './detectors/foreign-annotations';
import { meantRules } from './detectors/meant-rule';
import { outrankedRules } from './detectors/outranked';
import { badRedirects } from './detectors/redirects';
import { reportedRefusals } from './detectors/reported-refusals';
import { badRewrites } from './detectors/rewrites';
import { strayRoutes } from './detectors/stray-routes';
import { nothingForIt } from './detectors/unrouted';
import { winnersFaults } from './detectors/winners-faults';
import { missedPods, missedProxy } from './detectors/workloads';
import { rootOf } from './known-fault';
import type { Detector, Suspect } from './suspect';

const detectors: readonly Detector[] = [
  closedDoors,
  doorWithoutController,
  missedProxy,
  balancersInTheWay,
  meantRules,
  strayRoutes,
  outrankedRules,
  winnersFaults,
  reportedRefusals,
  missedCanaries,
  brokenWays,
  missedPods,
  badRewrites,
  foreignAnnotations,
  ignoredGuards,
  (trip) => badRedirects(trip, suspectsOf),
  badCertificates,
  nothingForIt,
];

/** What may have gone wrong for a request, likeliest first. */
export function suspectsOf(trip: Trip): Suspect[] {
  const found = detectors
    .flatMap((detect) => detect(trip))
    .map((one) => ({ ...one, fault: rootOf(trip.model, one.fault) }));

  const ranked = merged(found).sort(
    (a, b) => Number(isNote(a)) - Number(isNote(b)) || a.score - b.score,
  );
  return ranked.every(isNote) ? [...ranked, ...routingIsRight(trip)] : ranked;
}

export const isNote = ({ fault }: Suspect) => fault.severity === 'info';

/** One for each fault: as sure as its surest finder, and with the rule that any of them knows. */
function merged(suspects: Suspect[]): Suspect[] {
  const bySureness = suspects.toSorted((a, b) => a.score - b.score);
  return [...groupBy(bySureness, ({ fault }) => faultKey(fault)).values()].flatMap((same) => {
    const [surest] = same;
    return surest ? { ...(same.find(({ meant }) => meant) ?? surest), score: surest.score } : [];
  });
}
