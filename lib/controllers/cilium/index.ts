import { asked, type ServiceReader } from '@/lib/apis/gateway-api/asked-service';
import { labelledOrNamed } from '@/lib/apis/gateway-api/front-services';
import { gatewayDialect } from '@/lib/apis/gateway-api/implementation';
import { ingressDialect, longerPrefix, regexPath } from '@/lib/apis/ingress/flavours';
import { ENVOY_REGEX, ENVOY_SIGNATURE, envoyRegex } from '@/lib/apis/proxies/envoy';
import { fieldAt } from '@/lib/base/data';
import type { Controller } from '@/lib/model/controller';
import { exactPath } from '@/lib/model/precedence';
import { kindsOf } from '@/lib/objects/kinds/kind';

const ciliumService: ServiceReader = ({ ofClass }) => [
  asked(fieldAt(ofClass?.raw, 'spec.service.type')),
];

const isOn = (value: string | undefined) => value === 'enabled' || value === 'true';

export const cilium: Controller = {
  id: 'cilium',
  kinds: kindsOf({ group: 'cilium.io', versions: ['v2', 'v2alpha1'] }, [
    'CiliumGatewayClassConfig',
  ]),
  image: /(^|\/)cilium\/(cilium|operator(-\w+)?)$/,
  fronts: (_, { labels }) => labels['cilium.io/ingress'] === 'true',
  signature: ENVOY_SIGNATURE,
  gateway: {
    controllerNames: ['io.cilium/gateway-controller'],
    dialect: gatewayDialect('cilium', 'Cilium'),
    regex: ENVOY_REGEX,
    groups: ['cilium.io'],
    askedService: ciliumService,
    frontServices: labelledOrNamed(({ name }) => `cilium-gateway-${name}`),
  },
  ingress: {
    controllerName: 'cilium.io/ingress-controller',
    flavour: {
      dialect: ingressDialect('cilium', 'Cilium Ingress', exactPath, regexPath, longerPrefix),
      specificPath: envoyRegex,
      servesDefaultBackend: true,
      httpsRedirect: ({ annotations }) =>
        isOn(annotations['ingress.cilium.io/force-https'] ?? 'enabled') ? 308 : undefined,
      passesTlsThrough: ({ annotations }) => isOn(annotations['ingress.cilium.io/tls-passthrough']),
    },
  },
  migration: {
    carriedAnnotations: /^ingress\.cilium\.io\/(force-https|tls-passthrough)$/,
    classes: [{ name: 'cilium', controllerName: 'io.cilium/gateway-controller' }],
  },
};
