import { expect, test } from 'vitest';
import { answerTo, modelOf, service } from '@/lib/testing/scenario';
import { ingressRoute, traefik } from '@/lib/testing/traefik';

/** Traefik 2's answer to a GET, with these rules in order of priority. */
function answerWith(...rules) {
  const routes = rules.map((match, n) =>
    ingressRoute({ match, priority: 100 - n }, {}, `shop/r${n}`),
  );
  const model = modelOf(traefik([], { tag: '2.11.2' }), service('shop/cart'), ...routes);
  return answerTo(model, 'http://shop.example.com/api/x');
}

test.each([
  ['405', 'Method(`POST`, `PUT`) && PathPrefix(`/api`)'],
  ['404', 'Method(`POST`) && PathPrefix(`/admin`)'],
  ['405', 'Method(`POST`) || Path(`/admin`)'],
  ['405', '!Method(`POST`) && Host(`other.test`)'],
  ['404', '!Method(`GET`)'],
  ['404', '!Method(`POST`) && PathPrefix(`/api`) && Host(`other.test`)'],
  ['404', 'Method(`POST`) || !Host(`shop.example.com`)'],
  ['405', '!(Method(`POST`) || Host(`other.test`)) && Path(`/admin`)'],
])('Traefik 2 answers %s for %s', (status, rule) => {
  expect(answerWith(rule)).toBe(status);
});

test.each([
  ['404', 'PathPrefix(`/api`) && Host(`other.test`)'],
  ['404', 'HostRegexp(`{sub}.example.com`) && Path(`/admin`)'],
  ['404', '(Host(`shop.example.com`) || Host(`other.test`)) && Path(`/admin`)'],
  ['405', 'Host(`shop.example.com`, `other.test`) && Path(`/admin`)'],
  ['405', 'Host(`other.test`) && PathPrefix(`/api`)'],
])('a wrong method ends as %s if Traefik 2 then tries %s', (status, rule) => {
  expect(answerWith('Method(`POST`)', rule)).toBe(status);
  expect(answerWith(rule, 'Method(`POST`)')).toBe('405');
});
