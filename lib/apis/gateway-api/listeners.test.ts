import { expect, test } from 'vitest';
import { conditionOf, faultsOf } from '@/lib/testing/faults';
import {
  answerTo,
  edge,
  FROM_ALL,
  gatewayObject,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  service,
} from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';

const https = (name, hostname, ref = { name: 'tls' }) => ({
  name,
  hostname,
  port: 443,
  protocol: 'HTTPS',
  tls: { certificateRefs: [ref] },
  ...FROM_ALL,
});
const shop = [httpRoute('shop/web', [prefixRule('/', 'web')]), service('shop/web')];
const URL = 'https://shop.example.com/';
const certificateOf = (model) => model.listener('Gateway/infra/edge#https').tls.certificates[0];

test('a certificate is read from its Secret', () => {
  const model = modelOf(edge([https('https')]), tlsSecret('infra/tls'), shop);
  expect(answerTo(model, URL)).toBe('shop/web:80 /');
  expect(certificateOf(model)).toMatchObject({
    names: ['example.com', '*.example.com'],
    issuer: 'Example Test CA',
  });
  expect(certificateOf(model).notAfter).toMatch(/^2126-/);
});

test.each([
  ['missing', [], undefined, 'InvalidCertificateRef'],
  ['malformed', [tlsSecret('infra/tls', 'nonsense')], undefined, 'InvalidCertificateRef'],
  ['ungranted', [tlsSecret('certs/tls')], { name: 'tls', namespace: 'certs' }, 'RefNotPermitted'],
])('a listener with a %s certificate is not served', (_, secrets, ref, reason) => {
  const model = modelOf(edge([https('https', undefined, ref)]), secrets, shop);
  expect(answerTo(model, URL)).toBe('unreachable');
  expect(conditionOf(model, 'Gateway/infra/edge', 'ResolvedRefs', 'https')).toBe(`False ${reason}`);
});

test('cert-manager tells issuer, readiness and expiry without the Secret', () => {
  const certificate = object('cert-manager.io/v1', 'Certificate', 'infra/shop', {
    spec: {
      secretName: 'tls',
      dnsNames: ['shop.example.com'],
      issuerRef: { kind: 'ClusterIssuer', name: 'acme' },
    },
    status: { notAfter: '2099-01-01T00:00:00Z', conditions: [{ type: 'Ready', status: 'True' }] },
  });
  const model = modelOf(edge([https('https')]), certificate, shop);
  expect(faultsOf(model)).toEqual([]);
  expect(certificateOf(model)).toMatchObject({
    issuer: 'ClusterIssuer acme',
    notAfter: '2099-01-01T00:00:00Z',
    managed: { ready: true },
  });
});

test('a Host that belongs to another listener than the SNI gets 421', () => {
  const model = modelOf(
    edge([https('any'), https('shop', 'shop.example.com')]),
    tlsSecret('infra/tls'),
    shop,
  );
  expect(
    answerTo(model, 'https://www.example.com/', { headers: { Host: 'shop.example.com' } }),
  ).toBe('421');
});

test('two protocols on one port take both listeners down', () => {
  const model = modelOf(
    edge([{ name: 'http', port: 443, protocol: 'HTTP' }, https('https')]),
    tlsSecret('infra/tls'),
    shop,
  );
  expect(answerTo(model, URL)).toBe('unreachable');
  expect(conditionOf(model, 'Gateway/infra/edge', 'Accepted')).toBe('False ListenersNotValid');
});

test('TLS, TCP and UDP routes take connections on their own listeners', () => {
  const listeners = [
    { name: 'tls', port: 443, protocol: 'TLS', tls: { mode: 'Passthrough' }, ...FROM_ALL },
    { name: 'tcp', port: 53, protocol: 'TCP', ...FROM_ALL },
    { name: 'udp', port: 53, protocol: 'UDP', ...FROM_ALL },
  ];
  const route = (kind, port, spec) =>
    gatewayObject(kind, 'shop/dns', {
      parentRefs: [{ name: 'edge', namespace: 'infra' }],
      rules: [{ backendRefs: [{ name: 'dns', port }] }],
      ...spec,
    });
  const ports = [
    { name: 'tls', port: 853 },
    { name: 'tcp', port: 53 },
    { name: 'udp', port: 5353, protocol: 'UDP' },
  ];
  const routes = [
    route('TLSRoute', 853, { hostnames: ['*.example.com'] }),
    route('TCPRoute', 53),
    route('UDPRoute', 5353),
  ];
  const model = modelOf(edge(listeners), routes, service('shop/dns', { ports }));
  const urls = [
    'tls://dns.example.com',
    'tls://example.org',
    'tcp://192.0.2.1:53',
    'udp://192.0.2.1:53',
  ];
  expect(urls.map((url) => answerTo(model, url))).toEqual([
    'shop/dns:853',
    'unreachable',
    'shop/dns:53',
    'shop/dns:5353',
  ]);
});

test('a class is missing beside other classes, and unknown in files that have none', () => {
  const [, gateway] = edge();
  const other = gatewayObject('GatewayClass', 'other', { controllerName: 'example.com/other' });
  expect(answerTo(modelOf(gateway, other, shop), 'shop.example.com')).toBe('unreachable');
  expect(answerTo(modelOf(gateway, shop), 'shop.example.com')).toBe('shop/web:80 /');
});

test('the Service in front of a Gateway is its address, and no exposure of its own', () => {
  const annotations = { 'service.beta.kubernetes.io/azure-load-balancer-internal': 'true' };
  const front = service(
    'infra/cilium-gateway-edge',
    { type: 'LoadBalancer', loadBalancerIP: '203.0.113.9' },
    { annotations },
  );
  expect(modelOf(edge(undefined, 'io.cilium/gateway-controller'), front).doors()).toMatchObject([
    { id: 'Gateway/infra/edge', addresses: [{ value: '203.0.113.9', scope: 'internal' }] },
  ]);
});
