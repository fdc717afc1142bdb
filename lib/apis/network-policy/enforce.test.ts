import { describe, expect, test } from 'vitest';
import { impactOf } from '@/lib/analysis/impact/impact';
import { trace } from '@/lib/analysis/results/trace';
import { expectDiagnosis } from '@/lib/testing/diagnosis';
import { ingress, NGINX } from '@/lib/testing/ingress';
import {
  changesOf,
  edge,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  service,
} from '@/lib/testing/scenario';

function deployment(name, app, container) {
  const labels = { app };
  const template = { metadata: { labels }, spec: { containers: [{ name: app, ...container }] } };
  return object('apps/v1', 'Deployment', name, {
    spec: { selector: { matchLabels: labels }, template },
  });
}

const app = (name) => [
  service(`shop/${name}`, {
    selector: { app: name },
    ports: [{ name: 'web', port: 80, targetPort: 'http' }],
  }),
  deployment(`shop/${name}`, name, { image: name, ports: [{ name: 'http', containerPort: 3000 }] }),
];
const APPS = [
  app('cart'),
  app('blog'),
  object('v1', 'Namespace', 'ingress', { metadata: { labels: { tier: 'edge' } } }),
];
const ROUTES = ingress('shop/site', { 'shop.example.com/': 'cart', 'blog.example.com/': 'blog' });
const PROXY = [
  NGINX,
  deployment('ingress/proxy', 'proxy', {
    image: 'registry.k8s.io/ingress-nginx/controller:v1.15.1',
    ports: [{ containerPort: 80 }],
  }),
  service('ingress/proxy', {
    type: 'LoadBalancer',
    selector: { app: 'proxy' },
    ports: [{ port: 80 }],
  }),
];
const NGINX_CLUSTER = [APPS, ROUTES, PROXY];
const CILIUM_CLUSTER = [
  APPS,
  edge(undefined, 'io.cilium/gateway-controller'),
  httpRoute('shop/cart', [prefixRule('/', 'cart')]),
];

const url = 'http://shop.example.com/';
const pods = (name) => ({ matchLabels: { app: name } });
const policy = (spec, name = 'shop/cart') =>
  object('networking.k8s.io/v1', 'NetworkPolicy', name, {
    spec: { podSelector: pods('cart'), ...spec },
  });
const cilium = (spec) =>
  object('cilium.io/v2', 'CiliumNetworkPolicy', 'shop/cart', {
    spec: { endpointSelector: pods('cart'), ...spec },
  });
const from = (...peers) => ({ ingress: [{ from: peers }] });
const on = (port) => ({ ingress: [{ ports: [port] }] });
const edgeTier = { namespaceSelector: { matchLabels: { tier: 'edge' } } };

function fateOf(...parts) {
  const { outcome, unmodelled } = trace(modelOf(...parts), { url });
  return outcome !== 'forward' ? 'blocked' : unmodelled.length ? 'unknown' : 'open';
}

test.each([
  ['blocked', {}],
  ['open', { podSelector: pods('other') }],
  ['open', { ingress: [{}] }],
  ['open', { policyTypes: ['Egress'] }],
  ['blocked', { egress: [{}] }],
  ['open', from(edgeTier)],
  ['open', from({ ...edgeTier, podSelector: pods('proxy') })],
  ['blocked', from({ ...edgeTier, podSelector: pods('other') })],
  ['blocked', from({ podSelector: pods('proxy') })],
  ['unknown', from({ ipBlock: { cidr: '10.0.0.0/8' } })],
  ['open', on({ port: 3000 })],
  ['open', on({ port: 'http' })],
  ['open', on({ port: 2000, endPort: 3000 })],
  ['blocked', on({ port: 80 })],
  ['blocked', on({ port: 'web' })],
  ['blocked', on({ port: 3000, protocol: 'UDP' })],
])('the way is %s under the NetworkPolicy %j, and open to a neighbour', (fate, spec) => {
  expect(fateOf(NGINX_CLUSTER, policy(spec))).toBe(fate);
  expect(
    trace(modelOf(NGINX_CLUSTER, policy(spec)), { url: 'http://blog.example.com/' }),
  ).toMatchObject({ outcome: 'forward', unmodelled: [] });
});

test('policies add up', () => {
  expect(
    fateOf(NGINX_CLUSTER, policy({ podSelector: {} }, 'shop/deny'), policy(from(edgeTier))),
  ).toBe('open');
});

test("a proxy that can't be seen gives doubt, and no alarm", () => {
  expect(fateOf(APPS, ROUTES, NGINX, policy(from(edgeTier)))).toBe('unknown');
});

