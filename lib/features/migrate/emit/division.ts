import { isTlsPort } from '@/lib/model/front-door';
import type { Planned } from './listeners';

const MAX_LISTENERS = 64;

/**
 * Listeners in groups that one object can hold. Traefik serves plain HTTP and TLS on one port, which
 * one Gateway may not say, so there `separatesClashes` moves the less usual one to the next.
 */
export function divided(listeners: readonly Planned[], separatesClashes: boolean): Planned[][] {
  const groups: Planned[][] = [];
  const fits = (listener: Planned, group: Planned[]) =>
    group.length < MAX_LISTENERS &&
    !(separatesClashes && group.some((other) => clash(listener, other)));
  for (const listener of listeners.toSorted((a, b) => oddness(a) - oddness(b))) {
    const group = groups.find((one) => listener.position !== undefined || fits(listener, one));
    if (group) group.push(listener);
    else groups.push([listener]);
  }
  return groups;
}

const hasTls = ({ protocol }: Planned) => protocol === 'HTTPS' || protocol === 'TLS';

function oddness(listener: Planned): number {
  if (listener.position !== undefined) return 0;
  return hasTls(listener) === isTlsPort(listener.port) ? 1 : 2;
}

function clash(a: Planned, b: Planned): boolean {
  if (a.port !== b.port || [a, b].some(({ protocol }) => protocol === 'UDP')) return false;
  return hasTls(a) && hasTls(b) ? a.hostname === b.hostname : a.protocol !== b.protocol;
}
