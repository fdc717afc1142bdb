import { labelledOrNamed } from '@/lib/apis/gateway-api/front-services';
import { gatewayDialect } from '@/lib/apis/gateway-api/implementation';
import { ENVOY_REGEX, ENVOY_SIGNATURE } from '@/lib/apis/proxies/envoy';
import { fieldAt } from '@/lib/base/data';
import type { Controller } from '@/lib/model/controller';
import { unmodelledPolicy } from '@/lib/model/policy';
import { kindsOf } from '@/lib/objects/kinds/kind';
import { mergedSlashes } from '@/lib/routing/request/normalize';
import { envoyService } from './service';

export const envoyGateway: Controller = {
  id: 'envoy-gateway',
  kinds: kindsOf({ group: 'gateway.envoyproxy.io', versions: ['v1alpha1'] }, [
    'EnvoyProxy',
    'Backend',
    'HTTPRouteFilter',
    'ClientTrafficPolicy',
    'BackendTrafficPolicy',
    'SecurityPolicy',
    'EnvoyExtensionPolicy',
    'EnvoyPatchPolicy',
  ]),
  policies: [
    { kind: 'SecurityPolicy', selects: true },
    {
      kind: 'ClientTrafficPolicy',
      filters: (policy) => [
        unmodelledPolicy(policy, fieldAt(policy.raw, 'spec.tls.clientValidation') !== undefined),
      ],
    },
  ],
  image: /(^|\/)envoyproxy\/gateway$/,
  signature: ENVOY_SIGNATURE,
  gateway: {
    controllerNames: ['gateway.envoyproxy.io/gatewayclass-controller'],
    dialect: gatewayDialect('envoy-gateway', 'Envoy Gateway', { normalizePath: mergedSlashes }),
    regex: ENVOY_REGEX,
    groups: ['gateway.envoyproxy.io'],
    tcpOnTls: true,
    askedService: envoyService,
    frontServices: labelledOrNamed(),
  },
  migration: {
    classes: [
      { name: 'eg', controllerName: 'gateway.envoyproxy.io/gatewayclass-controller' },
      { name: 'envoy-gateway', controllerName: 'gateway.envoyproxy.io/gatewayclass-controller' },
    ],
  },
};
