import type { ServicePort } from '@/lib/objects/core/service-ports';
import { type Id, label } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { refuse } from './plan';
import { foreignProtocol } from './protocols';

/** One port of a Service, to which traffic is sent. */
export interface Target {
  namespace: string;
  name: string;
  port: number;
  grpc: boolean;
  tls: boolean;
}

/** What the traffic is, which decides between a Service's ports. */
export type Traffic = 'http' | 'grpc' | 'tls' | 'tcp' | 'udp';

const purpose = (port: ServicePort) => `${port.appProtocol ?? ''} ${port.name ?? ''}`;
const isGrpc = (port: ServicePort) => /\bgrpc\b(?!-web)/.test(purpose(port));
const isTls = (port: ServicePort) =>
  /\b(https|tls)\b/.test(purpose(port)) || [443, 8443].includes(port.port);

/** The first test that tells two ports apart decides. */
const PREFERENCES: ((port: ServicePort, traffic: Traffic) => boolean)[] = [
  (port) => !/metrics|health|admin|debug|prom/.test(port.name ?? ''),
  (port, traffic) => (traffic === 'http' || traffic === 'grpc') && !foreignProtocol(port),
  (port, traffic) => isGrpc(port) === (traffic === 'grpc'),
  (port, traffic) => isTls(port) === (traffic === 'tls'),
  (port, traffic) => traffic === 'http' && /\b(http|web)\b/.test(purpose(port)),
  (port, traffic) => traffic === 'http' && [80, 8080].includes(port.port),
];

export function targetOf(snapshot: Snapshot, id: Id, traffic: Traffic): Target {
  const service = snapshot.get(id);
  if (!service || !isKind(service, 'Service')) refuse(`${label(id)} is not in this source.`);
  const protocol = traffic === 'udp' ? 'UDP' : 'TCP';
  const score = (port: ServicePort) =>
    PREFERENCES.reduce((sum, prefers) => sum * 2 + Number(prefers(port, traffic)), 0);
  const [best] = (service.body.spec?.ports ?? [])
    .filter((port) => (port.protocol || 'TCP') === protocol)
    .sort((a, b) => score(b) - score(a));
  if (!best) refuse(`${label(id)} has no ${protocol} port.`);
  return {
    namespace: service.namespace,
    name: service.name,
    port: best.port,
    grpc: isGrpc(best),
    tls: isTls(best),
  };
}
