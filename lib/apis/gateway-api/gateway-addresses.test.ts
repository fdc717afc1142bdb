import { expect, test } from 'vitest';
import { gatewayObject, modelOf, object } from '@/lib/testing/scenario';

const AZURE_INTERNAL = { 'service.beta.kubernetes.io/azure-load-balancer-internal': 'true' };
const ENVOY = 'gateway.envoyproxy.io/gatewayclass-controller';
const NGINX = 'gateway.nginx.org/nginx-gateway-controller';
const ISTIO = 'istio.io/gateway-controller';

const refTo = ({ apiVersion, kind, metadata: { name } }) => ({
  group: apiVersion.includes('/') ? apiVersion.split('/')[0] : '',
  kind,
  name,
});

function addresses(controllerName, { ofClass, ofGateway, spec, annotations, others = [] }) {
  const model = modelOf(
    gatewayObject('GatewayClass', 'main', {
      controllerName,
      parametersRef: ofClass && { ...refTo(ofClass), namespace: 'infra' },
    }),
    gatewayObject(
      'Gateway',
      'infra/edge',
      {
        gatewayClassName: 'main',
        listeners: [{ name: 'http', port: 80, protocol: 'HTTP' }],
        infrastructure: ofGateway && { parametersRef: refTo(ofGateway) },
        ...spec,
      },
      { annotations },
    ),
    [ofClass, ofGateway, ...others].filter(Boolean),
  );
  const door = model.door('Gateway/infra/edge');
  expect(door.fault).toBeUndefined();
  return door.addresses.map(({ value, scope }) => `${value || 'pending'} ${scope}`).join(', ');
}

const envoyProxy = (name, envoyService, more) =>
  object('gateway.envoyproxy.io/v1alpha1', 'EnvoyProxy', `infra/${name}`, {
    spec: { provider: { type: 'Kubernetes', kubernetes: { envoyService } }, ...more },
  });
const nginxProxy = (name, service) =>
  object('gateway.nginx.org/v1alpha2', 'NginxProxy', `infra/${name}`, {
    spec: { kubernetes: { service } },
  });
const contour = (networkPublishing) =>
  object('projectcontour.io/v1alpha1', 'ContourDeployment', 'infra/params', {
    spec: { envoy: { networkPublishing } },
  });
const istioPatch = (name, service, labels) =>
  object('v1', 'ConfigMap', `infra/${name}`, { metadata: { labels }, data: { service } });

test.each([
  [
    'io.cilium/gateway-controller',
    object('cilium.io/v2alpha1', 'CiliumGatewayClassConfig', 'infra/params', {
      spec: { service: { type: 'ClusterIP' } },
    }),
  ],
  [ENVOY, envoyProxy('params', { type: 'ClusterIP' })],
  [ENVOY, envoyProxy('params', { annotations: AZURE_INTERNAL })],
  [NGINX, nginxProxy('params', { type: 'ClusterIP' })],
  ['projectcontour.io/gateway-controller', contour({ type: 'ClusterIPService' })],
  ['projectcontour.io/gateway-controller', contour({ serviceAnnotations: AZURE_INTERNAL })],
])('the parameters of a class of %s make its Gateways internal', (controller, ofClass) => {
  expect(addresses(controller, { ofClass })).toBe('pending internal');
  expect(addresses(controller, {})).toBe('');
});

test('a Gateway’s EnvoyProxy replaces its class’s, unless it is merged', () => {
  const ofClass = envoyProxy('all', { type: 'ClusterIP' });
  const merged = envoyProxy('own', {}, { mergeType: 'StrategicMerge' });
  expect(addresses(ENVOY, { ofClass, ofGateway: envoyProxy('own', {}) })).toBe('');
  expect(addresses(ENVOY, { ofClass, ofGateway: merged })).toBe('pending internal');
});

test('a Gateway’s NginxProxy wins only where it sets the type', () => {
  const ofClass = nginxProxy('all', { type: 'ClusterIP' });
  const balanced = nginxProxy('own', { type: 'LoadBalancer' });
  expect(addresses(NGINX, { ofClass, ofGateway: nginxProxy('own', {}) })).toBe('pending internal');
  expect(addresses(NGINX, { ofClass, ofGateway: balanced })).toBe('');
});

test('Istio reads an annotation, then the class’s ConfigMap, then the Gateway’s', () => {
  const annotations = { 'networking.istio.io/service-type': 'ClusterIP' };
  const label = { 'gateway.istio.io/defaults-for-class': 'main' };
  const others = [istioPatch('all', 'spec: { type: LoadBalancer }', label)];
  const ofGateway = istioPatch(
    'own',
    JSON.stringify({ metadata: { annotations: AZURE_INTERNAL } }),
  );
  expect(addresses(ISTIO, { annotations })).toBe('pending internal');
  expect(addresses(ISTIO, { annotations, others })).toBe('');
  expect(addresses(ISTIO, { annotations, others, ofGateway })).toBe('pending internal');
});

test('parameters of the wrong shape ask for nothing', () => {
  const odd = envoyProxy('params', { type: 7, annotations: ['internal'] });
  expect(addresses(ENVOY, { ofClass: odd })).toBe('');
  expect(addresses(ISTIO, { ofGateway: istioPatch('own', 'spec: [') })).toBe('');
});

test('an address that a Gateway asks for stays public beside a ClusterIP Service', () => {
  const ofClass = envoyProxy('params', { type: 'ClusterIP' });
  const spec = { addresses: [{ value: '203.0.113.9' }] };
  expect(addresses(ENVOY, { ofClass, spec })).toBe('203.0.113.9 public');
});
