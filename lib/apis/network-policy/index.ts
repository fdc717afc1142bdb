import type { Controller } from '@/lib/model/controller';
import { type BodiesOf, kindsOf } from '@/lib/objects/kinds/kind';
import { enforce } from './enforce';
import { rulings } from './rulings';
import { networkPolicy } from './schemas';

const MODELLED = { NetworkPolicy: { schema: networkPolicy, hasNoStatus: true } };

export const networkPolicies: Controller = {
  id: 'network-policy',
  kinds: kindsOf({ group: 'networking.k8s.io', versions: ['v1'], isBuiltIn: true }, MODELLED),
  network: { kinds: ['NetworkPolicy'], rulings },
  finish: enforce,
};

declare module '@/lib/objects/kinds/kind' {
  interface Bodies extends BodiesOf<typeof MODELLED> {}
}
