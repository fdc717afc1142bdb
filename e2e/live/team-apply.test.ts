import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { seal } from '@/server/apply/seal';
import { startCluster, type Cluster } from '../harness/cluster';
import { serve } from '../harness/command';
import { routeYaml } from '../harness/manifests';
import { teamArgs, tenant } from '../harness/team';
import { hasTools } from '../harness/tools';

describe.skipIf(!hasTools('kubernetes'))('applying in a team', () => {
  let cluster: Cluster;
  let one, two, author, reader;

  // The administrator's kubeconfig lies where kubectl would find it, and must never be used.
  const replica = () =>
    serve({
      args: [...teamArgs(cluster), '--allow-apply'],
      env: { KUBECONFIG: cluster.kubeconfig },
    });

  beforeAll(async () => {
    cluster = await startCluster();
    [author, reader] = [
      await tenant(cluster, 'shop', { verbs: ['*'] }),
      await tenant(cluster, 'blog'),
    ];
    [one, two] = await Promise.all([replica(), replica()]);
  });
  afterAll(async () => {
    await Promise.all([one.stop(), two.stop()]);
    await cluster.stop();
  });

  async function request(server, { token }, route, body) {
    const response = await fetch(`${server.url}/api/apply/${route}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}` },
      body: JSON.stringify(body),
    });
    return response.json();
  }

  const hostOf = ({ namespace }) =>
    cluster.kubectl(['get', 'httproute/web', '-n', namespace, '-o=jsonpath={.spec.hostnames[0]}']);
  const moved = ({ namespace }) => ({ draft: routeYaml(namespace, 'web', 'moved.test') });

  test('each step can go to another replica, even one that has just started', async () => {
    const plan = await request(one, author, 'plan', moved(author));
    const { receipt } = await request(two, author, 'confirm', { plan: plan.id, takeOver: true });
    expect(await hostOf(author)).toBe('moved.test');

    await one.stop();
    one = await replica();
    const { outcomes } = await request(one, author, 'progress', { receipt: receipt.id });
    expect(outcomes).toMatchObject([{ state: 'written', report: { state: 'waiting' } }]);
    const back = await request(one, author, 'revert', { receipt: receipt.id });
    await request(two, author, 'confirm', { plan: back.id });
    expect(await hostOf(author)).toBe(author.host);
  });

  test("a write has the viewer's own rights and no more", async () => {
    for (const viewer of [reader, author]) {
      const plan = await request(one, viewer, 'plan', moved(reader));
      expect(plan.steps[0].refusal).toContain(`${viewer.namespace}:viewer" cannot`);
      const { error } = await request(two, viewer, 'confirm', { plan: plan.id, takeOver: true });
      expect(error.code).toBe('not-confirmed');
    }
    expect(await hostOf(reader)).toBe(reader.host);
  });

  test("one viewer's plan and receipt are nothing to another", async () => {
    const plan = await request(one, author, 'plan', {
      draft: routeYaml(author.namespace, 'extra'),
    });
    expect((await request(one, reader, 'confirm', { plan: plan.id })).error.code).toBe('no-plan');
    const receipt = (await request(one, author, 'confirm', { plan: plan.id })).receipt.id;
    expect(await request(one, reader, 'progress', { receipt })).toBeNull();
    expect((await request(one, reader, 'revert', { receipt })).error.code).toBe('no-receipt');
  });

  test('a plan that a viewer seals by hand reaches only routing objects', async () => {
    const confirm = (intent) => {
      const plan = seal(
        { purpose: 'apply', intents: [intent], digest: '' },
        author.token,
        'plan 1',
      );
      return request(one, author, 'confirm', { plan });
    };
    const id = `HTTPRoute/${author.namespace}/web`;
    const route = { id, group: 'gateway.networking.k8s.io', version: 'v1', plural: 'httproutes' };
    expect(await confirm(route)).toHaveProperty('replanned');
    for (const other of [
      { id: id.replace('HTTPRoute', 'Service'), group: '', plural: 'services' },
      { group: '', plural: 'services' },
      { id: id.replace('web', '..') },
      { version: '..' },
    ]) {
      expect((await confirm({ ...route, ...other })).error.code).toBe('no-plan');
    }
  });
});
