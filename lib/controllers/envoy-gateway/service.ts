import { asked, type ServiceReader } from '@/lib/apis/gateway-api/asked-service';
import { fieldAt } from '@/lib/base/data';

/** A Gateway's EnvoyProxy takes the place of its class's, unless it asks to be merged. */
export const envoyService: ServiceReader = ({ ofClass, ofGateway }) => {
  const merges = /Merge/.test(String(fieldAt(ofGateway?.raw, 'spec.mergeType')));
  return (merges ? [ofClass, ofGateway] : [ofGateway ?? ofClass]).map((proxy) => {
    const service = fieldAt(proxy?.raw, 'spec.provider.kubernetes.envoyService');
    return asked(fieldAt(service, 'type'), fieldAt(service, 'annotations'));
  });
};
