import { expect, test } from 'vitest';
import { judge } from './judge';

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
  ['Istio', FORWARD, reply(404, '', { 'x-envoy-upstream-service-time': '2' }), 'application', true],
  ['Istio', FORWARD, reply(404, '', { 'content-length': '0' }), 'proxy', false],
  ['Traefik 3', FORWARD, reply(404, '404 page not found\n'), 'unknown', undefined],
  ['Traefik 3', FORWARD, reply(404, ''), 'unknown', undefined],
  ['Traefik 3', NO_RULE, reply(200, ''), 'application', false],
  ['Gateway API', FORWARD, reply(404, 'Not here'), 'unknown', undefined],
])('behind %s, %j and %j', (dialect, predicted, got, answeredBy, agrees) => {
  const probe = judge(predicted, dialect, got);
  expect([probe.answeredBy, probe.agrees]).toEqual([answeredBy, agrees]);
});

test('a redirect agrees only if it leads to the same place', () => {
  const predicted = { outcome: 'redirect', status: 302, location: 'https://a.example.com/x' };
  const to = (location) => judge(predicted, 'Cilium', reply(302, '', { location })).agrees;
  expect([to('https://a.example.com:443/x'), to('/x'), to('/login')]).toEqual([true, true, false]);
});

test("the answer's cookies and body are not shown", () => {
  const probe = judge(
    FORWARD,
    'Cilium',
    reply(500, 'private', { 'set-cookie': 'session=private' }),
  );
  expect(JSON.stringify(probe)).not.toContain('private');
});
