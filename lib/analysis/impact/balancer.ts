import { listed } from '@/lib/base/text/sentence';
import { isInternal, sourceRangesOf } from '@/lib/model/addresses';
import type { FrontDoor } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { isKind, type ResourceOf } from '@/lib/objects/snapshot/resource';
import { isInRange } from '@/lib/routing/match/holds';
import { type AddressList, clientsFor } from './clients';
import type { Side } from './side';

const EVERYBODY = ['0.0.0.0/0', '::/0'];

/**
 * Whom the load balancers of a front door are asked to serve. Addresses are left out, since a
 * manifest has none and a live object keeps its old one until the cloud acts.
 */
interface Audience {
  /** By a Gateway's own annotations. */
  isGatewayInternal: boolean;
  /** Absent where no Service of type LoadBalancer can be seen. */
  services?: { areInternal: boolean; ranges: AddressList };
}

function audienceOf({ snapshot }: Model, { id, uses = [] }: FrontDoor): Audience {
  const objects = [id, ...uses].flatMap((one) => snapshot.get(one) ?? []);
  const services = objects
    .filter((one) => isKind(one, 'Service'))
    .filter(({ body }) => body.spec.type === 'LoadBalancer');
  return {
    isGatewayInternal: objects.some(
      (one) =>
        isKind(one, 'Gateway') &&
        isInternal({
          annotations: { ...one.annotations, ...one.body.spec.infrastructure?.annotations },
        }),
    ),
    services: services.length
      ? {
          areInternal: services.every(isInternal),
          ranges: services.flatMap(rangesOf),
        }
      : undefined,
  };
}

function rangesOf(service: ResourceOf<'Service'>): AddressList {
  const ranges = sourceRangesOf(service);
  return ranges.length ? ranges : EVERYBODY;
}

/** How the second lets in clients that the first keeps out. */
interface Opening {
  /** The first is internal, and the second is not. */
  isPublic: boolean;
  /** The source ranges of both, where the second's take in more. */
  ranges?: [narrow: string, wide: string];
}

function openingOf(narrow: Audience, wide: Audience): Opening {
  const [few, many] = [narrow.services, wide.services];
  const isOn = (list: AddressList, client: string) => list.some((one) => isInRange(client, one));
  const isWider =
    few &&
    many &&
    few.ranges.join() !== many.ranges.join() &&
    clientsFor([few.ranges, many.ranges]).some(
      (client) => isOn(many.ranges, client) && !isOn(few.ranges, client),
    );
  return {
    isPublic:
      (narrow.isGatewayInternal && !wide.isGatewayInternal) ||
      Boolean(few?.areInternal && many && !many.areInternal),
    ranges: isWider ? [describe(few.ranges), describe(many.ranges)] : undefined,
  };
}

function describe(ranges: AddressList): string {
  return ranges.includes('0.0.0.0/0') ? 'any address' : listed(ranges);
}

const recent = new WeakMap<FrontDoor, { twin: FrontDoor; opening: Opening }>();

function openingBetween(one: Model, door: FrontDoor, other: Model): Opening | undefined {
  const twin = other.door(door.id);
  if (!twin || twin === door) return undefined;
  const known = recent.get(door);
  if (known?.twin === twin) return known.opening;
  const opening = openingOf(audienceOf(one, door), audienceOf(other, twin));
  recent.set(door, { twin, opening });
  return opening;
}

/** Whether other clients can reach a front door in the other model. */
export function changesAudience(model: Model, door: FrontDoor, other: Model): boolean {
  const twin = other.door(door.id);
  if (!twin || twin === door) return false;
  return [openingBetween(model, door, other), openingBetween(other, twin, model)].some(
    (opening) => opening?.isPublic || opening?.ranges,
  );
}

/** For a request that is served through the same front door on both sides. */
export function openingFor(narrow: Side, wide: Side): Opening | undefined {
  const door = narrow.journey.entrance?.door;
  if (!door || !narrow.isServed || !wide.isServed) return undefined;
  const twin = wide.journey.entrance?.door;
  if (twin === door || twin?.id !== door.id) return undefined;
  return openingBetween(narrow.model, door, wide.model);
}
