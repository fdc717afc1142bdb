import { load } from 'js-yaml';
import { asked, type ServiceReader } from '@/lib/apis/gateway-api/asked-service';
import { fieldAt } from '@/lib/base/data';
import { indexOf } from '@/lib/model/cluster';

const istioDefaults = indexOf('ConfigMap', 'istio-class', ({ labels }) => {
  const name = labels['gateway.istio.io/defaults-for-class'];
  return name ? [name] : [];
});

/** Istio's ConfigMaps hold a patch of the Service that it made from the Gateway. */
export const istioService: ServiceReader = ({ cluster, gateway, ofGateway }) => {
  const [defaults] = cluster.lookup('ConfigMap', istioDefaults, gateway.body.spec.gatewayClassName);
  const patches = [defaults, ofGateway].map((map) => patchIn(fieldAt(map?.body, 'data.service')));
  return [
    asked(gateway.annotations['networking.istio.io/service-type']),
    ...patches.map((patch) =>
      asked(fieldAt(patch, 'spec.type'), fieldAt(patch, 'metadata.annotations')),
    ),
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
