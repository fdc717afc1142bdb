import { webListeners } from '@/lib/apis/ingress/web-listeners';
import { addressesOf } from '@/lib/model/addresses';
import type { Cluster } from '@/lib/model/cluster';
import type { Dialect } from '@/lib/model/dialect';
import type { Fragment } from '@/lib/model/fragment';
import { firstByName, hostname, longerPath, olderRoute } from '@/lib/model/precedence';

export const ROUTER = 'IngressController/openshift-ingress-operator/default';

export const INGRESS_TO_ROUTE = 'openshift.io/ingress-to-route';

export const DIALECT: Dialect = {
  name: 'OpenShift router',
  controller: 'openshift',
  precedence: [hostname, longerPath, olderRoute, firstByName],
  noMatch: 503,
};

/** The default router, wherever there are Routes or a class for it. */
export function compileRouter(cluster: Cluster, out: Fragment): void {
  const classes = cluster
    .list('IngressClass')
    .filter(({ body }) => body.spec.controller === INGRESS_TO_ROUTE);
  if (!classes.length && !cluster.has('Route')) return;
  const service = cluster.get('Service', 'openshift-ingress', 'router-default');
  out.doors.push({
    id: ROUTER,
    aliases: classes.map(({ id }) => id),
    dialect: DIALECT,
    detail: 'OpenShift router',
    addresses: service ? addressesOf(service) : [],
    assumed: true,
    uses: service && [service.id],
    assumptions: ['Every Route is taken to be served by one router with its default settings.'],
  });
  const origin = { object: ROUTER, field: '' };
  const assumption = "The router's default certificate is taken to be valid for this host.";
  out.listeners.push(
    ...webListeners(ROUTER, undefined, [
      { origin, source: "the router's default certificate", assumption },
    ]),
  );
}
