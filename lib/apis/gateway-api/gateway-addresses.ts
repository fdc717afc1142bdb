import {
  addressesOf,
  addressOf,
  distinctAddresses,
  reportedAddress,
  requestedScope,
} from '@/lib/model/addresses';
import type { Address } from '@/lib/model/front-door';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import type { AskedService } from './asked-service';

/** Those of its Services, then those that it states. With neither, it may still say whom it is for. */
export function addressesOfGateway(
  gateway: ResourceOf<'Gateway'>,
  fronts: readonly ResourceOf<'Service'>[],
  asked: readonly AskedService[],
): Address[] {
  const { spec, status } = gateway.body;
  const scope = scopeOf(gateway, asked);
  // A cluster IP is internal, whatever range it is from.
  const reported = isClusterIp(asked) ? addressOf : reportedAddress;
  const stated = [
    ...(status?.addresses ?? []).map(({ value = '' }) => reported(value, scope)),
    ...(spec.addresses ?? []).map(({ value = '' }) => addressOf(value, scope)),
  ];
  const pending = scope === 'unknown' ? [] : [addressOf('', scope)];
  return distinctAddresses([...fronts.flatMap(addressesOf), ...stated, ...pending]);
}

function isClusterIp(asked: readonly AskedService[]): boolean {
  return asked.findLast((one) => one.type)?.type === 'ClusterIP';
}

function scopeOf(
  { annotations, body: { spec } }: ResourceOf<'Gateway'>,
  asked: readonly AskedService[],
): Address['scope'] {
  // Controllers make a ClusterIP Service's `externalIPs` of the addresses that a Gateway asks for.
  if (isClusterIp(asked)) return spec.addresses?.length ? 'unknown' : 'internal';
  const layers = [
    annotations,
    spec.infrastructure?.annotations,
    ...asked.map((one) => one.annotations),
  ];
  return requestedScope(Object.fromEntries(layers.flatMap((one) => Object.entries(one ?? {}))));
}
