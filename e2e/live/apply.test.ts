import {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  expect,
  onTestFinished,
  test,
} from 'vitest';
import { startCluster, type Cluster } from '../harness/cluster';
import { serve, type Served } from '../harness/command';
import { appYaml, routeYaml, serviceYaml } from '../harness/manifests';
import { startRelay } from '../harness/relay';
import { hasTools } from '../harness/tools';
import { grantYaml } from './following';

const ALL = { overwrite: true, takeOver: true };

describe.skipIf(!hasTools('kubernetes'))('applying a draft', () => {
  let cluster: Cluster;
  let relay: Awaited<ReturnType<typeof startRelay>>;
  let server: Served;
  let ns: string;

  beforeAll(async () => {
    cluster = await startCluster();
    relay = await startRelay(cluster);
    server = await serve({ args: ['--kubeconfig', relay.kubeconfig, '--allow-apply'] });
  });
  afterAll(async () => {
    await server.stop();
    relay.stop();
    await cluster.stop();
  });
  beforeEach(async () => void (ns = await cluster.namespace()));
  afterEach(() => relay.interfere());

  const request = async (route, body = {}, on = server) =>
    (await on.api(`/api/apply/${route}`, body)).json();
  const confirm = (plan, consent = {}) => request('confirm', { plan: plan.id, ...consent });
  const apply = async (draft) => (await confirm(await request('plan', { draft }), ALL)).receipt;
  const revert = async ({ id }) =>
    (await confirm(await request('revert', { receipt: id }))).receipt;
  const states = ({ outcomes }) => outcomes.map(({ state }) => state);
  const isWrite = (url: URL) =>
    url.searchParams.has('fieldManager') && !url.searchParams.has('dryRun');

  async function live(what: string) {
    const flags = ['-o', 'json', '--show-managed-fields', '--ignore-not-found'];
    const text = await cluster.kubectl(['get', what, '-n', ns, ...flags]);
    return text ? JSON.parse(text) : undefined;
  }

  /** Creates objects as somebody else would, and waits until routescope has seen the first route. */
  async function given(yaml: string, id = `HTTPRoute/${ns}/web`, flags = ['--server-side']) {
    await cluster.kubectl(['apply', ...flags, '-f', '-'], yaml);
    const baselines = async () => (await request('standing', { draft: deletion(id) })).baselines;
    await expect.poll(async () => (await baselines())[id]).toBeTruthy();
    return baselines();
  }

  function deletion(id: string) {
    const [kind, namespace, name] = id.split('/');
    const apiVersion = `${kind === 'Ingress' ? '' : 'gateway.'}networking.k8s.io/v1`;
    return JSON.stringify({ apiVersion, kind, metadata: { name, namespace }, $patch: 'delete' });
  }

  const ingress = (metadata = {}, spec = {}) =>
    JSON.stringify({
      apiVersion: 'networking.k8s.io/v1',
      kind: 'Ingress',
      metadata: { name: 'web', namespace: ns, ...metadata },
      spec: { defaultBackend: { service: { name: 'web', port: { number: 80 } } }, ...spec },
    });

  test('a plan shows the diff and the impact, and only its confirmation writes', async () => {
    await given(appYaml(ns, 'web') + serviceYaml(ns, 'shop'));
    const plan = await request('plan', { draft: routeYaml(ns, 'shop') });
    expect(plan).toMatchObject({ context: 'test', steps: [{ action: 'create', foreign: [] }] });
    expect(plan.steps[0].diff).toContain(`+    - shop.${ns}.test`);
    expect(plan.impact.changes[0].kinds).toEqual(['newly-exposed']);
    expect(await live('httproute/shop')).toBeUndefined();

    const { receipt } = await confirm(plan);
    expect((await live('httproute/shop')).metadata.managedFields).toMatchObject([
      { manager: 'routescope' },
    ]);
    expect((await confirm(plan)).replanned.steps[0].action).toBe('none');
    expect((await confirm(receipt)).error.code).toBe('no-plan');
    expect((await request('plan', { draft: routeYaml(ns, 'shop') })).steps[0].action).toBe('none');
    await revert(receipt);
    expect(await live('httproute/shop')).toBeUndefined();
  });

  test('validation is strict, and one refusal stops every write', async () => {
    const { steps } = await request('validate', { draft: ingress({}, { rulez: [] }) });
    expect(steps[0].refusal).toContain('unknown field "spec.rulez"');
    expect((await request('plan', { draft: ingress({}, { rulez: [] }) })).error.message).toMatch(
      /^The draft is invalid/,
    );

    const plan = await request('plan', {
      draft: routeYaml(ns, 'web') + routeYaml('nowhere', 'web'),
    });
    expect(plan.steps[1].refusal).toContain('"nowhere" not found');
    expect((await confirm(plan, ALL)).error.code).toBe('not-confirmed');
    expect(await live('httproute/web')).toBeUndefined();
  });

  test.each([
    ['kubectl-client-side-apply', []],
    ['helm', ['--server-side', '--field-manager=helm']],
  ])(
    'a field of %s is removed only by taking it over, and Revert brings it back',
    async (manager, flags) => {
      const metadata = { labels: { team: 'a' }, finalizers: ['example.com/keep'] };
      await given(ingress(metadata, { ingressClassName: 'nginx' }), `Ingress/${ns}/web`, flags);
      const before = await live('ingress/web');
      const plan = await request('plan', { draft: ingress({ labels: { team: 'a' } }) });
      expect(plan.steps[0].foreign).toEqual([{ manager, fields: ['spec.ingressClassName'] }]);
      expect((await confirm(plan)).error.message).toContain('take over');
      expect(await live('ingress/web')).toEqual(before);

      const { receipt } = await confirm(plan, { takeOver: true });
      const after = await live('ingress/web');
      expect(after.spec).not.toHaveProperty('ingressClassName');
      expect(after.metadata).toMatchObject(metadata);
      await revert(receipt);
      expect((await live('ingress/web')).spec).toEqual(before.spec);
    },
  );

  test('a change since the object entered the draft is shown, and needs consent', async () => {
    const baselines = await given(routeYaml(ns, 'web'));
    await cluster.apply(routeYaml(ns, 'web', 'theirs.test'));
    const plan = await request('plan', { draft: routeYaml(ns, 'web', 'mine.test'), baselines });
    expect(plan.steps[0].changedMeanwhile).toContain('+    - theirs.test');
    expect((await confirm(plan, { takeOver: true })).error.message).toContain('overwrite');
    await confirm(plan, ALL);
    expect((await live('httproute/web')).spec.hostnames).toEqual(['mine.test']);
  });

  test('a change after the plan was shown gives a new plan, and a new status does not', async () => {
    await given(routeYaml(ns, 'web'));
    const plan = await request('plan', { draft: routeYaml(ns, 'web', 'mine.test') });
    await cluster.apply(routeYaml(ns, 'web', 'theirs.test'));
    const { replanned } = await confirm(plan, ALL);
    expect(replanned.steps[0].changedMeanwhile).toContain('+    - theirs.test');
    expect((await live('httproute/web')).spec.hostnames).toEqual(['theirs.test']);

    await report('True', 2);
    expect(states((await confirm(replanned, ALL)).receipt)).toEqual(['written']);
  });

  test('a change between the last dry run and the write is not overwritten', async () => {
    await given(routeYaml(ns, 'web'));
    const plan = await request('plan', { draft: routeYaml(ns, 'web', 'mine.test') });
    // The client waits and sends the same write again, by when the object has changed.
    relay.interfere((url, response) => {
      if (!isWrite(url)) return false;
      relay.interfere();
      void cluster
        .apply(routeYaml(ns, 'web', 'theirs.test'))
        .then(() => response.writeHead(429).end());
      return true;
    });
    const { receipt } = await confirm(plan, ALL);
    expect(receipt.outcomes).toMatchObject([
      { state: 'failed', message: expect.stringContaining('just now') },
    ]);
    expect((await live('httproute/web')).spec.hostnames).toEqual(['theirs.test']);
  });

  test.each([
    ['failed', (response) => response.writeHead(500).end()],
    ['unknown', (response) => response.destroy()],
  ])(
    'a write that ends as %s half-way is accounted for, and can be reverted',
    async (state, fail) => {
      let writes = 0;
      relay.interfere((url, response) => isWrite(url) && ++writes === 2 && Boolean(fail(response)));
      const receipt = await apply(['a', 'b', 'c'].map((name) => routeYaml(ns, name)).join(''));
      expect(states(receipt)).toEqual(['written', state, 'not-tried']);
      const names = async () =>
        (await live('httproutes'))?.items.map(({ metadata }) => metadata.name) ?? [];
      expect(await names()).toEqual(['a']);
      await revert(receipt);
      expect(await names()).toEqual([]);
    },
  );

  test('a write whose answer from the API server is lost is looked up, and the rest follows', async () => {
    let writes = 0;
    relay.interfere((url) => isWrite(url) && ++writes === 1 && 'lose-answer');
    const receipt = await apply(routeYaml(ns, 'a') + routeYaml(ns, 'b'));
    expect(states(receipt)).toEqual(['written', 'written']);
    expect(states(await revert(receipt))).toEqual(['written', 'written']);
    expect(await live('httproute/a')).toBeUndefined();
  });

  test("a plan's own receipt tells what a confirmation wrote, and reverts only that", async () => {
    await given(routeYaml(ns, 'web'));
    const draft = routeYaml(ns, 'a') + routeYaml(ns, 'web', 'mine.test') + routeYaml(ns, 'b');
    const plan = await request('plan', { draft });
    const seen = () => request('progress', { receipt: plan.receipt });
    expect(states(await seen())).toEqual(['failed', 'failed', 'failed']);

    let writes = 0;
    relay.interfere(
      (url, response) => isWrite(url) && ++writes === 3 && Boolean(response.writeHead(500).end()),
    );
    await confirm(plan, ALL);
    const receipt = await seen();
    expect(states(receipt)).toEqual(['written', 'written', 'failed']);
    const baseline = async () =>
      (await request('standing', { draft })).baselines[`HTTPRoute/${ns}/a`];
    await expect.poll(baseline).toBe(receipt.outcomes[0].baseline);

    relay.interfere((url, response) => url.pathname.includes(ns) && Boolean(response.destroy()));
    expect(states(await seen())).toEqual(['unknown', 'unknown', 'unknown']);
    relay.interfere();
    expect(states(await revert({ id: plan.receipt }))).toEqual(['written', 'written']);
    expect(await live('httproute/a')).toBeUndefined();
    expect((await live('httproute/web')).spec.hostnames).toEqual([`web.${ns}.test`]);
  });

  test('$patch: delete deletes, and Revert creates the object again', async () => {
    await given(appYaml(ns, 'web'));
    const { spec } = await live('httproute/web');
    const plan = await request('plan', { draft: deletion(`HTTPRoute/${ns}/web`) });
    expect(plan.impact.changes[0].kinds).toEqual(['no-longer-served']);
    expect(await live('httproute/web')).toBeDefined();
    const { receipt } = await confirm(plan);
    expect(await live('httproute/web')).toBeUndefined();
    await revert(receipt);
    expect((await live('httproute/web')).spec).toEqual(spec);
  });

  test('an object that waits for its finalizers is not taken for restored', async () => {
    const id = `Ingress/${ns}/web`;
    await given(ingress({ finalizers: ['example.com/keep'] }), id);
    const receipt = await apply(deletion(id));
    const { steps } = await request('revert', { receipt: receipt.id });
    expect(steps[0].refusal).toContain('being deleted');

    await cluster.kubectl([
      'patch',
      'ingress/web',
      '-n',
      ns,
      '-p',
      '{"metadata":{"finalizers":null}}',
    ]);
    expect(states(await revert(receipt))).toEqual(['written']);
    expect((await live('ingress/web')).metadata).not.toHaveProperty('deletionTimestamp');
  });

  test('Revert shows what others changed since, like any other write', async () => {
    const receipt = await apply(routeYaml(ns, 'web'));
    await cluster.kubectl(['label', 'httproute/web', '-n', ns, 'team=b']);
    const plan = await request('revert', { receipt: receipt.id });
    expect(plan.steps[0].changedMeanwhile).toContain('team: b');
    expect((await confirm(plan)).error.code).toBe('not-confirmed');
  });

  test.each([
    ['Helm manages it (release shop)', { annotations: { 'meta.helm.sh/release-name': 'shop' } }],
    [
      'Argo CD manages it (application shop)',
      { annotations: { 'argocd.argoproj.io/tracking-id': 'shop:x/y:z' } },
    ],
    [
      'Flux manages it (Kustomization apps)',
      { labels: { 'kustomize.toolkit.fluxcd.io/name': 'apps' } },
    ],
  ])('it warns that %s', async (warning, metadata) => {
    await cluster.apply(ingress(metadata));
    const { steps } = await request('plan', {
      draft: ingress(metadata, { ingressClassName: 'x' }),
    });
    expect(steps[0].warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('a masked credential keeps its value, and a stray mask is never sent', async () => {
    const guarded = (value, host) =>
      routeYaml(ns, 'web', host).replace(
        '[{ backendRefs',
        `[{ matches: [{ headers: [{ name: Authorization, value: "${value}" }] }], backendRefs`,
      );
    await given(
      appYaml(ns, 'web').replace(routeYaml(ns, 'web'), guarded('Bearer s3cr3t-t0ken', 'old.test')),
    );
    const plan = await request('plan', { draft: guarded('Bearer ••••••••', 'new.test') });
    expect(plan.impact.total).toBeGreaterThan(0);
    expect(JSON.stringify(plan)).not.toContain('s3cr3t');
    await confirm(plan, ALL);
    expect(JSON.stringify((await live('httproute/web')).spec)).toMatch(
      /new\.test.*Bearer s3cr3t-t0ken/,
    );

    const receipt = await apply(routeYaml(ns, 'web', 'open.test'));
    expect(JSON.stringify(receipt)).not.toContain('s3cr3t');
    await revert(receipt);
    expect(JSON.stringify((await live('httproute/web')).spec)).toContain('Bearer s3cr3t-t0ken');

    const draft = guarded('Bearer ••••••••', 'new.test').replace('name: web,', 'name: copy,');
    expect((await request('validate', { draft })).error.message).toContain('masked value');
  });

  test('only routing objects with proper names are written', async () => {
    const refusal = async (draft) => (await request('plan', { draft })).error.message;
    expect(await refusal(serviceYaml(ns, 'web'))).toContain('only routing objects');
    const role = {
      apiVersion: 'rbac.authorization.k8s.io/v1',
      kind: 'Role',
      metadata: { name: 'x' },
    };
    expect(await refusal(`${routeYaml(ns, 'web')}---\n${JSON.stringify(role)}`)).toContain(
      'only routing objects',
    );
    expect(await refusal(deletion(`HTTPRoute/${ns}/..`))).toContain('valid name');
  });

  test('without the flag, the permission or a cluster, it says why', async () => {
    async function other(...args) {
      const one = await serve({ args });
      onTestFinished(() => one.stop());
      return one;
    }
    const draft = routeYaml(ns, 'web');
    const readOnly = await other('--kubeconfig', cluster.kubeconfig, '-n', ns);
    expect((await request('standing', { draft }, readOnly)).cannotApply).toContain('--allow-apply');
    expect((await request('validate', { draft }, readOnly)).steps[0].action).toBe('create');
    for (const route of ['plan', 'confirm', 'revert']) {
      expect((await request(route, { draft, plan: '', receipt: '' }, readOnly)).error.code).toBe(
        'read-only',
      );
    }

    await cluster.apply(grantYaml(ns));
    const user = { token: await cluster.serviceAccount(ns, 'viewer') };
    const viewer = await other(
      '--kubeconfig',
      cluster.writeKubeconfig({ user }),
      '-n',
      ns,
      '--allow-apply',
    );
    expect((await request('standing', { draft }, viewer)).cannotApply).toContain(
      `may not create HTTPRoute ${ns}/web`,
    );
    expect((await request('plan', { draft }, viewer)).steps[0].refusal).toContain('forbidden');

    expect((await request('standing', { draft }, await other('--demo'))).cannotApply).toContain(
      'no cluster',
    );
    expect(await live('httproute/web')).toBeUndefined();
  });

  test('it follows the object until its controller reports on this generation', async () => {
    let receipt = await apply(routeYaml(ns, 'web'));
    const said = async () =>
      (await request('progress', { receipt: receipt.id })).outcomes[0].report;
    expect((await said()).state).toBe('waiting');
    await report('False', 1);
    expect(await said()).toMatchObject({
      state: 'rejected',
      message: expect.stringContaining('Because.'),
    });
    receipt = await apply(routeYaml(ns, 'web', 'other.test'));
    expect((await said()).state).toBe('waiting');
    await report('True', 2);
    expect((await said()).state).toBe('accepted');
  });

  /** Writes the route's status, as its controller would. */
  function report(status, observedGeneration) {
    const condition = {
      type: 'Accepted',
      status,
      observedGeneration,
      reason: 'Checked',
      message: 'Because.',
      lastTransitionTime: '2025-01-01T00:00:00Z',
    };
    const parents = [
      {
        parentRef: { name: 'edge' },
        controllerName: 'example.com/gateway',
        conditions: [condition],
      },
    ];
    const patch = [
      '--subresource=status',
      '--type=merge',
      '-p',
      JSON.stringify({ status: { parents } }),
    ];
    return cluster.kubectl(['patch', 'httproute/web', '-n', ns, ...patch]);
  }
});
