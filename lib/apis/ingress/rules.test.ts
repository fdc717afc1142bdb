import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { faultsOf } from '@/lib/testing/faults';
import { ingress, ingressClass } from '@/lib/testing/ingress';
import { answerTo, modelOf, service } from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';

function servedBy(controller, paths, more = {}, classMetadata = undefined) {
  const services = ['a', 'b'].map((name) => service(`shop/${name}`));
  const route = ingress('shop/web', paths, { ingressClassName: 'main', ...more });
  return modelOf(
    ingressClass('main', controller, classMetadata),
    route,
    services,
    tlsSecret('shop/tls'),
  );
}

const OTHER = 'example.com/controller';

test('by the specification: the longest path, exact before prefix, then the default backend', () => {
  const defaultBackend = { service: { name: 'b', port: { name: 'http' } } };
  const model = servedBy(
    OTHER,
    { '*.shop.test/api/': 'a', '*.shop.test/api Exact': 'b' },
    { defaultBackend },
  );
  const urls = [
    'x.shop.test/api',
    'x.shop.test/api/v1',
    'x.shop.test/apix',
    'x.y.shop.test/api/v1',
  ];
  expect(urls.map((url) => answerTo(model, url).slice(5, 6))).toEqual(['b', 'a', 'b', 'b']);
  expect(trace(model, { url: urls[0] }).assumptions).toContainEqual(
    expect.stringContaining('not modelled'),
  );
});

test.each([
  ['cilium.io/ingress-controller', '/api', '404'],
  ['cilium.io/ingress-controller', '/api/.*', 'shop/a:80 /api/x'],
  ['istio.io/ingress-controller', '/api', '404'],
  ['istio.io/ingress-controller', '/api/*', 'shop/a:80 /api/x'],
  ['projectcontour.io/ingress-controller', '/ap', 'shop/a:80 /api/x'],
])(
  '%s reads the ImplementationSpecific path %s so that /api/x gives %s',
  (controller, path, answer) => {
    expect(
      answerTo(
        servedBy(controller, { [`shop.test${path} ImplementationSpecific`]: 'a' }),
        'shop.test/api/x',
      ),
    ).toBe(answer);
  },
);

test('Cilium sends a host with TLS to HTTPS', () => {
  const model = servedBy(
    'cilium.io/ingress-controller',
    { 'shop.example.com/': 'a' },
    { tls: [{ hosts: ['shop.example.com'], secretName: 'tls' }] },
  );
  expect(answerTo(model, 'http://shop.example.com/a')).toBe('301 https://shop.example.com/a');
  expect(answerTo(model, 'https://shop.example.com/a')).toBe('shop/a:80 /a');
});

test('an Ingress without a class gets the default one, and a misspelt class gets none', () => {
  const isDefault = { annotations: { 'ingressclass.kubernetes.io/is-default-class': 'true' } };
  const named = (ingressClassName) =>
    servedBy(OTHER, { 'shop.test/': 'a' }, { ingressClassName }, isDefault);
  expect(answerTo(named(undefined), 'shop.test')).toBe('shop/a:80 /');
  expect(answerTo(named('mian'), 'shop.test')).toBe('404');
  expect(faultsOf(named('mian'))).toEqual(['class-not-found Ingress/shop/web']);
});
