import { SPECIFICATION_FLAVOUR } from '@/lib/apis/ingress/flavours';
import type { Controller } from '@/lib/model/controller';
import { hostsAt, kindsOf } from '@/lib/objects/kinds/kind';
import { otherNetworkPolicies } from './network-policies';

const routing = (group: string, versions: string[], kinds: string[], ...hostFields: string[]) =>
  kindsOf({ group, versions, routesUnseen: true, namedHosts: hostsAt(...hostFields) }, kinds);

/** Of these, little more is known than that their kinds expose something. */
export const unmodelled: readonly Controller[] = [
  otherNetworkPolicies,
  {
    id: 'emissary',
    kinds: routing(
      'getambassador.io',
      ['v3alpha1', 'v2'],
      ['Mapping', 'TCPMapping'],
      'spec.hostname',
      'spec.host',
    ),
  },
  {
    id: 'f5-nginx',
    kinds: routing(
      'k8s.nginx.org',
      ['v1'],
      ['VirtualServer', 'VirtualServerRoute', 'TransportServer'],
      'spec.host',
    ),
    ingress: {
      controllerName: 'nginx.org/ingress-controller',
      flavour: {
        ...SPECIFICATION_FLAVOUR,
        dialect: { ...SPECIFICATION_FLAVOUR.dialect, controller: 'f5-nginx' },
      },
    },
    annotations: { routing: /^nginx\.(org|com)\//, reader: "F5's NGINX Ingress Controller" },
  },
  {
    id: 'kong',
    kinds: routing(
      'configuration.konghq.com',
      ['v1beta1'],
      ['TCPIngress', 'UDPIngress'],
      'spec.rules.#.host',
    ),
  },
  {
    id: 'apisix',
    kinds: routing('apisix.apache.org', ['v2'], ['ApisixRoute'], 'spec.http.#.match.hosts.#'),
  },
];
