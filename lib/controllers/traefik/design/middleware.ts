import { freeName, manifest } from '@/lib/editing/design/naming';
import { refuse } from '@/lib/editing/design/plan';
import {
  ADDED_PREFIX,
  type FilterBlock,
  type FilterContext,
  NEW_HOST,
} from '@/lib/editing/design/route';
import type { FrontDoor } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import { idOf } from '@/lib/objects/snapshot/id';
import { isKind, type Resource } from '@/lib/objects/snapshot/resource';
import type { MiddlewareSpec } from '../schemas/middleware';

interface Context extends FilterContext {
  /** Its Traefik is older than 2.11, which renamed the allow list. */
  oldNames?: boolean;
}

/** By the id of the palette's filter. */
const MIDDLEWARES: Record<string, (context: Context) => MiddlewareSpec> = {
  rewrite({ prefixes = [] }) {
    // Traefik strips the first that fits, so a longer one goes before its own beginning.
    const own = prefixes.filter((each) => each !== '/').sort((a, b) => b.length - a.length);
    return own.length
      ? { stripPrefix: { prefixes: own } }
      : { addPrefix: { prefix: ADDED_PREFIX } };
  },
  redirect: ({ plain }) =>
    plain
      ? { redirectScheme: { scheme: 'https', permanent: true } }
      : {
          redirectRegex: {
            regex: '^https?://[^/]+/(.*)',
            replacement: `https://${NEW_HOST}/\${1}`,
          },
        },
  'request-headers': ({ name }) => ({ headers: { customRequestHeaders: { 'X-Route': name } } }),
  'response-headers': () => ({
    headers: { customResponseHeaders: { 'X-Content-Type-Options': 'nosniff' } },
  }),
  cors: () => ({ headers: { accessControlAllowOriginList: ['https://app.example.com'] } }),
  'basic-auth': ({ name }) => ({ basicAuth: { secret: `${name}-users` } }),
  'allow-list': ({ oldNames }) => ({
    [oldNames ? 'ipWhiteList' : 'ipAllowList']: { sourceRange: ['10.0.0.0/8'] },
  }),
  'rate-limit': () => ({ rateLimit: { average: 100, burst: 200 } }),
};

export function newMiddleware(
  model: Model,
  route: Resource,
  filter: FilterBlock,
  context: Context,
) {
  const spec = MIDDLEWARES[filter.id];
  if (!spec) refuse(`Traefik has no Middleware for the ${filter.title} filter.`);
  return middlewareBeside(model, route, filter.id, spec(context));
}

/** A Middleware beside the route that is to use it, and in its API group. */
export function middlewareBeside(
  { snapshot }: Model,
  route: Resource,
  purpose: string,
  spec: MiddlewareSpec,
) {
  const { namespace } = route;
  const kind = 'Middleware';
  const name = freeName(snapshot, kind, namespace, `${route.name}-${purpose}`);
  const apiVersion = `${route.kind === 'IngressRoute' ? route.group : 'traefik.io'}/v1alpha1`;
  const edit: Edit = {
    type: 'create',
    manifest: manifest({ apiVersion, kind, namespace, name }, spec),
  };
  return {
    name,
    object: idOf(kind, namespace, name),
    edit,
    ref: { group: 'traefik.io', kind, name },
  };
}

export function isTraefikGateway({ snapshot, cluster }: Model, door: FrontDoor): boolean {
  const gateway = snapshot.get(door.id);
  if (!gateway || !isKind(gateway, 'Gateway')) return false;
  const name = gateway.body.spec.gatewayClassName;
  return (cluster.get('GatewayClass', '', name)?.body.spec.controllerName ?? name).includes(
    'traefik',
  );
}
