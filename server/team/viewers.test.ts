import { once } from 'node:events';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Viewers } from './viewers';

// Vouches for any token as this user, and leaves every list waiting.
let username;
const apiServer = http.createServer((request, response) => {
  if (!request.url.endsWith('/selfsubjectreviews')) return;
  response.setHeader('content-type', 'application/json');
  response.end(JSON.stringify({ status: { userInfo: { username } } }));
});
beforeAll(() => once(apiServer.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => apiServer.close().closeAllConnections());

function oneSeat({ idleMs = 600_000, namespaces = undefined } = {}) {
  const team = {
    apiServer: `http://127.0.0.1:${apiServer.address().port}`,
    maxViewers: 1,
    idleMs,
  };
  const viewers = new Viewers(team, { type: 'cluster', kubeconfigs: [], namespaces });
  return async (name, token, namespaces = []) => {
    username = name;
    const source = await viewers.sourceOf({ token, namespaces });
    onTestFinished(() => source.close());
    return source;
  };
}

test('a viewer keeps the seat while they look, and loses it when idle', async () => {
  const enter = oneSeat({ idleMs: 500 });
  const source = await enter('ann', 'a');
  const leave = source.store.subscribe(() => {});
  await sleep(1000);
  await expect(enter('ben', 'b')).rejects.toMatchObject({ code: 'too-many-viewers' });
  expect(await enter('ann', 'a')).toBe(source);

  leave();
  await once(source.closed, 'abort');
  expect((await enter('ben', 'b')).viewer).toBe('ben');
});

test("a renewed token takes its owner's former seat, and nobody else does", async () => {
  const enter = oneSeat();
  const former = await enter('ann', 'a');
  await expect(enter('ben', 'b')).rejects.toThrow('--max-viewers');
  expect(await enter('ann', 'renewed')).not.toBe(former);
  expect(former.closed.aborted).toBe(true);
});

test("a viewer's namespaces narrow the server's, and never widen them", async () => {
  const enter = oneSeat({ namespaces: ['shop', 'blog'] });
  expect((await enter('ann', 'a', ['shop', 'other'])).spec.namespaces).toEqual(['shop']);
  expect((await enter('ann', 'a', ['other'])).spec.namespaces).toEqual(['shop', 'blog']);
});
