import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { loadAll } from 'js-yaml';
import { expect, onTestFinished, test } from 'vitest';
import { parseRequest } from '@/lib/routing/request/request';
import { ingress, ingressClass, NGINX } from '@/lib/testing/ingress';
import { object, service, yamlOf } from '@/lib/testing/scenario';
import { startCluster } from '../harness/cluster';
import { routescope } from '../harness/command';
import { tempFolder } from '../harness/processes';
import { hasTools } from '../harness/tools';
import { observed } from './traefik/answers';
import { apiClient, keyPairOf, startLoopbackRelay } from './traefik/api';
import { NAMESPACES, startBackends } from './traefik/backends';
import { startProxy } from './traefik/proxy';

const own = (kind, qualified, spec) => object('traefik.io/v1alpha1', kind, qualified, { spec });
const to = (name) => [{ name, port: 80 }];
const LOGIN = { Authorization: `Basic ${btoa('ada:lovelace')}` };

const oldObjects = ({ cert, key }) => [
  ingressClass('traefik', 'traefik.io/ingress-controller'),
  object('v1', 'Secret', 'shop/cert', {
    type: 'kubernetes.io/tls',
    stringData: { 'tls.crt': cert, 'tls.key': key },
  }),
  object('v1', 'Secret', 'shop/users', {
    stringData: { users: `ada:{SHA}${createHash('sha1').update('lovelace').digest('base64')}` },
  }),
  own('Middleware', 'shop/strip', { stripPrefix: { prefixes: ['/api'] } }),
  own('Middleware', 'shop/login', { basicAuth: { secret: 'users' } }),
  own('Middleware', 'shop/secure', { redirectScheme: { scheme: 'https', permanent: true } }),
  ingress(
    'blog/blog',
    { 'blog.example.com/': 'alpha', 'blog.example.com/feeds/atom Exact': 'bravo' },
    { ingressClassName: 'traefik' },
  ),
  own('IngressRoute', 'shop/plain', {
    entryPoints: ['web'],
    routes: [
      {
        match: 'Host(`shop.example.com`)',
        middlewares: [{ name: 'secure' }],
        services: to('alpha'),
      },
    ],
  }),
  own('IngressRoute', 'shop/shop', {
    entryPoints: ['websecure'],
    tls: { secretName: 'cert' },
    routes: [
      { match: 'Host(`shop.example.com`)', services: to('alpha') },
      {
        match: 'Host(`shop.example.com`) && PathPrefix(`/api`)',
        middlewares: [{ name: 'strip' }],
        services: to('bravo'),
      },
      {
        match: 'Host(`shop.example.com`) && PathPrefix(`/admin`)',
        priority: 900,
        middlewares: [{ name: 'login' }],
        services: to('alpha'),
      },
      {
        match: 'Host(`shop.example.com`) && Header(`X-Env`, `beta`)',
        priority: 500,
        services: to('charlie'),
      },
    ],
  }),
];

const REQUESTS = [
  ...['/', '/feeds/atom', '/feeds/atom/x'].map((one) => ({ url: `http://blog.example.com${one}` })),
  { url: 'http://other.example.com/' },
  ...['GET', 'POST'].map((method) => ({ url: 'http://shop.example.com/cart?x=1', method })),
  ...['/cart', '/api', '/api/items?x=1', '/apix', '/admin', '/adminx'].flatMap((one) =>
    [{}, { 'X-Env': 'beta' }, LOGIN].map((headers) => ({
      url: `https://shop.example.com${one}`,
      headers,
    })),
  ),
];

test.runIf(hasTools('kubernetes') && hasTools('traefik3'))(
  'a real Traefik gives the same answers after the migration',
  async () => {
    const cluster = await startCluster();
    onTestFinished(() => cluster.stop());
    const api = apiClient(cluster);
    const relay = await startLoopbackRelay(cluster);
    const backends = await startBackends(keyPairOf(cluster));
    onTestFinished(() => void [api.close(), relay.stop(), backends.stop()]);
    const withoutOptions = { chance: (odds) => odds === 1, pick: ([first]) => first };
    const proxy = await startProxy('v3', withoutOptions, relay.kubeconfig);
    onTestFinished(() => proxy.running.stop());
    await api.create([...NAMESPACES, 'edge'].map((name) => object('v1', 'Namespace', name)));
    await api.create([...backends.objects, ...proxy.objects, ...oldObjects(keyPairOf(cluster))]);

    const answers = () =>
      Promise.all(
        REQUESTS.map(async (request) =>
          [...(await observed(proxy, parseRequest(request), 'migrate', false, 1)).keys()].join(),
        ),
      );
    const patience = { timeout: 120_000, interval: 500 };
    const whoAnswers = async () =>
      [...new Set((await answers()).map((line) => line.split(' ')[0]))].sort();
    await expect
      .poll(whoAnswers, patience)
      .toEqual([
        '301',
        '308',
        '401',
        '404',
        'blog/alpha',
        'blog/bravo',
        'shop/alpha',
        'shop/bravo',
        'shop/charlie',
      ]);
    const before = await answers();

    const tests = path.join(tempFolder(), 'tests.yaml');
    const source = ['--kubeconfig', cluster.kubeconfig];
    const { stdout } = await routescope(['migrate', ...source, '--tests', tests, '-o', 'json']);
    const { manifests, replaces, changes } = JSON.parse(stdout);
    expect(changes).toEqual([]);
    expect(replaces).toEqual([
      'Ingress/blog/blog',
      'IngressRoute/shop/plain',
      'IngressRoute/shop/shop',
    ]);

    for (const [kind, namespace, name] of replaces.map((id) => id.split('/')))
      await cluster.kubectl(['delete', kind, name, '-n', namespace]);
    await expect.poll(whoAnswers, patience).toEqual(['404']);
    await cluster.apply(withDefaults(manifests));
    await expect.poll(answers, patience).toEqual(before);
    expect(await routescope(['test', tests, ...source])).toMatchObject({ code: 0 });
  },
  600_000,
);

/** Without the real CRDs nothing fills in the defaults, on which Traefik relies. */
function withDefaults(manifests) {
  if (process.env.CRD_DIR) return manifests;
  const objects = loadAll(manifests);
  for (const { spec } of objects) {
    for (const ref of spec.parentRefs ?? [])
      Object.assign(ref, { group: 'gateway.networking.k8s.io', kind: 'Gateway' });
    for (const ref of spec.listeners?.flatMap(({ tls }) => tls?.certificateRefs ?? []) ?? [])
      Object.assign(ref, { group: '', kind: 'Secret' });
  }
  return yamlOf(objects);
}

test('the command prints manifests alone on standard output, and exits 1 for a loss', async () => {
  const folder = tempFolder({
    'in.yaml': yamlOf(
      NGINX,
      service('shop/web'),
      ingress('shop/web', { 'shop.example.com/': 'web' }, { nginx: { 'proxy-body-size': '8m' } }),
    ),
  });
  const { code, stdout, stderr } = await routescope(['migrate', '-f', folder]);
  expect(code).toBe(1);
  expect(stderr).toContain('proxy-body-size');
  fs.writeFileSync(path.join(folder, 'in.yaml'), yamlOf(service('shop/web'), stdout));
  expect(await routescope(['trace', 'http://shop.example.com/', '-f', folder])).toMatchObject({
    code: 0,
  });
  expect(await routescope(['migrate', '-f', folder, '--gateway', 'no/such'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('There is no Gateway no/such'),
  });
});
