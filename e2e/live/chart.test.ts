import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { KINDS } from '@/lib/engine';
import { NEVER_LISTED } from '@/server/sources/cluster/discovery';
import { renderChart } from '../harness/chart';
import { type Cluster, startCluster } from '../harness/cluster';
import { serve } from '../harness/command';
import { appYaml } from '../harness/manifests';
import { freePort, tempFolder } from '../harness/processes';
import { hasTools } from '../harness/tools';
import { routesOf } from './routes';

const EVERYTHING = {
  publicUrls: ['https://routes.example.com:8443'],
  tokenHeader: 'X-Forwarded-Access-Token',
  namespaces: ['shop'],
  allowApply: true,
  readSecrets: true,
  caConfigMap: '',
  httpRoute: { enabled: true, parentRefs: [{ name: 'edge' }] },
  viewerRole: { subjects: [{ kind: 'Group', name: 'platform' }] },
};

async function rendered(kind, values = {}) {
  return (await renderChart(values)).objects.find((object) => object.kind === kind);
}

/** What the Dockerfile's last stage holds, where nothing can be written. */
function imageFolder() {
  const folder = tempFolder();
  const copies = fs
    .readFileSync('deploy/Dockerfile', 'utf8')
    .matchAll(/--from=build \/build\/(\S+) (\S+)/g);
  for (const [, from, to] of copies) fs.cpSync(from, path.join(folder, to), { recursive: true });
  return folder;
}

function seal(folder: string) {
  execFileSync('chmod', ['-R', 'a=rX', folder]);
  onTestFinished(() => void execFileSync('chmod', ['-R', 'u+w', folder]));
}

describe.skipIf(!hasTools('helm') || !hasTools('kubernetes'))('the Helm chart', () => {
  let cluster: Cluster;
  beforeAll(async () => void (cluster = await startCluster()));
  afterAll(() => cluster.stop());

  test.each([
    ['the defaults', {}, 4],
    ['every option', EVERYTHING, 6],
  ])(
    'with %s passes a dry run under the restricted Pod Security Standard',
    async (_, values, count) => {
      const namespace = await cluster.namespace();
      await cluster.kubectl([
        'label',
        'namespace',
        namespace,
        'pod-security.kubernetes.io/warn=restricted',
      ]);
      const { text } = await renderChart(values, namespace);
      const dryRun = [
        'create',
        '--dry-run=server',
        '--validate=strict',
        '--warnings-as-errors',
        '-f',
        '-',
      ];
      expect((await cluster.kubectl(dryRun, text)).match(/server dry run/g)).toHaveLength(count);
    },
  );

  test('the pod has no token and a read-only file system, and the route has its host', async () => {
    const { spec } = (await rendered('Deployment')).spec.template;
    expect(spec.automountServiceAccountToken).toBe(false);
    expect(spec.volumes).toEqual([{ name: 'ca', configMap: { name: 'kube-root-ca.crt' } }]);
    expect(spec.containers[0].securityContext.readOnlyRootFilesystem).toBe(true);
    expect((await rendered('HTTPRoute', EVERYTHING)).spec.hostnames).toEqual([
      'routes.example.com',
    ]);
  });

  test('says which value is missing', async () => {
    await expect(renderChart({ image: {} })).rejects.toThrow('Set image.repository');
    await expect(renderChart({ httpRoute: { enabled: true } })).rejects.toThrow('needs publicUrls');
  });

  test("the viewers' role lists and watches exactly the kinds that are read, but for Secrets", async () => {
    const granted = (await rendered('ClusterRole')).rules.flatMap(
      ({ apiGroups, resources, verbs }) =>
        resources.map((plural) => `${verbs} ${plural}.${apiGroups}`),
    );
    const read = KINDS.all
      .filter(({ kind }) => kind !== 'Secret' && !NEVER_LISTED.has(kind))
      .map(({ plural, group }) => `${plural}.${group}`)
      .concat('customresourcedefinitions.apiextensions.k8s.io');
    expect(new Set(granted)).toEqual(new Set(read.map((name) => `list,watch ${name}`)));
  });

  test("the image's files serve a viewer with the chart's arguments, read-only and not as root", async () => {
    const namespace = await cluster.namespace();
    const token = await cluster.serviceAccount(namespace, 'viewer');
    const values = {
      apiServer: cluster.server,
      listen: '127.0.0.1',
      viewerRole: { subjects: [{ kind: 'ServiceAccount', name: 'viewer', namespace }] },
    };
    const { text, objects } = await renderChart(values, namespace);
    await cluster.apply(text + appYaml(namespace, 'web'));
    const account = `--as=system:serviceaccount:${namespace}:routescope`;
    await expect(cluster.kubectl(['get', 'services', account])).rejects.toThrow('Forbidden');

    const folder = imageFolder();
    fs.copyFileSync(cluster.caFile, path.join(folder, 'ca.crt'));
    seal(folder);
    const port = await freePort();
    const [container] = objects.find(({ kind }) => kind === 'Deployment').spec.template.spec
      .containers;
    const server = await serve({
      args: container.args.map((arg) =>
        arg.replace('/etc/routescope', folder).replace('=7420', `=${port}`),
      ),
      bin: path.join(folder, 'bin/routescope.js'),
      cwd: folder,
      env: { HOME: folder, TMPDIR: folder },
      uid: process.getuid() === 0 ? 1000 : undefined,
    });
    onTestFinished(() => server.stop());

    const ask = (route, init = {}) =>
      fetch(server.url + route, { ...init, headers: { authorization: `Bearer ${token}` } });
    for (const page of routesOf('page.tsx'))
      expect([page, (await ask(page)).status]).toEqual([page, 200]);
    const body = JSON.stringify({ requests: [{ url: `http://web.${namespace}.test/` }] });
    const { traces } = await (await ask('/api/evaluate', { method: 'POST', body })).json();
    expect(traces[0].outcome).toBe('forward');
    const { unreadable } = await (await ask('/api/source')).json();
    expect(unreadable.map(({ kind }) => kind)).toEqual(['Secret']);
    expect(server.output()).not.toMatch(/EACCES|EROFS|Error/);

    server.child.kill('SIGTERM');
    expect(await once(server.child, 'exit')).toEqual([0, null]);
  });
});
