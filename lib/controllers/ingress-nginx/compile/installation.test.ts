import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { faultsOf } from '@/lib/testing/faults';
import { ingress, NGINX, nginxController } from '@/lib/testing/ingress';
import { answerTo, modelOf, object, service } from '@/lib/testing/scenario';

const web = (more) => [ingress('shop/web', { 'shop.test/': 'web' }, more), service('shop/web')];
const running = (controller, ...objects) => modelOf(NGINX, controller, ...objects);

test('the class is the front door, at the address of the Service in front of the controller', () => {
  expect(running(nginxController()).doors()).toMatchObject([
    { id: 'IngressClass/nginx', addresses: [{ value: '203.0.113.7', scope: 'public' }] },
  ]);
});

test('an Ingress without a class needs the flag', () => {
  const classless = web({ ingressClassName: undefined });
  expect(faultsOf(running(nginxController(), classless))).toEqual([
    'class-not-set Ingress/shop/web',
  ]);
  expect(
    answerTo(running(nginxController(['--watch-ingress-without-class']), classless), 'shop.test'),
  ).toBe('shop/web:80 /');
});

test('an Ingress outside the watched namespace is not served', () => {
  const model = running(nginxController(['--watch-namespace', 'other']), web());
  expect(answerTo(model, 'shop.test')).toBe('404');
  expect(faultsOf(model)).toEqual(['not-watched Ingress/shop/web']);
});

test('X-Forwarded-Proto is believed only with use-forwarded-headers', () => {
  const answer = (config) =>
    answerTo(
      running(
        nginxController([], {
          'force-ssl-redirect': 'true',
          'http-redirect-code': '301',
          ...config,
        }),
        web(),
      ),
      'shop.test/a',
      {
        headers: { 'X-Forwarded-Proto': 'https' },
      },
    );
  expect(answer({})).toBe('301 https://shop.test/a');
  expect(answer({ 'use-forwarded-headers': 'true' })).toBe('shop/web:80 /a');
});

test('global authentication is a gate that an Ingress can opt out of', () => {
  const controller = nginxController([], { 'global-auth-url': 'http://auth.internal/check' });
  const gates = (nginx) =>
    trace(running(controller, web({ nginx })), { url: 'shop.test' }).steps.filter(
      ({ hop }) => hop === 'filter',
    );
  expect(gates({})).toMatchObject([{ title: 'global-auth-url', state: 'assumed' }]);
  expect(gates({ 'enable-global-auth': 'false' })).toEqual([]);
});

test('a snippet drops its Ingress since 1.12, unless the risk level allows it', () => {
  const snippet = web({ nginx: { 'configuration-snippet': 'more_set_headers "A: b";' } });
  const answer = (config, version) =>
    answerTo(running(nginxController([], config, { version }), snippet), 'shop.test');
  expect(answer({}, 'v1.12.0')).toBe('404');
  expect(answer({ 'annotations-risk-level': 'Critical' }, 'v1.12.0')).toBe('shop/web:80 /');
  expect(answer({}, 'v1.11.5')).toBe('shop/web:80 /');
});

test('TLS is passed through only with the flag', () => {
  const answer = (args) =>
    answerTo(
      running(nginxController(args), web({ nginx: { 'ssl-passthrough': 'true' } })),
      'tls://shop.test',
    );
  expect(answer(['--enable-ssl-passthrough'])).toBe('shop/web:80');
  expect(answer([])).toBe('shop/web:80 /');
});

test('a port of tcp-services is reached only if the Service in front has it', () => {
  const streams = object('v1', 'ConfigMap', 'ingress/tcp', {
    data: { 5432: 'shop/web:80', 6379: 'shop/web:http' },
  });
  const ports = [{ name: 'sql', port: 15432, targetPort: 5432 }];
  const model = running(
    nginxController(['--tcp-services-configmap=ingress/tcp'], {}, { ports }),
    streams,
    web(),
  );
  expect(answerTo(model, 'tcp://203.0.113.7:15432')).toBe('shop/web:80');
  expect(answerTo(model, 'tcp://203.0.113.7:6379')).toBe('unreachable');
});

test("one application's Ingress is read as ingress-nginx would, with no fault for what is not there", () => {
  const model = modelOf(
    ingress(
      'shop/web',
      { 'shop.test/api(/|$)(.*) ImplementationSpecific': 'web' },
      { nginx: { 'rewrite-target': '/$2' } },
    ),
  );
  expect(answerTo(model, 'shop.test/api/items')).toBe('shop/web:80 /items');
  expect(faultsOf(model)).toEqual([]);
});
