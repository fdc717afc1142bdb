import { afterEach, expect, test, vi } from 'vitest';
import { KINDS } from '@/lib/engine';
import { resourceFrom } from '@/lib/objects/manifests/resource-from';
import { Store } from './store';

const put = (name: string) => ({
  type: 'put',
  resource: resourceFrom(
    KINDS,
    { apiVersion: 'v1', kind: 'Namespace', metadata: { name } },
    'cluster',
  ),
});

afterEach(() => vi.useRealTimers());

test('a change is announced at once, and a flood ten times a second', () => {
  vi.useFakeTimers();
  const store = new Store();
  const heard = vi.fn();
  store.subscribe(heard);
  for (let ms = 0; ms < 1000; ms++) {
    store.push([put(`n${ms}`)]);
    vi.advanceTimersByTime(1);
    if (ms === 30) expect(heard).toHaveBeenCalledTimes(1);
  }
  expect(heard).toHaveBeenCalledTimes(10);
  expect(store.model().snapshot.ofKind('Namespace')).toHaveLength(1000);
});

test('a report of the same state changes neither the version nor the model', () => {
  const store = new Store();
  const report = () => store.report({ phase: 'live', coverage: { live: true, unreadable: [] } });
  report();
  const [version, model] = [store.version, store.model()];
  report();
  expect(store.version).toBe(version);
  expect(store.model()).toBe(model);
});

test('staleness keeps the age of the last contact through later failures', () => {
  const store = new Store();
  store.report({ phase: 'stale', since: 1000 });
  store.report({ phase: 'stale', since: 2000, problem: { message: 'Another.', advice: '' } });
  expect(store.status.since).toBe(1000);
});
