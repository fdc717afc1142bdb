import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { answerTo, edge, httpRoute, modelOf, prefixRule, service } from '@/lib/testing/scenario';

const balancer = (loadBalancerIP, annotations) =>
  service('data/db', { type: 'LoadBalancer', loadBalancerIP }, { annotations });

test.each([
  ['203.0.113.5', {}, 'public'],
  ['10.0.0.5', {}, 'internal'],
  [undefined, {}, 'unknown'],
  [undefined, { 'service.beta.kubernetes.io/azure-load-balancer-internal': 'true' }, 'internal'],
  [
    undefined,
    { 'service.beta.kubernetes.io/aws-load-balancer-scheme': 'internet-facing' },
    'public',
  ],
  [undefined, { 'networking.gke.io/load-balancer-type': 'Internal' }, 'internal'],
])('a load balancer at %s with %j is %s', (address, annotations, scope) => {
  expect(modelOf(balancer(address, annotations)).doors()[0].addresses[0].scope).toBe(scope);
});

test('an exposed Service takes what is sent to its address or node port, and no name from a Gateway', () => {
  const nodePort = service('data/cache', {
    type: 'NodePort',
    ports: [{ port: 6379, nodePort: 30379 }],
  });
  const model = modelOf(edge(), balancer('203.0.113.5'), nodePort, service('data/hidden'));
  expect(model.doors().map(({ id }) => id)).toEqual([
    'Gateway/infra/edge',
    'Service/data/cache',
    'Service/data/db',
  ]);
  const urls = [
    'http://203.0.113.5/',
    'tcp://node.test:30379',
    'tcp://node.test:6379',
    'http://shop.test/',
  ];
  expect(urls.map((url) => answerTo(model, url))).toEqual([
    'data/db:80 /',
    'data/cache:6379',
    'unreachable',
    '404',
  ]);
});

test('an ExternalName backend leads out of the cluster', () => {
  const external = service('shop/pay', {
    type: 'ExternalName',
    externalName: 'pay.example.net',
    ports: undefined,
  });
  const { steps } = trace(
    modelOf(edge(), httpRoute('shop/pay', [prefixRule('/', 'pay')]), external),
    { url: 'shop.example.com' },
  );
  expect(steps.at(-1)).toMatchObject({ hop: 'pods', title: 'pay.example.net' });
});
