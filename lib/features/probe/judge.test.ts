import { expect, test } from 'vitest';
import { CONTROLLERS } from '@/lib/engine';
import { judge } from './judge';

const behind = (id) => ({
  all: CONTROLLERS.flatMap(({ signature }) => signature ?? []),
  expected: CONTROLLERS.find((one) => one.id === id).signature,
});
const FORWARD = { outcome: 'forward' };
const NO_RULE = { outcome: 'respond', status: 404 };
const reply = (status, body, headers = {}) => ({
  response: { status, body, headers },
  milliseconds: 1,
});

test.each([
  ['ingress-nginx', FORWARD, reply(404, '<hr><center>nginx</center>'), 'proxy', false],
  ['ingress-nginx', NO_RULE, reply(404, '<hr><center>nginx</center>'), 'proxy', true],
  ['ingress-nginx', FORWARD, reply(404, '<hr><center>nginx/1.27.0</center>'), 'application', true],
  ['ingress-nginx', FORWARD, reply(404, '404 page not found\n'), 'application', true],
  ['ingress-nginx', NO_RULE, reply(404, '{"error":"no such user"}'), 'application', false],
  ['istio', FORWARD, reply(404, '', { 'x-envoy-upstream-service-time': '2' }), 'application', true],
  ['istio', FORWARD, reply(404, '', { 'content-length': '0' }), 'proxy', false],
  ['traefik', FORWARD, reply(404, '404 page not found\n'), 'unknown', undefined],
  ['traefik', FORWARD, reply(404, ''), 'unknown', undefined],
  ['traefik', NO_RULE, reply(200, ''), 'application', false],
  ['gateway-api', FORWARD, reply(404, 'Not here'), 'unknown', undefined],
])('behind %s, %j and %j', (controller, predicted, got, answeredBy, agrees) => {
  const probe = judge(predicted, behind(controller), got);
  expect([probe.answeredBy, probe.agrees]).toEqual([answeredBy, agrees]);
});

test('a redirect agrees only if it leads to the same place', () => {
  const predicted = { outcome: 'redirect', status: 302, location: 'https://a.example.com/x' };
  const to = (location) => judge(predicted, behind('cilium'), reply(302, '', { location })).agrees;
  expect([to('https://a.example.com:443/x'), to('/x'), to('/login')]).toEqual([true, true, false]);
});

test("the answer's cookies and body are not shown", () => {
  const probe = judge(
    FORWARD,
    behind('cilium'),
    reply(500, 'private', { 'set-cookie': 'session=private' }),
  );
  expect(JSON.stringify(probe)).not.toContain('private');
});
