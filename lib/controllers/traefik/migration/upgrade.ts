import type { Mapping } from '@/lib/base/data';
import { each, mapping, respelt } from '@/lib/editing/old-spelling';
import type { Upgrader } from '@/lib/editing/upgrade';
import type { Cluster } from '@/lib/model/cluster';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { installations } from '../compile/installation';
import { upgradeRule } from '../rule/rewrite';
import { since } from '../static/version';

export const upgrader: Upgrader = {
  isOld: (_, { group }) => group === 'traefik.containo.us',
  // Before 2.10 Traefik reads only the old group.
  upgraded: ({ cluster }, resource) =>
    installations(cluster).every(({ version }) => since(version, 2, 10))
      ? upgraded(cluster, resource)
      : undefined,
  // Its priority rests on the old text. With no image in sight, the version follows from the group.
  staysAsWritten: ({ cluster }) => installations(cluster).some(({ tag }) => tag),
};

/** In the group traefik.io. Rules and settings follow version 3, unless a Traefik in sight wants those of 2. */
function upgraded(cluster: Cluster, resource: Resource): Mapping {
  const spec = mapping(resource.raw.spec);
  const staysOld = installations(cluster).some(({ tag, syntax }) => tag && syntax === 'v2');
  const layer = resource.kind.startsWith('IngressRouteTCP') ? 'stream' : 'http';
  const routes = each(spec.routes, (route) =>
    typeof route.match === 'string'
      ? { ...route, match: upgradeRule(route.match, layer) ?? route.match }
      : route,
  );
  const { ipWhiteList, ...rest } = spec;
  return respelt(
    resource,
    'traefik.io/v1alpha1',
    staysOld ? spec : { ...rest, ipAllowList: rest.ipAllowList ?? ipWhiteList, routes },
  );
}
