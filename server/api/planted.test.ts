import { afterEach, expect, test } from 'vitest';
import { leaksIn, PLANTED_CLUSTERS } from '@/lib/testing/planted';

const modules = import.meta.glob('../../app/api/**/route.ts', { eager: true });
const routes = Object.entries(modules).flatMap(([file, { POST }]) =>
  POST ? [{ path: file.slice('../../app/api/'.length, -'/route.ts'.length), POST }] : [],
);

afterEach(() => (globalThis.routescopeSettings = globalThis.routescopeSources = undefined));

test.each(PLANTED_CLUSTERS)('no route gives away a $shape credential', async (cluster) => {
  const { source: stdin, change, ids, requests } = cluster;
  const source = { type: 'files', paths: ['-'], cwd: '/', stdin };
  globalThis.routescopeSettings = { source, port: 1, token: 'secret', allowApply: false };
  const leaks = new Set();
  const asked = new Set();
  async function send({ path, POST }, body) {
    const headers = { host: 'localhost:1', authorization: 'Bearer secret' };
    const options = { method: 'POST', headers, body: JSON.stringify(body) };
    const response = await POST(new Request(`http://localhost:1/api/${path}`, options));
    const text = await response.text();
    for (const leak of leaksIn(text)) leaks.add(`${path}: ${leak}`);
    asked.add(path);
    return { text, status: response.status };
  }
  async function ask(path, body) {
    const { text, status } = await send(
      routes.find((one) => one.path === path),
      body,
    );
    expect(status, `${path}: ${text}`).toBe(200);
    return text.startsWith('{') ? JSON.parse(text) : text;
  }

  for (const request of requests) await ask('trace', request);
  await ask('evaluate', { requests });
  await ask('evaluate', { manifests: stdin, overlay: change, requests });
  for (const id of ids) await ask('object', { id });
  await ask('object/urls', { id: 'Service/shop/web', from: 0 });
  for (const overlay of [undefined, change]) {
    await ask('exposure', { overlay, filter: {}, height: 20_000 });
    for (const format of ['csv', 'json'])
      await ask('exposure/export', { overlay, filter: {}, format });
    await ask('graph', { overlay });
  }
  const { rows } = await ask('findings', { count: 500 });
  expect(rows.length).toBeGreaterThan(3);
  for (const { key } of rows) await ask('findings/detail', { key });
  for (const show of ids) await ask('migrate', { options: {}, show });
  for (const what of ['manifests', 'tests']) await ask('migrate/export', { options: {}, what });
  await ask('design/review', { draft: change });
  await ask('design/review', { draft: '', shown: ids });
  for (const object of ids.filter((id) => /^(Ingress|\w+Route|Middleware)\//.test(id)))
    await ask('design/perform', { draft: '', gesture: { type: 'open', object } });
  const { changes } = await ask('impact', { draft: change });
  expect(changes.length).toBeGreaterThan(10);
  for (const { request } of changes) await ask('impact/traces', { draft: change, request });

  // The others, those that are added later among them, ignore what they don't know of this.
  const body = { draft: change, overlay: change, text: 'example', options: {}, ...requests[0] };
  for (const route of routes.filter(({ path }) => !asked.has(path))) await send(route, body);
  expect([...leaks]).toEqual([]);
});
