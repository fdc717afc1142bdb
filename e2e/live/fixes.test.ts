import fs from 'node:fs';
import path from 'node:path';
import { loadAll } from 'js-yaml';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { withValue } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import { yamlOf } from '@/lib/testing/scenario';
import { type Cluster, startCluster } from '../harness/cluster';
import { routescope } from '../harness/command';
import { runToEnd, tempFolder } from '../harness/processes';
import { hasTools, toolPath } from '../harness/tools';
import { CREDENTIAL, NAMESPACES, ROUNDS } from './mendable';

const idOf = ({ kind, metadata }) =>
  [kind, metadata.namespace, metadata.name].filter(Boolean).join('/');

async function findingsIn(source: string[], cwd?: string) {
  const { stdout, stderr } = await routescope(['check', '--all-fixes', '-o', 'json', ...source], {
    cwd,
  });
  expect(stderr).toBe('');
  expect(stdout).not.toContain(CREDENTIAL);
  return JSON.parse(stdout).findings;
}

const findingFor = (findings, { code, object }) =>
  findings.find((finding) => finding.code === code && finding.object === object);

/** As a user's shell would, whose own kubeconfig leads nowhere. */
function shell(script: string, cwd?: string) {
  const tools = path.dirname(toolPath('kubernetes', 'kubectl'));
  const env = { PATH: `${tools}:${process.env.PATH}`, HOME: home, KUBECONFIG: `${home}/none` };
  return runToEnd('sh', [], { stdin: script, env, cwd });
}
const home = tempFolder();

async function mendAll(faults, source: string[], cwd?: string) {
  const findings = await findingsIn(source, cwd);
  const causeOf = async (url) =>
    JSON.parse((await routescope(['trace', url, '-o', 'json', ...source], { cwd })).stdout)
      .causes[0];
  const fixes = await Promise.all(
    faults.map(
      async (fault) => (fault.url ? await causeOf(fault.url) : findingFor(findings, fault))?.fix,
    ),
  );
  for (const [n, fix] of fixes.entries()) {
    expect(fix?.command, `${faults[n].code} ${faults[n].object}`).toBeTypeOf('string');
    const { code, stderr } = await shell(fix.command, cwd);
    expect(code, fix.command + stderr).toBe(0);
  }
  const left = await findingsIn(source, cwd);
  expect(faults.filter((fault) => findingFor(left, fault))).toEqual([]);
  return fixes;
}

/** Objects by id, with the changes that mend these faults and no others. */
function mended(objects, faults) {
  const result = { ...objects };
  for (const { changes } of faults) {
    for (const [id, field, value] of changes) {
      if (field) result[id] = withValue(result[id], parseField(field), value);
      else result[id] = value && expect.objectContaining(value);
    }
  }
  return result;
}

