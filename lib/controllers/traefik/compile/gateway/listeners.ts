import type { Problem } from '@/lib/apis/gateway-api/conditions';
import type { Declared } from '@/lib/apis/gateway-api/declared';
import type { Hosted } from '@/lib/apis/gateway-api/implementation';
import { listed } from '@/lib/base/text/sentence';
import type { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import { listenerId } from '@/lib/model/front-door';
import { inside } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import { label, parseId } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { configuring } from '../../static/amend';
import type { EntryPoint } from '../../static/entry-points';
import { sharedOf } from '../entry-point';
import type { Installation } from '../installation';
import { outsideNamespaces, providerOff, unlabelled } from '../watch';

type Port = Pick<Declared, 'port' | 'protocol'>;

/** Why an installation does not read a Gateway. Its label selector is for the class. */
export function gatewayRefusal(
  cluster: Cluster,
  installation: Installation,
  gateway: ResourceOf<'Gateway'>,
): Problem | undefined {
  const provider = installation.gateway;
  const gatewayClass = cluster.get('GatewayClass', '', gateway.body.spec.gatewayClassName);
  const fault =
    providerOff(installation, provider, gateway) ??
    outsideNamespaces(installation, provider, gateway) ??
    (gatewayClass && unlabelled(installation, provider, gatewayClass));
  return fault && { reason: 'Pending', fault: { ...fault, stage: 'front-door' } };
}

/** The entry point whose own port a listener names. Where that can't be known, the dialled one will do. */
export function entryPointFor(
  { entryPoints, assumed }: Installation,
  listener: Port,
): EntryPoint | undefined {
  const { port } = listener;
  return entryPoints.find(
    (one) =>
      canCarry(one, listener) && (one.port === port || (assumed && one.ports.includes(port))),
  );
}

function canCarry({ protocol, tls }: EntryPoint, listener: Port): boolean {
  return protocol === 'TCP' && !(tls && listener.protocol === 'HTTP');
}

export function hostListener(
  cluster: Cluster,
  installation: Installation,
  listener: Declared,
): Hosted {
  const { port } = listener;
  const entryPoint = entryPointFor(installation, listener);
  const problem = unsupported(installation, listener);
  if (entryPoint) return { parts: sharedOf(cluster, installation, entryPoint), problem };
  if (installation.assumed)
    return {
      parts: { assumptions: [`Traefik is taken to have an entry point on port ${port}.`] },
      problem,
    };
  // Clients that dial its port still reach Traefik, which answers 404.
  const meant =
    installation.entryPoints.find((one) => one.ports.includes(port)) ??
    installation.entryPoints.find((one) => one.port === port);
  return {
    parts: meant ? { socket: listenerId(installation.id, meant.name), ports: meant.ports } : {},
    problem: problem ?? {
      reason: 'PortUnavailable',
      fault: noEntryPoint(installation, listener, meant),
    },
  };
}

function noEntryPoint(
  installation: Installation,
  listener: Declared,
  meant: EntryPoint | undefined,
): Fault {
  const { name, port, protocol } = listener;
  const origin = inside(listener.origin, 'port');
  const usable = installation.entryPoints.filter((one) => canCarry(one, listener) && one.isDefault);
  const usual = protocol === 'HTTP' ? 80 : 443;
  const choices =
    meant && canCarry(meant, listener)
      ? [meant]
      : usable.filter(({ ports }) => ports.includes(usual));
  const why =
    meant?.port === port && meant.tls
      ? `its protocol is HTTP, and the entry point ${meant.name} on port ${port} has TLS`
      : `Traefik has no entry point that listens on port ${port}`;
  const advice =
    meant && choices[0] === meant
      ? `${port} is the port of Traefik's Service. Use ${meant.port}, the port of the entry point ${meant.name} behind it.`
      : `Use ${listed([...usable.map((one) => `${one.port} (${one.name})`), 'a new entry point'], 'or')}.`;
  return {
    code: 'listener-port-not-an-entry-point',
    stage: 'listener',
    severity: 'error',
    origin,
    related: [installation.id],
    message: `Listener ${name} of ${label(origin.object)} is not served, since ${why}. ${advice}`,
    remedies: () =>
      choices.map((one) =>
        setting(`Use port ${one.port}, of entry point ${one.name}`, origin, one.port),
      ),
  };
}

function unsupported(
  { id, gateway, options }: Installation,
  { name, origin, protocol }: Declared,
): Problem | undefined {
  const isExperimental = protocol === 'TCP' && !gateway.experimentalChannel;
  const isInSet = parseId(origin.object).kind === 'ListenerSet';
  if (!isExperimental && !isInSet && protocol !== 'UDP') return undefined;
  const key = 'providers.kubernetesGateway.experimentalChannel';
  const why = isInSet
    ? 'Traefik reads no ListenerSet. Move the listener to the Gateway.'
    : isExperimental
      ? `Traefik serves TCP listeners only with ${key}. Turn that on.`
      : 'Traefik has no UDP listeners. Use an IngressRouteUDP.';
  return {
    reason: 'UnsupportedProtocol',
    fault: {
      code: 'listener-protocol-unsupported',
      stage: 'listener',
      severity: 'error',
      origin: inside(origin, 'protocol'),
      related: [id],
      message: `Listener ${name} of ${label(origin.object)} is not served, since ${why}`,
      remedies: () =>
        isExperimental
          ? configuring("Turn on Traefik's experimental channel", options, key, true)
          : [],
    },
  };
}
