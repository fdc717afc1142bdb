import type { Mapping } from '@/lib/base/data';
import { installations } from '@/lib/controllers/traefik/compile/installation';
import { upgradeRule } from '@/lib/controllers/traefik/rule/rewrite';
import { since } from '@/lib/controllers/traefik/static/version';
import type { Cluster } from '@/lib/model/cluster';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { each, mapping, respelt } from './loose';

export const isOldTraefik = ({ group }: Resource) => group === 'traefik.containo.us';

/** Before 2.10 Traefik reads only the old group. */
export function readsNewGroup(cluster: Cluster): boolean {
  return installations(cluster).every(({ version }) => since(version, 2, 10));
}

/** In the group traefik.io. Rules and settings follow version 3, unless a Traefik in sight wants those of 2. */
export function upgradedTraefik(cluster: Cluster, resource: Resource): Mapping {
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
