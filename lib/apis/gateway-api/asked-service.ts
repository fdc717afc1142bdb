import { load } from 'js-yaml';
import { isMapping, valueAt } from '@/lib/base/data';
import { type Cluster, indexOf } from '@/lib/model/cluster';
import type { ResourceOf } from '@/lib/objects/schemas/kinds';
import type { Resource } from '@/lib/objects/snapshot/resource';

/** The Service that a controller is asked to put in front of a Gateway. */
export interface AskedService {
  type?: string;
  annotations: Readonly<Record<string, string>>;
}

export interface Asking {
  cluster: Cluster;
  gateway: ResourceOf<'Gateway'>;
  /** What the class's `parametersRef` names. */
  ofClass?: Resource;
  /** What `infrastructure.parametersRef` names. */
  ofGateway?: Resource;
}

/** Gives what is asked for in each place, the weakest first. */
export type ServiceReader = (asking: Asking) => AskedService[];

function asked(type: unknown, annotations?: unknown): AskedService {
  const entries = Object.entries(isMapping(annotations) ? annotations : {});
  return {
    type: typeof type === 'string' && type ? type : undefined,
    annotations: Object.fromEntries(entries.map(([key, value]) => [key, String(value)])),
  };
}

const at = (data: unknown, path: string) => valueAt(data, path.split('.'));

export const ciliumService: ServiceReader = ({ ofClass }) => [
  asked(at(ofClass?.raw, 'spec.service.type')),
];

/** A Gateway's EnvoyProxy takes the place of its class's, unless it asks to be merged. */
export const envoyService: ServiceReader = ({ ofClass, ofGateway }) => {
  const merges = /Merge/.test(String(at(ofGateway?.raw, 'spec.mergeType')));
  return (merges ? [ofClass, ofGateway] : [ofGateway ?? ofClass]).map((proxy) => {
    const service = at(proxy?.raw, 'spec.provider.kubernetes.envoyService');
    return asked(at(service, 'type'), at(service, 'annotations'));
  });
};

export const nginxService: ServiceReader = ({ ofClass, ofGateway }) =>
  [ofClass, ofGateway].map((proxy) => asked(at(proxy?.raw, 'spec.kubernetes.service.type')));

/** Contour's names for the types end in `Service`. */
export const contourService: ServiceReader = ({ ofClass }) => {
  const publishing = at(ofClass?.raw, 'spec.envoy.networkPublishing');
  const { type, annotations } = asked(at(publishing, 'type'), at(publishing, 'serviceAnnotations'));
  return [{ type: type?.replace(/Service$/, ''), annotations }];
};

const istioDefaults = indexOf('ConfigMap', 'istio-class', ({ labels }) => {
  const name = labels['gateway.istio.io/defaults-for-class'];
  return name ? [name] : [];
});

/** Istio's ConfigMaps hold a patch of the Service that it made from the Gateway. */
export const istioService: ServiceReader = ({ cluster, gateway, ofGateway }) => {
  const [defaults] = cluster.lookup('ConfigMap', istioDefaults, gateway.body.spec.gatewayClassName);
  const patches = [defaults, ofGateway].map((map) => patchIn(at(map?.body, 'data.service')));
  return [
    asked(gateway.annotations['networking.istio.io/service-type']),
    ...patches.map((patch) => asked(at(patch, 'spec.type'), at(patch, 'metadata.annotations'))),
  ];
};

function patchIn(text: unknown): unknown {
  try {
    return typeof text === 'string' ? load(text) : undefined;
  } catch {
    // A patch that can't be read asks for nothing.
    return undefined;
  }
}
