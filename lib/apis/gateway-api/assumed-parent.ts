import { type FrontDoor, type Listener, listenerId, type Protocol } from '@/lib/model/front-door';
import { type Id, label } from '@/lib/objects/snapshot/id';
import type { RouteKind } from './group';
import { SPECIFICATION_DIALECT } from './implementation';
import type { ParentRef } from './schemas/references';

const POOLED = { ...SPECIFICATION_DIALECT, isolatesListeners: false };

/** A parent that can't be seen. Its routes still show under it. */
export function assumedGateway(id: Id, because: string): FrontDoor {
  const assumption = `${label(id)} can't be seen, because ${because}. It is taken to admit the routes that name it, on the usual ports.`;
  return { id, dialect: POOLED, addresses: [], assumed: true, assumptions: [assumption] };
}

/** The listener that a route's reference implies, guessed from its kind, port and section name. */
export function assumedListener(
  parent: Id,
  kind: RouteKind,
  { sectionName, port }: ParentRef,
): Listener {
  const [protocol, usualPorts] = guess(kind, sectionName ?? '');
  const name =
    sectionName ?? `any ${protocol === 'Any' ? 'HTTP' : protocol}${port ? ` on ${port}` : ''}`;
  return {
    id: listenerId(parent, name),
    name,
    door: parent,
    origin: { object: parent, field: 'spec.listeners' },
    socket: parent,
    ports: port ? [port] : usualPorts,
    protocol,
    assumed: port ? 'protocol' : 'all',
  };
}

function guess(kind: RouteKind, section: string): [Protocol, number[]] {
  if (kind === 'TLSRoute') return ['TLS', [443]];
  if (kind === 'TCPRoute') return ['TCP', []];
  if (kind === 'UDPRoute') return ['UDP', []];
  if (/https|secure|tls|ssl|443/.test(section)) return ['HTTPS', [443]];
  return /http|^web$|80/.test(section) ? ['HTTP', [80]] : ['Any', [80, 443]];
}
