import { certificateIn } from '@/lib/apis/certificates/secret';
import type { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import { ALWAYS } from '@/lib/model/match';
import { inside, type Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import { label, parseId } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import type { Grammar } from '../rule/read';
import { writtenRule, type WrittenRule } from '../rule/written';
import { since } from '../static/version';
import { Build } from './build';
import type { Installation } from './installation';
import { listedFilters, streamFilters } from './middlewares/filters';
import { dropped } from './reference-faults';
import { objectReference } from './references';
import { dropReplaced, hostsIn, priorityOf, type Router } from './router';
import { streamBackends } from './services/load-balancer';
import { backendsOf, weightedBackends } from './services/tree';
import { resolved, type RouterTls } from './tls';

type HttpRoute = ResourceOf<'IngressRoute'>;
type TcpRoute = ResourceOf<'IngressRouteTCP'>;

export function grammarOf(
  { version, syntax }: Installation,
  layer: Grammar['layer'],
  own?: string,
): Grammar {
  const chosen = own && since(version, 3) ? (own === 'v2' ? 'v2' : 'v3') : syntax;
  return { syntax: chosen, layer, wildcards: since(version, 3, 7) };
}

/** `isParent`: other IngressRoutes hang under it, so its routes need no services. */
export function httpRouters(
  cluster: Cluster,
  installation: Installation,
  route: HttpRoute,
  isParent: boolean,
): Router[] {
  const routers = route.body.spec.routes.map((spec, order) => {
    const { build, origin, rule, base } = begin(cluster, installation, route, 'http', spec, order);
    const { services = [] } = spec;
    const [only] = services.length === 1 ? services : [];
    const filters = listedFilters(build, spec.middlewares, origin);
    if (!services.length && !isParent) build.drop(noService(origin), 'server');
    // A lone service gets everything, whatever its weight.
    const backends = only
      ? backendsOf(build, only, inside(origin, 'services', 0))
      : services.length
        ? weightedBackends(build, services, origin)
        : [];
    const hosts = hostsIn(rule.calls);
    const router = { hosts, filters, backends, tls: tlsOf(build, route, hosts), ...base };
    return { router, text: spec.match };
  });
  return dropReplaced(routers);
}

export function tcpRouters(
  cluster: Cluster,
  installation: Installation,
  route: TcpRoute,
): Router[] {
  const routers = route.body.spec.routes.map((spec, order) => {
    const { build, origin, rule, base } = begin(
      cluster,
      installation,
      route,
      'stream',
      spec,
      order,
    );
    const names = rule.calls.flatMap(({ name, values }) => (name === 'HostSNI' ? values : []));
    if (!route.body.spec.tls && names[0] && names[0] !== '*')
      build.drop(sniWithoutTls(origin, names[0]), 'server');
    if (!spec.services?.length) build.drop(noService(origin), 'server');
    const router = {
      ...base,
      priority:
        !spec.priority && isCatchAll(rule)
          ? { value: -1, basis: 'taking every name' }
          : base.priority,
      filters: streamFilters(build, spec.middlewares, origin),
      backends: streamBackends(build, spec.services ?? [], origin, 'TCP'),
      tls: tlsOf(build, route, names),
    };
    return { router, text: spec.match };
  });
  return dropReplaced(routers);
}

export function udpRouters(
  cluster: Cluster,
  installation: Installation,
  route: ResourceOf<'IngressRouteUDP'>,
): Router[] {
  return route.body.spec.routes.map(({ services = [] }, order) => {
    const build = new Build(cluster, installation, installation.crd, route.id);
    const origin = { object: route.id, field: `spec.routes[${order}]` };
    if (!services.length) build.drop(noService(origin), 'server');
    const backends = streamBackends(build, services, origin, 'UDP');
    return { build, origin, order, layer: 'stream', match: ALWAYS, filters: [], backends };
  });
}

function begin(
  cluster: Cluster,
  installation: Installation,
  { id }: HttpRoute | TcpRoute,
  layer: Grammar['layer'],
  { match: text = '', syntax, priority }: { match?: string; syntax?: string; priority?: number },
  order: number,
) {
  const build = new Build(cluster, installation, installation.crd, id);
  const origin = { object: id, field: `spec.routes[${order}]` };
  const rule = writtenRule(text, grammarOf(installation, layer, syntax), inside(origin, 'match'));
  if (rule.fault) build.drop(rule.fault, text ? 'server' : 'provider');
  const { match, intended } = rule;
  const base = {
    build,
    origin,
    order,
    layer,
    match,
    intended,
    priority: priorityOf(priority, text),
  };
  return { build, origin, rule, base };
}

function isCatchAll({ calls, match }: WrittenRule): boolean {
  return calls.length === 1 && calls[0]?.values.join() === '*' && match.type === 'all';
}

function tlsOf(
  build: Build,
  { id, namespace, body }: HttpRoute | TcpRoute,
  hosts: readonly string[] = [],
): RouterTls | undefined {
  const { tls } = body.spec;
  if (!tls) return undefined;
  if ('passthrough' in tls && tls.passthrough) return { mode: 'passthrough', certificates: [] };
  const at = (field: string) => ({ object: id, field: `spec.tls.${field}` });
  const { secretName: name, certResolver, options } = tls;
  const certificates = [
    name &&
      certificateIn(build.cluster, {
        namespace,
        name,
        nameAt: at('secretName'),
        hosts,
        stage: 'listener',
      }),
    certResolver && resolved(build.installation, certResolver, at('certResolver')),
  ].flatMap((one) => one || []);
  return {
    mode: 'terminate',
    certificates,
    options: options?.name
      ? objectReference(build, 'TLSOption', options, at('options'))
      : undefined,
  };
}

function noService(origin: Origin): Fault {
  const message = `${dropped(origin.object)}, since it has no services. Add one${parseId(origin.object).kind === 'IngressRoute' ? '; a route that only redirects can name the TraefikService noop@internal' : ''}.`;
  return { code: 'no-backend', stage: 'backend', severity: 'error', origin, message };
}

function sniWithoutTls(route: Origin, name: string): Fault {
  const origin = inside(route, 'match');
  return {
    code: 'sni-without-tls',
    stage: 'rule',
    severity: 'error',
    origin,
    message: `${dropped(route.object)}, since it asks for the name ${name}, which only a TLS connection carries, and ${label(route.object)} has no tls section. Match every name, or add one.`,
    remedies: () => [
      setting('Take every connection on the entry point', origin, 'HostSNI(`*`)'),
      setting(
        'Pass TLS through to the backend',
        { ...route, field: 'spec.tls' },
        { passthrough: true },
      ),
    ],
  };
}
