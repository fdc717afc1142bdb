import type { ListenerSpec } from '@/lib/apis/gateway-api/schemas/listener';
import { appended } from '@/lib/editing/design/field-edits';
import { apiVersionOf, firstFree, freeName, manifest } from '@/lib/editing/design/naming';
import { type Plan, refuse } from '@/lib/editing/design/plan';
import { type Listener, listenerId } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { type Id, idOf, label } from '@/lib/objects/snapshot/id';
import { isKind, type ResourceOf } from '@/lib/objects/snapshot/resource';
import { NAMESPACE_LABEL } from '@/lib/objects/snapshot/selector';

type Gateway = ResourceOf<'Gateway'>;

export function newGateway({ snapshot, cluster }: Model, namespace: string): Plan {
  const kind = 'Gateway';
  const name = freeName(snapshot, kind, namespace, 'gateway');
  const gatewayClassName =
    cluster.list(kind)[0]?.body.spec.gatewayClassName ?? cluster.list('GatewayClass')[0]?.name;
  const spec = {
    gatewayClassName: gatewayClassName ?? 'default',
    listeners: [{ name: 'http', protocol: 'HTTP', port: 80 }],
  };
  const header = { apiVersion: apiVersionOf(snapshot, kind), kind, namespace, name };
  return {
    title: 'Add a Gateway with an HTTP listener',
    done: 'Added a Gateway with an HTTP listener',
    edits: [{ type: 'create', manifest: manifest(header, spec) }],
    select: { object: idOf(kind, namespace, name), field: '' },
  };
}

function gatewayAt({ snapshot }: Model, id: Id): Gateway {
  const gateway = snapshot.get(id);
  if (gateway && isKind(gateway, 'Gateway')) return gateway;
  return refuse(`The listeners of ${label(id)} are set where it is installed, not in a Gateway.`);
}

/** HTTP or HTTPS, whichever the Gateway lacks. With both, HTTPS for one more host. */
export function addListener(model: Model, door: Id): Plan {
  const gateway = gatewayAt(model, door);
  const { listeners } = gateway.body.spec;
  if (!listeners.some(({ port }) => port === 80)) {
    return withListener(gateway, { name: 'http', protocol: 'HTTP', port: 80 });
  }
  const domain = listeners.find((each) => each.hostname)?.hostname?.replace(/^[^.]*\.(?=.*\.)/, '');
  const hostOf = (name: string) => `${name}.${domain ?? 'example.com'}`;
  const host = firstFree('app', (name) => listeners.some((each) => each.hostname === hostOf(name)));
  const isFirst = !listeners.some(({ protocol }) => protocol === 'HTTPS');
  return withListener(gateway, {
    name: isFirst ? 'https' : `https-${host}`,
    protocol: 'HTTPS',
    port: 443,
    hostname: hostOf(host),
    tls: { certificateRefs: [{ name: `${host}-tls` }] },
  });
}

/** One more listener on the same Gateway, which admits routes from one namespace. */
export function siblingListener(
  model: Model,
  { door }: Listener,
  wanted: ListenerSpec,
  admitted: string,
) {
  const gateway = gatewayAt(model, door);
  const selector = { matchLabels: { [NAMESPACE_LABEL]: admitted } };
  const allowedRoutes = { namespaces: { from: 'Selector' as const, selector } };
  const { name, ...plan } = withListener(
    gateway,
    admitted === gateway.namespace ? wanted : { ...wanted, allowedRoutes },
  );
  return { ...plan, id: listenerId(door, name) };
}

function withListener(gateway: Gateway, wanted: ListenerSpec): Plan & { name: string } {
  const { listeners } = gateway.body.spec;
  const name = firstFree(wanted.name, (each) => listeners.some((other) => other.name === each));
  const { edits, field } = appended(gateway, 'spec.listeners', { ...wanted, name });
  return {
    title: `Add listener ${name} on port ${wanted.port}`,
    done: `Added listener ${name} on port ${wanted.port}`,
    edits,
    select: { object: gateway.id, field },
    name,
  };
}
