import { gatewayApi } from '@/lib/apis/gateway-api/edits/amender';
import { ingress } from '@/lib/apis/ingress/amender';
import { ingressNginx } from '@/lib/controllers/ingress-nginx/amender';
import { openShift } from '@/lib/controllers/openshift/amender';
import { traefikMiddleware } from '@/lib/controllers/traefik/edits/middlewares';
import {
  ingressRoute,
  traefikIngress,
  traefikRouter,
} from '@/lib/controllers/traefik/edits/routers';
import type { Remedy } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Amender, Site } from './amender';

/** A controller's own spellings come before the portable ones. */
const amenders: readonly Amender[] = [
  gatewayApi,
  traefikRouter,
  ingressRoute,
  traefikIngress,
  ingressNginx,
  ingress,
  openShift,
  traefikMiddleware,
];

/** The remedies that make one change to a rule, in whichever API it is written. */
export function amend(
  model: Model,
  rule: Rule,
  change: (api: Amender, site: Site) => Remedy[] | undefined,
): Remedy[] {
  const route = model.snapshot.get(rule.route);
  if (!route) return [];
  const site = { model, rule, route };
  return amenders.filter((api) => api.handles(site)).flatMap((api) => change(api, site) ?? []);
}
