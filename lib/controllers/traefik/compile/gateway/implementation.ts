import type { Implementation } from '@/lib/apis/gateway-api/implementation';
import { type Cluster, derived } from '@/lib/model/cluster';
import type { Id } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { since } from '../../static/version';
import { dialectOf } from '../dialect';
import { frontsOf } from '../door';
import { type Installation, installationAt, installations } from '../installation';
import { entryPointFor, gatewayRefusal, hostListener } from './listeners';
import { crossedRequests } from './parents';
import { placeRule, traefikTemplates } from './rules';

/** The installation that serves a Gateway, or else comes closest to it. */
const servingDoor = derived('traefik-for-gateway', (cluster, id): Id | undefined => {
  const gateway = cluster.any(id);
  if (!gateway || !isKind(gateway, 'Gateway')) return undefined;
  const { listeners } = gateway.body.spec;
  const fit = (installation: Installation) =>
    2 * Number(!gatewayRefusal(cluster, installation, gateway)) +
    Number(listeners.some((listener) => entryPointFor(installation, listener)));
  return installations(cluster).toSorted((a, b) => fit(b) - fit(a))[0]?.id;
});

const implementations = new WeakMap<Installation, Implementation>();

/** The Gateway API as the Traefik behind one Gateway implements it. */
export function traefikBehind(
  cluster: Cluster,
  gateway: Id,
  general: Implementation,
): Implementation {
  const installation = installationAt(cluster, servingDoor(cluster, gateway) ?? '');
  if (!installation) return general;
  const implementation =
    implementations.get(installation) ?? implementationOn(installation, general);
  implementations.set(installation, implementation);
  return implementation;
}

function implementationOn(installation: Installation, general: Implementation): Implementation {
  const isOld = !since(installation.version, 3, 1);
  const old =
    'This Traefik has an early Gateway API provider, which is not modelled. It is traced as in 3.7.';
  return {
    ...general,
    dialect: dialectOf(installation),
    frontServices: (cluster) => frontsOf(cluster, installation),
    proxy: {
      door: installation.id,
      assumptions: [...installation.assumptions, ...(isOld ? [old] : [])],
      refusal: (cluster, gateway) => gatewayRefusal(cluster, installation, gateway),
      host: (cluster, listener) => hostListener(cluster, installation, listener),
      templates: (route, context) => traefikTemplates(installation, route, context),
      alsoAsks: crossedRequests,
      place: (cluster, rule, site) => placeRule(cluster, installation, rule, site),
    },
  };
}
