import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import {
  edge,
  FROM_ALL,
  gatewayObject,
  httpRoute,
  modelOf,
  prefixRule,
  service,
} from '@/lib/testing/scenario';

const inner = {
  ...gatewayObject('Gateway', 'infra/inner', {
    gatewayClassName: 'main',
    listeners: [80, 8080].map((port) => ({
      name: `p${port}`,
      port,
      protocol: 'HTTP',
      ...FROM_ALL,
    })),
  }),
  status: { addresses: [{ value: '10.0.0.1' }] },
};
const on = (name, hostnames) =>
  httpRoute(`shop/${name}-${hostnames.length}`, [prefixRule('/', 'web')], {
    parentRefs: [{ name, namespace: 'infra' }],
    hostnames,
  });
const model = modelOf(
  edge(),
  inner,
  service('shop/web'),
  on('edge', ['www.test', 'both.test']),
  on('inner', ['both.test']),
  on('inner', []),
);

test.each([
  ['its host', { url: 'www.test' }, 'edge'],
  ['its port', { url: 'other.test:8080' }, 'inner'],
  ['the address that it dials', { url: 'www.test', address: '10.0.0.1' }, 'inner'],
  ['via', { url: 'www.test', via: 'Gateway/infra/inner' }, 'inner'],
])('a request finds its front door by %s', (_, request, name) => {
  expect(trace(model, request)).toMatchObject({
    door: `Gateway/infra/${name}`,
    otherDoors: [],
    outcome: 'forward',
  });
});

test('a trace says so when several front doors could take the request', () => {
  const { door, otherDoors, assumptions } = trace(model, { url: 'both.test' });
  expect([door, ...otherDoors]).toEqual(['Gateway/infra/edge', 'Gateway/infra/inner']);
  expect(assumptions[0]).toContain('Several front doors');
});

test("a closed port is the failure of the host's own door, though another has it open", () => {
  expect(trace(model, { url: 'www.test:8080' })).toMatchObject({
    outcome: 'unreachable',
    door: 'Gateway/infra/edge',
  });
});
