import { kindsOf } from '@/lib/objects/kinds/kind';
import { configMap, namespace, secret } from './configuration';
import { endpoints, endpointSlice } from './endpoints';
import { service } from './service';
import { pod, workload } from './workloads';

const CORE = {
  Namespace: { schema: namespace, namespaced: false },
  Service: { schema: service, isDrafted: true },
  Endpoints: { schema: endpoints, plural: 'endpoints' },
  Secret: { schema: secret },
  ConfigMap: { schema: configMap },
  Pod: { schema: pod },
  EndpointSlice: { schema: endpointSlice, group: 'discovery.k8s.io' },
  Deployment: { schema: workload, group: 'apps' },
  DaemonSet: { schema: workload, group: 'apps' },
  StatefulSet: { schema: workload, group: 'apps' },
};

export const CORE_KINDS = kindsOf({ group: '', versions: ['v1'], isBuiltIn: true }, CORE);

declare module '@/lib/objects/kinds/kind' {
  interface Bodies extends BodiesOf<typeof CORE> {}
}
