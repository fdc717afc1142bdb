import { addStandIn, withoutRules } from '@/lib/apis/ingress/ruleless';
import { compilerOf } from '@/lib/model/compiler';

/** They keep in sight a route of which no router was made. */
export const rulelessCompilers = (
  ['IngressRoute', 'IngressRouteTCP', 'IngressRouteUDP'] as const
).map((kind) =>
  compilerOf(kind, (route, _, out) => {
    const { spec } = route.body;
    const why = spec.routes.length
      ? 'its twin in the newer API group is read in its place. Delete it.'
      : 'it has no routes. Add one.';
    const isHarmless = spec.routes.length > 0 || ('tls' in spec && Boolean(spec.tls));
    addStandIn(route, withoutRules(route, 'spec.routes', why, isHarmless), out);
  }),
);
