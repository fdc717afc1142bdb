import { afterAll, beforeAll, expect, test } from 'vitest';
import { z } from 'zod';
import { serviceYaml } from '@/e2e/harness/manifests';
import { InputError } from '@/lib/base/errors';
import { readJson } from './body';
import { apiRoute } from './route';

beforeAll(() => {
  const source = { type: 'files', paths: ['-'], cwd: '/', stdin: serviceYaml('shop', 'cart') };
  globalThis.routescopeSettings = { source, port: 1, token: 'secret', allowApply: false };
});
afterAll(() => (globalThis.routescopeSettings = globalThis.routescopeSources = undefined));

const models = new Set();
const services = (model) =>
  model.snapshot
    .ofKind('Service')
    .map(({ name }) => name)
    .sort();

const handler = apiRoute(z.object({ fail: z.boolean().optional() }), ({ fail }, context) => {
  if (fail) throw new InputError('That is not a URL.');
  models.add(context.model);
  const errors = context.overlayErrors.map(({ file }) => file);
  return { base: services(context.base), model: services(context.model), errors };
});

async function post(body, headers = {}) {
  const response = await handler(
    new Request('http://localhost:1/api/test', {
      method: 'POST',
      headers: { host: 'localhost:1', authorization: 'Bearer secret', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    }),
  );
  return { status: response.status, ...(await response.json()) };
}

test('an overlay is laid over the source once, and its broken part fails nothing', async () => {
  const overlay = [
    { name: 'pasted', text: 'apiVersion: v1\nkind: [' },
    { name: 'draft', text: serviceYaml('shop', 'web') },
  ];
  models.clear();
  await post({ overlay });
  expect(await post({ overlay })).toEqual({
    status: 200,
    base: ['cart'],
    model: ['cart', 'web'],
    errors: ['pasted'],
  });
  expect(models.size).toBe(1);
  expect((await post({})).model).toEqual(['cart']);
});

test.each([
  [{}, { authorization: '' }, 401, /token is missing/],
  [{}, { host: 'localhost.rebound.test' }, 403, /only under the names/],
  [{}, { origin: 'null' }, 403, /Other sites/],
  ['{"password": hunter2}', {}, 400, /^The body is not valid JSON\.$/],
  ['[]', {}, 400, /^The body: /],
  [{ fail: 1 }, {}, 400, /^fail: .*expected boolean/],
  [{ fail: true }, {}, 400, /^That is not a URL/],
])('%j with %j is refused by the handler itself', async (body, headers, status, message) => {
  expect(await post(body, headers)).toEqual({
    status,
    error: { code: expect.any(String), message: expect.stringMatching(message) },
  });
});

test('a body without an end is refused at the limit', async () => {
  const body = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(2 ** 16)) });
  const request = new Request('http://localhost/', { method: 'POST', body, duplex: 'half' });
  await expect(readJson(request, 2 ** 20)).rejects.toThrow('larger than 1 MiB');
});
