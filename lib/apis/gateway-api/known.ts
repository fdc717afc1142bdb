import { traefikBehind } from '@/lib/controllers/traefik/compile/gateway/implementation';
import { TRAEFIK_GATEWAY_CONTROLLER } from '@/lib/controllers/traefik/compile/names';
import type { Cluster } from '@/lib/model/cluster';
import type { ResourceOf } from '@/lib/objects/schemas/kinds';
import type { Id } from '@/lib/objects/snapshot/id';
import { mergedSlashes, nginxPath } from '@/lib/routing/request/normalize';
import {
  ciliumService,
  contourService,
  envoyService,
  istioService,
  nginxService,
} from './asked-service';
import { labelledOrNamed } from './front-services';
import { type Implementation, SPECIFICATION_DIALECT } from './implementation';
import { precedenceWith } from './precedence';

/** Envoy matches RE2 against the whole value. */
const ENVOY_REGEX = { anchor: 'both', flavour: 're2' } as const;

const nameAndClass = ({ name, body }: ResourceOf<'Gateway'>) =>
  `${name}-${body.spec.gatewayClassName}`;

/** For a controller that is not known here. */
export const BY_THE_SPECIFICATION: Implementation = {
  controllerNames: [],
  dialect: SPECIFICATION_DIALECT,
  regex: ENVOY_REGEX,
  groups: [],
  frontServices: labelledOrNamed(),
};

export const KNOWN_IMPLEMENTATIONS: readonly Implementation[] = [
  {
    controllerNames: ['io.cilium/gateway-controller'],
    dialect: { ...SPECIFICATION_DIALECT, name: 'Cilium' },
    regex: ENVOY_REGEX,
    groups: ['cilium.io'],
    askedService: ciliumService,
    frontServices: labelledOrNamed(({ name }) => `cilium-gateway-${name}`),
  },
  {
    controllerNames: [
      'istio.io/gateway-controller',
      'istio.io/unmanaged-gateway',
      'istio.io/mesh-controller',
      'openshift.io/gateway-controller/v1',
    ],
    dialect: {
      ...SPECIFICATION_DIALECT,
      name: 'Istio',
      precedence: precedenceWith('after-prefixes'),
    },
    regex: ENVOY_REGEX,
    groups: ['networking.istio.io'],
    askedService: istioService,
    frontServices: labelledOrNamed(
      (gateway) => gateway.annotations['gateway.istio.io/name-override'] ?? nameAndClass(gateway),
    ),
  },
  {
    controllerNames: ['gateway.envoyproxy.io/gatewayclass-controller'],
    dialect: { ...SPECIFICATION_DIALECT, name: 'Envoy Gateway', normalizePath: mergedSlashes },
    regex: ENVOY_REGEX,
    groups: ['gateway.envoyproxy.io'],
    tcpOnTls: true,
    askedService: envoyService,
    frontServices: labelledOrNamed(),
  },
  {
    controllerNames: ['gateway.nginx.org/nginx-gateway-controller'],
    dialect: {
      ...SPECIFICATION_DIALECT,
      name: 'NGINX Gateway Fabric',
      normalizePath: nginxPath,
      plainOnTls: 400,
    },
    regex: { anchor: 'start', flavour: 'pcre' },
    groups: ['gateway.nginx.org'],
    askedService: nginxService,
    frontServices: labelledOrNamed(nameAndClass),
  },
  {
    controllerNames: ['projectcontour.io/gateway-controller'],
    dialect: { ...SPECIFICATION_DIALECT, name: 'Contour', normalizePath: mergedSlashes },
    regex: ENVOY_REGEX,
    groups: ['projectcontour.io'],
    askedService: contourService,
    frontServices: labelledOrNamed(({ name }) => `envoy-${name}`),
  },
  {
    controllerNames: [TRAEFIK_GATEWAY_CONTROLLER],
    dialect: SPECIFICATION_DIALECT,
    regex: { anchor: 'none', flavour: 're2' },
    groups: ['traefik.io'],
    frontServices: labelledOrNamed(),
    behind: traefikBehind,
  },
];

export function implementationOf(controllerName: string | undefined): Implementation {
  return (
    KNOWN_IMPLEMENTATIONS.find(({ controllerNames }) =>
      controllerNames.includes(controllerName ?? ''),
    ) ?? BY_THE_SPECIFICATION
  );
}

/** How a controller serves one Gateway. */
export function implementationFor(
  cluster: Cluster,
  controllerName: string | undefined,
  gateway: Id,
): Implementation {
  const general = implementationOf(controllerName);
  return general.behind?.(cluster, gateway, general) ?? general;
}
