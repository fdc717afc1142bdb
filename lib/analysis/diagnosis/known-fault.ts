import type { Fault } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';

/**
 * One mistake has one name: where a compiler has already noted a fault at the same place, this gives
 * that one, with the remedies of both.
 */
export function asKnown(model: Model, own: Fault, places: readonly Origin[] = [own.origin]): Fault {
  const known = places
    .flatMap(({ object, field }) =>
      (model.fragmentOf(object)?.faults ?? []).filter(
        ({ origin }) => origin.object === object && origin.field === field,
      ),
    )
    .find(({ stage, severity }) => stage === own.stage && severity !== 'info');
  if (!known) return own;
  return {
    ...known,
    remedies: (cluster) => [known, own].flatMap((fault) => fault.remedies?.(cluster) ?? []),
  };
}

/** A reference to an object that the API server would refuse is right: the refusal is the fault. */
export function rootOf(model: Model, fault: Fault): Fault {
  const refused = fault.code.endsWith('-not-found')
    ? fault.related?.find((id) => model.snapshot.get(id)?.refusals.length)
    : undefined;
  return (refused && model.fragmentOf(refused)?.faults[0]) || fault;
}
