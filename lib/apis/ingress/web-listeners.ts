import { type Certificate, type Listener, listenerId } from '@/lib/model/front-door';
import type { Id } from '@/lib/objects/snapshot/id';

export type Scheme = 'http' | 'https';

export const SCHEMES: readonly Scheme[] = ['http', 'https'];

export function asAssumed(listener: Listener): Listener {
  return { assumed: 'all', ...listener };
}

/** The two listeners of a proxy that serves HTTP and HTTPS, each on its own port. */
export function webListeners(
  door: Id,
  ports: Record<Scheme, readonly number[]> = { http: [80], https: [443] },
  certificates: readonly Certificate[] = [],
): Listener[] {
  return SCHEMES.map((name) => ({
    id: listenerId(door, name),
    name,
    door,
    origin: { object: door, field: '' },
    socket: listenerId(door, name),
    ports: ports[name],
    ...(name === 'http'
      ? { protocol: 'HTTP' }
      : { protocol: 'HTTPS', tls: { mode: 'terminate', certificates } }),
  }));
}
