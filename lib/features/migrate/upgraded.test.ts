import { expect, test } from 'vitest';
import { evaluate } from '@/lib/evaluate';
import { NGINX } from '@/lib/testing/ingress';
import { migrated, traefikWith } from '@/lib/testing/migration';
import { answerTo, changesOf, modelOf, object, service, yamlOf } from '@/lib/testing/scenario';
import { testsOf } from './tests';

const draft = (kind, qualified, spec, metadata = undefined) =>
  object('networking.x-k8s.io/v1alpha1', kind, qualified, { metadata, spec });

const scenarios = {
  'the first draft of the Gateway API': [
    draft('GatewayClass', 'main', { controller: 'example.com/controller' }),
    draft('Gateway', 'shop/edge', {
      gatewayClassName: 'main',
      listeners: [
        {
          protocol: 'HTTP',
          port: 80,
          routes: { kind: 'HTTPRoute', selector: { matchLabels: { app: 'web' } } },
        },
      ],
    }),
    draft(
      'HTTPRoute',
      'shop/web',
      {
        hostnames: ['shop.example.com'],
        rules: [
          {
            matches: [{ path: { type: 'Prefix', value: '/a' } }],
            forwardTo: [{ serviceName: 'web', port: 80 }],
          },
        ],
      },
      { labels: { app: 'web' } },
    ),
  ],
  'extensions/v1beta1': [
    NGINX,
    object('extensions/v1beta1', 'Ingress', 'shop/web', {
      metadata: { annotations: { 'kubernetes.io/ingress.class': 'nginx' } },
      spec: {
        rules: [
          {
            host: 'shop.example.com',
            http: { paths: [{ path: '/a', backend: { serviceName: 'web', servicePort: 'http' } }] },
          },
        ],
      },
    }),
  ],
  'traefik.containo.us': [
    ...traefikWith(),
    object('traefik.containo.us/v1alpha1', 'Middleware', 'shop/zip', { spec: { compress: {} } }),
    object('traefik.containo.us/v1alpha1', 'IngressRoute', 'shop/web', {
      spec: {
        entryPoints: ['web'],
        routes: [
          {
            kind: 'Rule',
            match: 'Host(`shop.example.com`, `www.example.com`) && Path(`/a/{id:[0-9]+}`)',
            middlewares: [{ name: 'zip' }],
            services: [{ name: 'web', port: 80 }],
          },
        ],
      },
    }),
  ],
};

const URL = 'http://shop.example.com/a/1';

test.each(Object.entries(scenarios))('%s is migrated', (_, parts) => {
  const result = migrated([service('shop/web'), parts]);
  expect(result.old(URL)).not.toContain('shop/web');
  expect(result.now(URL)).toBe('shop/web:80 /a/1');
  expect(result.text).not.toMatch(/^apiVersion: .*(x-k8s|containo|extensions)/m);
});

test.each(Object.entries(scenarios))('the finding on %s carries the upgrade', async (_, parts) => {
  const { findings } = await evaluate({ manifests: yamlOf(service('shop/web'), parts) });
  const { fix } = findings.find(
    ({ object, fix }) => fix && /(Route|Ingress)\/shop\/web/.test(object),
  );
  expect(fix.title).toMatch(/^Upgrade to/);
  expect(answerTo(modelOf(service('shop/web'), parts).overlay(changesOf(fix.manifests)), URL)).toBe(
    'shop/web:80 /a/1',
  );
});

test.each(Object.entries(scenarios).slice(0, 2))('%s is compared as it was meant', (_, parts) => {
  const result = migrated([service('shop/web'), parts]);
  expect(result.changes.flatMap(({ kinds }) => kinds)).not.toContain('newly-exposed');
  expect(result.lost.map(({ code }) => code)).toContain('migration-spelling-upgraded');
  expect(testsOf(result)).toContain('service: shop/web');
});

test('what the running Traefik passes over is newly exposed', () => {
  const result = migrated([service('shop/web'), scenarios['traefik.containo.us']]);
  expect(result.changes.flatMap(({ kinds }) => kinds)).toContain('newly-exposed');
});
