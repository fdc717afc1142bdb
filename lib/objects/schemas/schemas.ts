import type { z } from 'zod';
import { certificate, issuer } from '@/lib/apis/certificates/schemas';
import { gateway, gatewayClass, listenerSet } from '@/lib/apis/gateway-api/schemas/gateway';
import { grpcRoute, httpRoute } from '@/lib/apis/gateway-api/schemas/http-route';
import { backendTlsPolicy, referenceGrant } from '@/lib/apis/gateway-api/schemas/policies';
import {
  portRoute,
  portRouteV1alpha2,
  tlsRoute,
  tlsRouteV1alpha2,
} from '@/lib/apis/gateway-api/schemas/stream-routes';
import { ingress, ingressClass } from '@/lib/apis/ingress/schemas';
import { openShiftRoute } from '@/lib/controllers/openshift/schemas';
import {
  middleware,
  middlewareTcp,
  middlewareTcpV2,
} from '@/lib/controllers/traefik/schemas/middleware';
import { middlewareV2 } from '@/lib/controllers/traefik/schemas/middleware-v2';
import * as routes from '@/lib/controllers/traefik/schemas/routes';
import { traefikService, traefikServiceV2 } from '@/lib/controllers/traefik/schemas/services';
import * as tls from '@/lib/controllers/traefik/schemas/tls';
import { configMap, namespace, secret } from '@/lib/objects/core/configuration';
import { endpoints, endpointSlice } from '@/lib/objects/core/endpoints';
import { service } from '@/lib/objects/core/service';
import { pod, workload } from '@/lib/objects/core/workloads';

/** Each kind's widest schema, which gives its type. */
const SCHEMAS = {
  GatewayClass: gatewayClass,
  Gateway: gateway,
  ListenerSet: listenerSet,
  HTTPRoute: httpRoute,
  GRPCRoute: grpcRoute,
  TLSRoute: tlsRouteV1alpha2,
  TCPRoute: portRoute,
  UDPRoute: portRoute,
  ReferenceGrant: referenceGrant,
  BackendTLSPolicy: backendTlsPolicy,
  Namespace: namespace,
  Service: service,
  EndpointSlice: endpointSlice,
  Endpoints: endpoints,
  Secret: secret,
  ConfigMap: configMap,
  Deployment: workload,
  DaemonSet: workload,
  StatefulSet: workload,
  Pod: pod,
  Ingress: ingress,
  IngressClass: ingressClass,
  IngressRoute: routes.ingressRoute,
  IngressRouteTCP: routes.ingressRouteTcp,
  IngressRouteUDP: routes.ingressRouteUdp,
  Middleware: middleware,
  MiddlewareTCP: middlewareTcp,
  TraefikService: traefikService,
  TLSOption: tls.tlsOption,
  TLSStore: tls.tlsStore,
  ServersTransport: tls.serversTransport,
  ServersTransportTCP: tls.serversTransportTcp,
  Route: openShiftRoute,
  Certificate: certificate,
  Issuer: issuer,
  ClusterIssuer: issuer,
};

export type Kind = keyof typeof SCHEMAS;

/** The body of each modelled kind. No defaults are filled in. */
export type Bodies = { [K in Kind]: z.infer<(typeof SCHEMAS)[K]> };

/** Where an API version differs from the kind's widest schema. */
const VARIANTS: Record<string, { [K in Kind]?: z.ZodType<Bodies[K]> }> = {
  'gateway.networking.k8s.io/v1': { TLSRoute: tlsRoute },
  'gateway.networking.k8s.io/v1alpha3': { TLSRoute: tlsRoute },
  'gateway.networking.k8s.io/v1alpha2': {
    TCPRoute: portRouteV1alpha2,
    UDPRoute: portRouteV1alpha2,
  },
  'traefik.containo.us/v1alpha1': {
    IngressRoute: routes.ingressRouteV2,
    IngressRouteTCP: routes.ingressRouteTcpV2,
    IngressRouteUDP: routes.ingressRouteUdpV2,
    Middleware: middlewareV2,
    MiddlewareTCP: middlewareTcpV2,
    TraefikService: traefikServiceV2,
    TLSOption: tls.tlsOptionV2,
    ServersTransport: tls.serversTransportV2,
  },
};

export function isModelled(kind: string): kind is Kind {
  return Object.hasOwn(SCHEMAS, kind);
}

export function schemaOf(kind: Kind, apiVersion: string): z.ZodType {
  return VARIANTS[apiVersion]?.[kind] ?? SCHEMAS[kind];
}
