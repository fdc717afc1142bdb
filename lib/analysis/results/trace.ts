import { unique } from '@/lib/base/collections/group';
import { capitalized } from '@/lib/base/text/sentence';
import type { Model } from '@/lib/model/model';
import type { TraceRequest } from '@/lib/model/request';
import { type Id, idOf, parseId } from '@/lib/objects/snapshot/id';
import { parseRequest } from '@/lib/routing/request/request';
import { arrivalSteps } from '@/lib/routing/trace/arrival-steps';
import { assumptionsOf } from '@/lib/routing/trace/assumptions';
import { deliverySteps } from '@/lib/routing/trace/delivery-steps';
import { effectOf } from '@/lib/routing/trace/effect';
import { explainEnding } from '@/lib/routing/trace/explain';
import type { Trace } from '@/lib/routing/trace/result';
import { verdictOf } from '@/lib/routing/trace/verdict';
import { type Journey, walk } from '@/lib/routing/walk/walk';
import { diagnose } from './causes';

/** Follows one request. Throws an InputError if it is no valid request. */
export function trace(model: Model, request: TraceRequest): Trace {
  const journey = walk(model, parseRequest(request));
  const effect = effectOf(model, journey);
  const causes = diagnose(model, journey, request);
  const ending = explainEnding(model, journey);
  const failure = capitalized(ending);
  const steps = [...arrivalSteps(model, journey, failure), ...deliverySteps(journey, failure)];
  const door = journey.listener?.door ?? journey.entrance?.door.id;
  return {
    ...effect,
    verdict: verdictOf(effect, ending, causes[0]),
    causes,
    assumptions: assumptionsOf(model, journey),
    steps,
    ...(door && { door }),
    otherDoors: journey.others.map((other) => other.door.id),
    drafts: objectsOn(journey).filter((id) => model.snapshot.get(id)?.provenance === 'overlay'),
  };
}

function objectsOn({ entrance, listener, winner, runs, deliveries }: Journey): Id[] {
  const ids = [
    entrance?.door.id,
    listener?.origin.object,
    winner?.route,
    // Its labels may be what admits the route.
    winner && idOf('Namespace', '', parseId(winner.route).namespace),
    ...runs.map(({ filter }) => filter.origin.object),
    ...deliveries.flatMap(({ backend }) => [backend.target, ...(backend.through ?? [])]),
  ];
  return unique(ids.filter((id) => id !== undefined));
}