describe.skipIf(!hasTools('kubernetes') || !hasTools('helm'))('a fix for a cluster', () => {
  let cluster: Cluster;
  let source: string[];
  let releases = 0;
  beforeAll(async () => {
    cluster = await startCluster({ traefik: 'v2' });
    source = ['--kubeconfig', cluster.kubeconfig];
    const metadata = NAMESPACES.map((name) => ({ metadata: { name } }));
    await cluster.apply(
      yamlOf(metadata.map((one) => ({ apiVersion: 'v1', kind: 'Namespace', ...one }))),
    );
  });
  afterAll(() => cluster?.stop());

  const makers = {
    'kubectl apply': (objects) => cluster.kubectl(['apply', '-f', '-'], yamlOf(objects)),
    async 'create and patch'(objects) {
      const bare = objects.map((one) => withValue(one, ['metadata', 'annotations'], undefined));
      await cluster.kubectl(['create', '-f', '-'], yamlOf(bare));
      for (const one of objects.filter(
        ({ metadata }) => Object.keys(metadata.annotations ?? {})[0],
      )) {
        const patch = JSON.stringify({ metadata: { annotations: one.metadata.annotations } });
        await cluster.kubectl(['patch', '-f', '-', '--type=merge', '-p', patch], yamlOf(one));
      }
    },
    async Helm(objects) {
      const chart = tempFolder({
        'Chart.yaml': 'apiVersion: v2\nname: site\nversion: 1.0.0\n',
        'templates/all.yaml': yamlOf(objects),
      });
      const args = ['install', `site-${++releases}`, chart, ...source];
      const { code, stderr } = await runToEnd(toolPath('helm', 'helm'), args, {
        env: { HOME: home },
      });
      expect(code, stderr).toBe(0);
    },
  };

  const KINDS = [
    'gatewayclasses,gateways,httproutes,referencegrants,ingressclasses,ingresses',
    'ingressroutes.traefik.io,middlewares.traefik.io,ingressroutes.traefik.containo.us',
    'deployments,configmaps,services,secrets,endpointslices',
  ].join();

  /** All that the API server holds of them, but for its own books. */
  async function stored() {
    const { items } = JSON.parse(await cluster.kubectl(['get', KINDS, '-A', '-o', 'json']));
    const own = items.filter(
      ({ metadata: { namespace } }) => !namespace || NAMESPACES.includes(namespace),
    );
    return Object.fromEntries(
      own.map(({ metadata: { resourceVersion, generation, ...metadata }, ...rest }) => [
        idOf({ kind: rest.kind, metadata }),
        { ...rest, metadata },
      ]),
    );
  }

  async function clear() {
    const all = yamlOf(Object.values(await stored()));
    await cluster.kubectl(['delete', '--wait=false', '--force', '-f', '-'], all);
  }

  describe.each(Object.entries(ROUNDS))('%s', (_, { objects, faults }) => {
    test.for(Object.keys(makers))(
      'mends what %s made, and nothing else',
      async (maker, context) => {
        context.onTestFinished(clear);
        await makers[maker](objects);
        const before = await stored();
        const fixes = await mendAll(faults, source);
        expect(await stored()).toEqual(mended(before, faults));

        for (const { patches, cautions = [] } of fixes) {
          const touchesRelease = maker === 'Helm' && patches.some(({ type }) => type !== 'create');
          expect(/Helm manages it \(release site-\d+\)/.test(cautions.join())).toBe(touchesRelease);
        }
      },
    );
  });

  test('changes nothing once its object has moved on, and its overlay is refused', async (context) => {
    context.onTestFinished(clear);
    const { objects, faults } = ROUNDS["routes, and Traefik's arguments"];
    await makers['kubectl apply'](objects);
    const findings = await findingsIn(source);
    const fixOf = (code) =>
      findingFor(
        findings,
        faults.find((one) => one.code === code),
      ).fix;
    const swap = JSON.stringify([{ op: 'move', from: '/spec/rules/1', path: '/spec/rules/0' }]);
    await cluster.kubectl(['patch', '-n', 'shop', 'httproute/cart', '--type=json', '-p', swap]);
    const widen = JSON.stringify([{ op: 'remove', path: '/spec/to/0/name' }]);
    await cluster.kubectl([
      'patch',
      '-n',
      'wiki',
      'referencegrant/unused',
      '--type=json',
      '-p',
      widen,
    ]);
    const before = await stored();

    expect((await shell(fixOf('service-port-not-found').command)).code).toBe(1);
    expect((await shell(fixOf('grant-unused').command)).code).toBe(1);
    const partial = fixOf('external-name-not-allowed');
    expect(partial).toMatchObject({ whole: false, replacesFiles: false });
    await expect(cluster.kubectl(['apply', '-f', '-'], partial.manifests)).rejects.toThrow(
      'unknown field "routescope.dev/partial"',
    );
    expect(await stored()).toEqual(before);
  });

  test('is printed by the command so that it can be pasted', async (context) => {
    context.onTestFinished(clear);
    await makers['kubectl apply'](ROUNDS["routes, and Traefik's arguments"].objects);
    const trace = () => routescope(['trace', 'http://stock.example.com/', ...source]);
    const [printed] = /^kubectl [^]*?^EOF$/m.exec((await trace()).stdout);
    expect((await shell(printed)).code).toBe(0);
    expect((await trace()).code).toBe(0);
  });
});

describe.skipIf(!hasTools('kubernetes'))('a fix for files', () => {
  // There a password stands above the change, so that fix is made by hand.
  const rounds = Object.entries(ROUNDS).filter(([name]) => name !== "Traefik's environment");
  test.each(rounds)('%s: only the lines concerned change', async (_, round) => {
    const file = "my app's/all objects.yaml";
    const text = round.objects.map((one) => `# ${idOf(one)}\n${yamlOf(one)}`).join('---\n');
    const folder = tempFolder({ [file]: text });
    const { faults } = round;
    const read = () =>
      Object.fromEntries(
        loadAll(fs.readFileSync(path.join(folder, file), 'utf8'))
          .filter(Boolean)
          .map((one) => [idOf(one), one]),
      );
    const before = read();
    await mendAll(faults, ['-f', file], folder);
    expect(read()).toEqual(mended(before, faults));
    expect(fs.readFileSync(path.join(folder, file), 'utf8')).toContain(
      '# Service/traefik/traefik\n',
    );
  });
});
