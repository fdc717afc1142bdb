import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { findingIn, foundIn, router, traefikProxy } from '@/lib/testing/findings';
import { modelOf, service } from '@/lib/testing/scenario';

const HOST = 'Host(`shop.example.com`)';

function on(entryPoints, options = {}, proxy = traefikProxy('--entryPoints.admin.address=:9100')) {
  const route = router('shop/a', HOST, options);
  return modelOf(proxy, service('shop/app'), { ...route, spec: { ...route.spec, entryPoints } });
}

test.each([
  ['websecure', {}, 'https://shop.example.com/'],
  ['web', { tls: {} }, 'http://shop.example.com/'],
])('a route only on %s with %j is missed by its clients', (entryPoint, options, url) => {
  const model = on([entryPoint], options);
  const { request } = findingIn(model, 'tls-on-wrong-port');
  expect([request.url, trace(model, request).status]).toEqual([url, 404]);
  expect(foundIn(on(['web', 'websecure'], options))).toEqual([]);
});

test('a load balancer may end TLS in front of port 443', () => {
  const [deployment, front] = traefikProxy();
  front.metadata.annotations = { 'load-balancer.hetzner.cloud/http-certificates': 'shop' };
  expect(foundIn(on(['websecure'], {}, [deployment, front]))).toEqual([]);
});

test('an entry point needs a port of the Service', () => {
  expect(foundIn(on(['admin']))).toEqual(['listener-not-exposed IngressRoute/shop/a']);
  expect(foundIn(on(['admin', 'web']))).toEqual([]);
});

test.each([
  [`${HOST} && Host(\`www.example.com\`)`, true],
  [`${HOST} && PathPrefix(\`/a\`) && PathPrefix(\`/b\`)`, true],
  [`${HOST} && Path(\`/a?b=1\`)`, true],
  ['Host(`shop.example.com:8080`)', true],
  [`${HOST} && PathPrefix(\`/a\`) && Path(\`/a/b\`)`, false],
])('%s matches nothing: %s', (match, isEmpty) => {
  const model = modelOf(traefikProxy(), service('shop/app'), router('shop/a', match));
  expect(foundIn(model)).toEqual(isEmpty ? ['rule-matches-nothing IngressRoute/shop/a'] : []);
});
