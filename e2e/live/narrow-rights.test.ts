import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { COLUMNS } from '@/lib/features/exposure/columns';
import { ingress, NGINX, nginxController } from '@/lib/testing/ingress';
import {
  edge,
  FROM_ALL,
  httpRoute,
  object,
  prefixRule,
  service,
  yamlOf,
} from '@/lib/testing/scenario';
import { ingressRoute, traefik } from '@/lib/testing/traefik';
import { type Cluster, startCluster } from '../harness/cluster';
import { routescope } from '../harness/command';
import { grantYaml } from '../harness/grant';
import { hasTools } from '../harness/tools';

const https = {
  name: 'web',
  port: 443,
  protocol: 'HTTPS',
  tls: { certificateRefs: [{ name: 'tls' }] },
  ...FROM_ALL,
};
const declared = { annotations: { 'routescope.dev/scope': 'public' } };

function objects() {
  const [workload, ...others] = nginxController([], { 'global-auth-url': 'http://sso.shop/check' });
  const selector = { matchLabels: workload.spec.template.metadata.labels };
  const [proxy, front] = traefik();
  return yamlOf(
    ['infra', 'ingress', 'edge', 'shop'].map((name) => object('v1', 'Namespace', name)),
    edge([https]),
    [NGINX, { ...workload, spec: { selector, ...workload.spec } }, ...others],
    [{ ...proxy, metadata: { ...proxy.metadata, ...declared } }, front],
    service('shop/cart'),
    httpRoute('shop/cart', [prefixRule('/', 'cart')], {
      hostnames: ['a.example.com'],
      parentRefs: [{ name: 'edge', namespace: 'infra', sectionName: 'web' }],
    }),
    ingress('shop/cart', { 'b.example.com/': 'cart' }),
    ingressRoute({ match: 'Host(`c.example.com`)' }, { entryPoints: ['websecure'] }),
  );
}

describe.skipIf(!hasTools('kubernetes'))('a list of routes whose proxies are elsewhere', () => {
  let cluster: Cluster;
  beforeAll(async () => {
    cluster = await startCluster();
    await cluster.apply(objects());
  });
  afterAll(() => cluster.stop());

  async function listed(...args: string[]) {
    const { stdout } = await routescope(['list', '-o', 'json', '--kubeconfig', ...args]);
    const { ports, tls, scope, authentication } = COLUMNS;
    return JSON.parse(stdout).rows.map((row) =>
      [ports, tls, scope, authentication].map((cell) => cell(row)).join(' | '),
    );
  }

  test('is exact for who sees them, and unknown with one namespace in sight', async () => {
    expect(await listed(cluster.kubeconfig)).toEqual([
      'HTTPS 443 | terminate | unknown | none',
      expect.stringMatching(/^HTTPS 443.* \| required$/),
      expect.stringMatching(/^HTTPS 443.* \| terminate \| public \| none$/),
    ]);

    const unknown = Array(3).fill('unknown | unknown | unknown | unknown');
    expect(await listed(cluster.kubeconfig, '-n', 'shop')).toEqual(unknown);
    const token = await cluster.serviceAccount('shop', 'viewer');
    await cluster.apply(grantYaml('shop', { namespace: 'shop' }));
    const tenant = cluster.writeKubeconfig({ user: { token }, namespace: 'shop' });
    expect(await listed(tenant)).toEqual(unknown);
  });
});
