import type { Controller } from '@/lib/model/controller';
import { kindsOf } from '@/lib/objects/kinds/kind';
import { certificate, issuer } from './schemas';

const MODELLED = {
  Certificate: { schema: certificate },
  Issuer: { schema: issuer },
  ClusterIssuer: { schema: issuer, namespaced: false },
};

export const certManager: Controller = {
  id: 'cert-manager',
  kinds: kindsOf({ group: 'cert-manager.io', versions: ['v1'] }, MODELLED),
};

declare module '@/lib/objects/kinds/kind' {
  interface Bodies extends BodiesOf<typeof MODELLED> {}
}
