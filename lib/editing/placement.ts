import { valueAt } from '@/lib/base/data';
import { annotationField, parseField } from '@/lib/base/field';
import type { Resource } from '@/lib/objects/snapshot/resource';

const router = (option: string) =>
  annotationField(`traefik.ingress.kubernetes.io/router.${option}`);

const FIELDS = {
  door: [
    'spec.parentRefs',
    'spec.ingressClassName',
    annotationField('kubernetes.io/ingress.class'),
  ],
  listener: ['spec.parentRefs', 'spec.entryPoints', router('entrypoints')],
  tls: [router('tls'), 'spec.tls'],
};

/** The field in which a route, of whichever API, chooses its door, its listeners or TLS. */
export function placementField(route: Resource | undefined, of: keyof typeof FIELDS): string {
  return FIELDS[of].find((field) => valueAt(route?.raw, parseField(field)) !== undefined) ?? 'spec';
}
