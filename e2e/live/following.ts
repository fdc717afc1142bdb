import { expect, onTestFinished } from 'vitest';
import { followCluster } from '@/server/sources/cluster/follow';
import { TIMING } from '@/server/sources/cluster/timing';
import { Store } from '@/server/sources/store';

export { grantYaml } from '../harness/grant';

/** The product's timing for all that a test does not set, so that a regular check can't hide a missed event. */
export async function follow(
  kubeconfig: string,
  { watch = true, timing = {}, viewer = undefined, ...spec } = {},
) {
  const store = new Store();
  const closing = new AbortController();
  onTestFinished(() => closing.abort());
  followCluster(
    {
      type: 'cluster',
      kubeconfigs: [kubeconfig],
      context: 'test',
      contexts: ['test'],
      readSecrets: false,
      ...spec,
    },
    store,
    { watch, viewer, signal: closing.signal },
    { ...TIMING, checkMs: 600_000, longestRetryMs: 1000, ...timing },
  );
  await store.settled();
  return {
    store,
    phase: () => store.status.phase,
    get: (id: string) => store.model().snapshot.get(id),
    close: () => closing.abort(),
  };
}

function contents(store: Store) {
  const { phase, problem } = store.status;
  // The two may have been started with different kubeconfigs.
  const { access, ...coverage } = store.status.coverage;
  const objects = [...store.model().snapshot.all()].map(({ id, raw }) => [id, raw]);
  return { phase, problem, coverage, objects: Object.fromEntries(objects) };
}

export async function expectAsFreshStart(store: Store, kubeconfig: string, spec = {}) {
  await expect.poll(() => store.status.phase).toBe('live');
  await expect
    .poll(
      async () => {
        const fresh = await follow(kubeconfig, { ...spec, watch: false });
        expect(contents(store)).toEqual(contents(fresh.store));
        return true;
      },
      { interval: 1000 },
    )
    .toBe(true);
}
