import { annotationField } from '@/lib/base/field';
import type { Controller } from '@/lib/model/controller';
import { kindsOf } from '@/lib/objects/kinds/kind';
import { ingressAmender } from './amender';
import { CLASS_ANNOTATION } from './class';
import { ingressCompilers } from './compilers';
import { ingress, ingressClass } from './schemas';
import { isOldIngress, upgradedIngress } from './upgrade';

const descriptions = {
  'spec.rules': 'What to do with which requests. The most specific match wins, not the first.',
  defaultBackend: 'Takes the requests that no rule matches.',
  'rules.host': 'The host to serve. A wildcard covers one label. Without it, every host.',
  pathType:
    'Prefix compares whole segments, Exact takes one path, and ImplementationSpecific is up to the controller.',
  'service.port': "The Service's own port, by number or by name.",
};

const MODELLED = {
  Ingress: { schema: ingress, writtenAs: 'route', descriptions },
  IngressClass: { schema: ingressClass, namespaced: false },
} as const;

export const ingressApi: Controller = {
  id: 'ingress',
  kinds: kindsOf({ group: 'networking.k8s.io', versions: ['v1'], isBuiltIn: true }, MODELLED),
  compilers: ingressCompilers,
  placement: {
    door: ['spec.ingressClassName', annotationField(CLASS_ANNOTATION)],
    tls: ['spec.tls'],
  },
  migration: { carriedAnnotations: /^kubernetes\.io\/ingress\.class$/ },
  upgrader: {
    isOld: (_, resource) => isOldIngress(resource),
    upgraded: (_, resource) => upgradedIngress(resource),
  },
  amenders: [ingressAmender],
};

declare module '@/lib/objects/kinds/kind' {
  interface Bodies extends BodiesOf<typeof MODELLED> {}
}