const RESERVED = { matchExpressions: [{ key: 'reserved:ingress', operator: 'Exists' }] };
const fromProxy = { matchLabels: { 'k8s:io.kubernetes.pod.namespace': 'ingress', app: 'proxy' } };

test.each([
  [{ ingress: [{ fromEntities: ['ingress'] }] }, 'blocked', 'open'],
  [{ ingress: [{ fromEntities: ['cluster'] }] }, 'open', 'open'],
  [{ ingress: [{ fromEndpoints: [fromProxy] }] }, 'open', 'blocked'],
  [{ ingress: [{ fromEndpoints: [{}] }] }, 'blocked', 'blocked'],
  [{ ingress: [{ fromEndpoints: [RESERVED] }] }, 'blocked', 'open'],
  [{ ingress: [{}] }, 'blocked', 'blocked'],
  [{ ingress: [{}], enableDefaultDeny: { ingress: false } }, 'open', 'open'],
  [{ ingress: [{ toPorts: [{ ports: [{ port: '3000' }] }] }] }, 'open', 'open'],
  [{ ingress: [{ toPorts: [{ rules: { http: [{ path: '/a' }] } }] }] }, 'unknown', 'unknown'],
  [
    { ingress: [{ fromEntities: ['all'] }], ingressDeny: [{ fromEntities: ['ingress'] }] },
    'open',
    'blocked',
  ],
])("under the CiliumNetworkPolicy %j, nginx's way is %s and Cilium's %s", (spec, ...fates) => {
  expect([NGINX_CLUSTER, CILIUM_CLUSTER].map((parts) => fateOf(parts, cilium(spec)))).toEqual(
    fates,
  );
});

test.each([
  ["app == 'cart'", 'unknown'],
  ["app == 'db'", 'open'],
])("Calico's policy for %s leaves the way %s", (selector, fate) => {
  const calico = object('projectcalico.org/v3', 'NetworkPolicy', 'shop/own', {
    spec: { selector },
  });
  expect(fateOf(NGINX_CLUSTER, calico)).toBe(fate);
});

test.each([
  ['blocked', { endpointSelector: {}, ingress: [{ fromEntities: ['cluster'] }] }],
  ['blocked', { endpointSelector: {}, egress: [{ toPorts: [{ ports: [{ port: '53' }] }] }] }],
  ['unknown', { endpointSelector: RESERVED, ingress: [{ fromCIDR: ['192.0.2.0/24'] }] }],
  ['open', { endpointSelector: RESERVED, ingress: [{ fromEntities: ['world'] }] }],
  ['open', { endpointSelector: pods('other'), ingress: [{}] }],
])("Cilium's proxy is %s under the clusterwide policy %j", (fate, spec) => {
  const wide = object('cilium.io/v2', 'CiliumClusterwideNetworkPolicy', 'wide', { spec });
  expect(fateOf(CILIUM_CLUSTER, wide)).toBe(fate);
});

test.each([
  ['open', 'LoadBalancer', { ipBlock: { cidr: '0.0.0.0/0' } }],
  ['unknown', 'LoadBalancer', { ipBlock: { cidr: '192.168.0.0/16' } }],
  ['blocked', 'LoadBalancer', { podSelector: pods('tunnel') }],
  ['unknown', 'ClusterIP', { podSelector: pods('tunnel') }],
])('the way is %s to a proxy behind a %s that admits %j', (fate, type, peer) => {
  const front = service('ingress/proxy', {
    type,
    selector: { app: 'proxy' },
    ports: [{ port: 80 }],
  });
  expect(
    fateOf(NGINX_CLUSTER, front, policy({ podSelector: {}, ...from(peer) }, 'ingress/own')),
  ).toBe(fate);
});

describe('a fix lets the request through', () => {
  const around = (type) => policy({ podSelector: {}, policyTypes: [type] }, 'ingress/deny');

  test.each([
    ['shop/cart', [NGINX_CLUSTER, policy({})]],
    ['shop/cart', [CILIUM_CLUSTER, policy({})]],
    ['ingress/deny', [NGINX_CLUSTER, around('Egress')]],
    ['ingress/deny', [NGINX_CLUSTER, around('Ingress')]],
  ])('past NetworkPolicy %s', (name, parts) =>
    expectDiagnosis(parts, {
      url,
      cause: `network-policy-blocks NetworkPolicy/${name}`,
      fixed: 'shop/cart:80 /',
    }),
  );
});

test('a new policy is a change for the requests that it blocks', () => {
  const before = modelOf(NGINX_CLUSTER);
  const { changes } = impactOf(before, before.overlay(changesOf(policy({}))));
  expect(
    new Set(changes.map(({ kinds, request }) => `${kinds[0]} ${new URL(request.url).host}`)),
  ).toEqual(new Set(['no-longer-served shop.example.com']));
});
