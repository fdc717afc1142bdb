import { unique } from '@/lib/base/collections/group';
import { capitalized } from '@/lib/base/text/sentence';
import type { Model } from '@/lib/model/model';
import { type Id, idOf, parseId, qualifiedName } from '@/lib/objects/snapshot/id';
import { targetOf } from '@/lib/routing/filters/exchange';
import { type Call, callOf } from '@/lib/routing/request/request';
import { arrivalSteps } from '@/lib/routing/trace/arrival-steps';
import { assumptionsOf } from '@/lib/routing/trace/assumptions';
import { backendRequestOf, shownHeaders } from '@/lib/routing/trace/backend-request';
import { deliverySteps } from '@/lib/routing/trace/delivery-steps';
import { explainEnding } from '@/lib/routing/trace/explain';
import { resultOf } from '@/lib/routing/trace/outcome';
import type { Trace, TraceRequest } from '@/lib/routing/trace/result';
import { verdictOf } from '@/lib/routing/trace/verdict';
import { isDelivered, type Journey, walk } from '@/lib/routing/walk/walk';
import { diagnose } from './causes';

/** What the client and the backends see: a Trace without its telling, and much cheaper. */
export type Effect = Pick<
  Trace,
  'outcome' | 'status' | 'location' | 'route' | 'backends' | 'mirrors' | 'responseHeaders'
>;

/** Follows one request. Throws an InputError if it is no valid request. */
export function trace(model: Model, request: TraceRequest): Trace {
  const journey = walk(model, callOf(request));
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

export function effectOf(model: Model, journey: Journey): Effect {
  const { winner, deliveries } = journey;
  const served = deliveries.filter(isDelivered);
  const last = (served[0] ?? deliveries.find(({ answer }) => answer) ?? journey).exchange;
  // A mirroring service copies a request even if its main service has no pod to take it.
  const mirrors = deliveries
    .filter((one) => isDelivered(one) || one.runs.some(({ filter }) => filter.type === 'mirror'))
    .flatMap(({ exchange }) => exchange?.mirrors ?? []);
  return {
    ...resultOf(model, journey),
    ...(winner && (!winner.implicit || winner.backends.length > 0) && { route: winner.route }),
    backends: served.map(({ backend: { target, port = 0, share }, exchange }) => ({
      service: qualifiedName(target),
      port,
      share,
      ...(exchange ? { request: backendRequestOf(exchange) } : passedOn(journey.call)),
    })),
    mirrors: unique(mirrors.map(({ target }) => qualifiedName(target))),
    responseHeaders: shownHeaders(last?.responseHeaders ?? new Map()),
  };
}

/** A stream rule hands on HTTP as the client sent it. */
function passedOn({ speaksHttp, authority, headers, ...target }: Call) {
  const request = { host: authority, path: targetOf(target), headers: Object.fromEntries(headers) };
  return speaksHttp ? { request } : {};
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
