import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { blindSpot } from '@/lib/objects/snapshot/coverage';
import { type Cluster, startCluster } from '../harness/cluster';
import { appYaml, routeYaml } from '../harness/manifests';
import { freePort, tempFolder } from '../harness/processes';
import { startRelay } from '../harness/relay';
import { hasTools } from '../harness/tools';
import { expectAsFreshStart, follow, grantYaml } from './following';

describe.skipIf(!hasTools('kubernetes'))('reading a cluster', () => {
  let cluster: Cluster;
  beforeAll(async () => void (cluster = await startCluster()));
  afterAll(() => cluster.stop());

  /** A namespace with an app, and a service account in it that has no rights yet. */
  async function tenant() {
    const namespace = await cluster.namespace();
    await cluster.apply(appYaml(namespace, 'web'));
    const token = await cluster.serviceAccount(namespace, 'viewer');
    return { namespace, kubeconfig: cluster.writeKubeconfig({ user: { token }, namespace }) };
  }

  test('lists in pages, asks for no Pod and for no Secret value, and keeps no password', async () => {
    const namespace = await cluster.namespace();
    const secret = {
      apiVersion: 'v1',
      kind: 'Secret',
      metadata: { name: 'db' },
      stringData: { password: 'hunter2' },
    };
    await cluster.kubectl(['apply', '-n', namespace, '-f', '-'], JSON.stringify(secret));
    await cluster.kubectl(['create', 'deployment', 'app', '-n', namespace, '--image=app:1']);
    await cluster.kubectl(['set', 'env', 'deployment/app', '-n', namespace, 'PASSWORD=hunter2']);
    const routes = Array.from({ length: 501 }, (_, i) => routeYaml(namespace, `r${i}`));
    await cluster.kubectl(['create', '--validate=false', '-f', '-'], routes.join(''));
    const relay = await startRelay(cluster);
    onTestFinished(relay.stop);

    const { store, get } = await follow(relay.kubeconfig, {
      namespaces: [namespace],
      watch: false,
    });
    const asked = (plural) => relay.seen.filter(({ url }) => url.pathname.endsWith(`/${plural}`));
    expect(store.model().snapshot.ofKind('HTTPRoute')).toHaveLength(501);
    expect(asked('httproutes')).toHaveLength(2);
    expect(asked('pods')).toEqual([]);
    expect(asked('secrets').map(({ accept }) => accept)).toEqual([
      expect.stringContaining('Metadata'),
    ]);
    expect(get(`Secret/${namespace}/db`).body.contents).toBeUndefined();
    expect(JSON.stringify([...store.model().snapshot.all()])).not.toContain('hunter2');

    const opened = await follow(cluster.kubeconfig, { namespaces: [namespace], readSecrets: true });
    expect(opened.get(`Secret/${namespace}/db`).body.contents.keys).toEqual(['password']);
    expect(JSON.stringify(opened.get(`Secret/${namespace}/db`))).not.toMatch(/hunter2|aHVudGVyMg/);
  });

  test("a user who may read one namespace sees the context's own, and more once that is granted", async () => {
    const { namespace, kubeconfig } = await tenant();
    await cluster.apply(grantYaml(namespace, { namespace }));
    const { store, get } = await follow(kubeconfig, { timing: { checkMs: 1000 } });
    expect(store.status.coverage.namespaces).toEqual([namespace]);
    expect(blindSpot(store.status.coverage, 'GatewayClass', '')).toContain('may not list');
    expect(blindSpot(store.status.coverage, 'Service', namespace)).toBeUndefined();
    await cluster.apply(routeYaml(namespace, 'later'));
    await expect.poll(() => get(`HTTPRoute/${namespace}/later`)).toBeDefined();

    await cluster.apply(grantYaml(namespace));
    await expectAsFreshStart(store, cluster.kubeconfig);
  });

  test('-n reads the two namespaces that are allowed, and names the third as unknown', async () => {
    const [own, shared, closed] = [await tenant(), await tenant(), await tenant()];
    for (const { namespace } of [own, shared])
      await cluster.apply(grantYaml(own.namespace, { namespace }));
    const namespaces = [own.namespace, shared.namespace, closed.namespace];
    const { store } = await follow(own.kubeconfig, { namespaces });
    const routes = store.model().snapshot.ofKind('HTTPRoute');
    expect(routes.map((route) => route.namespace).sort()).toEqual(namespaces.slice(0, 2).sort());
    const unknown = namespaces.filter((one) => blindSpot(store.status.coverage, 'HTTPRoute', one));
    expect(unknown).toEqual([closed.namespace]);
  });

  test('a forbidden kind is unknown, and a user who may list but not watch still sees changes', async () => {
    const { namespace, kubeconfig } = await tenant();
    const rule = { apiGroups: ['gateway.networking.k8s.io'], verbs: ['list'] };
    await cluster.apply(grantYaml(namespace, { rule }));
    const { store, get } = await follow(kubeconfig, { timing: { checkMs: 1000 } });
    expect(store.status.coverage.namespaces).toBeUndefined();
    expect(blindSpot(store.status.coverage, 'Secret', namespace)).toBe(
      'your credentials may not list secrets',
    );
    await cluster.apply(routeYaml(namespace, 'later'));
    await expect.poll(() => get(`HTTPRoute/${namespace}/later`)).toBeDefined();
  });

  test("a kind that may be listed only in the context's namespace is known there", async () => {
    const { namespace, kubeconfig } = await tenant();
    await cluster.apply(grantYaml(namespace, { namespace }));
    const rule = { resources: ['gateways'] };
    await cluster.apply(grantYaml(namespace, { name: `${namespace}-gateways`, rule }));
    const { coverage } = (await follow(kubeconfig)).store.status;
    expect(blindSpot(coverage, 'Gateway', 'elsewhere')).toBeUndefined();
    expect(blindSpot(coverage, 'Service', namespace)).toBeUndefined();
    expect(blindSpot(coverage, 'Service', 'elsewhere')).toContain(`outside namespace ${namespace}`);
  });

  test('a user with no rights is told so', async () => {
    const { store } = await follow((await tenant()).kubeconfig);
    expect(store.status).toMatchObject({
      phase: 'failed',
      problem: { advice: expect.stringContaining('-n') },
    });
  });

  test('a credential plugin runs once, and again when its token is refused', async () => {
    const folder = tempFolder({
      'plugin.cjs': `const fs = require('fs');
        const { apiVersion, spec } = JSON.parse(process.env.KUBERNETES_EXEC_INFO);
        const token = fs.existsSync(__dirname + '/runs') ? process.env.TOKEN : 'revoked';
        fs.appendFileSync(__dirname + '/runs', spec.cluster.server + ' ');
        console.log(JSON.stringify({ apiVersion, kind: 'ExecCredential', status: { token } }));`,
    });
    const exec = {
      apiVersion: 'client.authentication.k8s.io/v1',
      command: process.execPath,
      args: [path.join(folder, 'plugin.cjs')],
      env: [{ name: 'TOKEN', value: cluster.token }],
      provideClusterInfo: true,
    };
    const { phase } = await follow(cluster.writeKubeconfig({ user: { exec } }));
    expect(phase()).toBe('live');
    expect(fs.readFileSync(path.join(folder, 'runs'), 'utf8')).toBe(`${cluster.server} `.repeat(2));
  });

  test.each([
    [
      { user: { exec: { command: 'no-such-plugin', installHint: 'Ask ops.' } } },
      /not installed\. Ask ops/,
    ],
    [{ user: { tokenFile: 'gone' } }, /gone, which can't be read/],
    [{ user: { token: 'wrong' } }, /does not accept your credentials/],
    [{ cluster: { 'certificate-authority': null } }, /over TLS/],
  ])('%j fails with its cause', async (options, cause) => {
    const { phase, problem } = (await follow(cluster.writeKubeconfig(options))).store.status;
    expect(phase).toBe('failed');
    expect(`${problem.message} ${problem.advice}`).toMatch(cause);
  });

  test('goes through proxy-url', async () => {
    const tunnels = new Set();
    const proxy = http.createServer().on('connect', (request, socket) => {
      tunnels.add(request.url);
      const onward = net.connect(cluster.port, '127.0.0.1').on('error', () => socket.destroy());
      socket.on('error', () => onward.destroy()).write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(onward).pipe(socket);
    });
    const port = await freePort();
    proxy.listen(port, '127.0.0.1');
    onTestFinished(() => void proxy.close());
    const { phase } = await follow(
      cluster.writeKubeconfig({ cluster: { 'proxy-url': `http://127.0.0.1:${port}` } }),
    );
    expect(phase()).toBe('live');
    expect([...tunnels]).toEqual([`127.0.0.1:${cluster.port}`]);
  });

  test('takes up a kubeconfig that was mended while it ran', async () => {
    const kubeconfig = cluster.writeKubeconfig({
      cluster: { server: `https://127.0.0.1:${await freePort()}` },
    });
    const { phase } = await follow(kubeconfig);
    expect(phase()).toBe('failed');
    fs.copyFileSync(cluster.kubeconfig, kubeconfig);
    await expect.poll(phase).toBe('live');
  });
});
