import { isMapping } from '@/lib/base/data';
import type { Remedy } from '@/lib/model/fault';
import { labelsForCopy } from '@/lib/objects/manifests/managed-by';
import type { Site } from './amender';

/** A copy of the route with some of its spec changed, for what one object can't do beside what it does. */
export function twin(
  { model, route }: Site,
  suffix: string,
  title: string,
  changed: object,
): Remedy[] {
  const { apiVersion, kind, spec } = route.raw;
  if (!isMapping(spec) || model.snapshot.get(`${route.id}-${suffix}`)) return [];
  const ingressClass = route.annotations['kubernetes.io/ingress.class'];
  const metadata = {
    name: `${route.name}-${suffix}`,
    namespace: route.namespace,
    ...labelsForCopy(route),
    annotations: ingressClass && { 'kubernetes.io/ingress.class': ingressClass },
  };
  const manifest = { apiVersion, kind, metadata, spec: { ...spec, ...changed } };
  return [{ title, edits: [{ type: 'create', manifest }] }];
}
