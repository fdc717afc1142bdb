import { readerAt } from '@/lib/analysis/findings/mistakes/annotation-readers';
import { ignoredGuard } from '@/lib/analysis/findings/mistakes/ignored-guard';
import { annotationField } from '@/lib/base/field';
import { label } from '@/lib/objects/snapshot/id';
import { holds } from '@/lib/routing/match/holds';
import { isServed, takerOf } from '@/lib/routing/walk/served';
import type { Trip } from '@/lib/routing/walk/walk';
import { SCORE, ruleFault } from '../misses/miss';
import type { Suspect } from '../suspect';

const UNPREFIXED = /^ingress\.kubernetes\.io\//;

/** An Ingress that asks for a rewrite, a redirect or a login in another controller's words. */
export function foreignAnnotations(trip: Trip): Suspect[] {
  const { model, journey } = trip;
  const { winner } = journey;
  const route = winner?.route.startsWith('Ingress/') ? model.snapshot.get(winner.route) : undefined;
  const door = winner && model.door(winner.door);
  const controller = door && readerAt(model, door);
  if (!winner || !route || !controller || !isServed(journey)) return [];
  const keys = Object.keys(route.annotations);
  // A chart may say the same to several controllers.
  if (keys.some(controller.reads) || ignoredGuard(model, winner)) return [];
  return (
    keys
      .filter((key) => controller.ignores(key) && route.annotations[key] !== 'false')
      // A controller that is only assumed may be another, but none of today's reads that prefix.
      .filter((key) => !door.assumed || UNPREFIXED.test(key))
      .filter((key) => !journey.request.tls || !/ssl-redirect|redirect-entry-point/.test(key))
      .map((key) => {
        const origin = { object: route.id, field: annotationField(key) };
        const message = `${controller.name} ignores the annotation ${key} of ${label(route.id)}, which is meant for another controller or an old version.`;
        const fault = ruleFault(trip, winner, 'annotation-ignored', origin, message, (api, site) =>
          api.adoptAnnotation?.(site, key),
        );
        return { fault, meant: winner, score: SCORE.near };
      })
  );
}

/** An Ingress for this request whose guard is ignored is on the wrong controller, whatever else ails it. */
export function ignoredGuards({ model, journey }: Trip): Suspect[] {
  const taker = takerOf(journey);
  const rules = taker
    ? [taker]
    : (journey.contest?.candidates ?? [])
        .map(({ rule }) => rule)
        .filter(({ match }) => holds(match, journey.facts));
  return rules.flatMap((rule) => {
    const fault = ignoredGuard(model, rule);
    return fault ? { fault, meant: rule, score: SCORE.slight } : [];
  });
}
