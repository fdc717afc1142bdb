import { once } from 'node:events';
import http from 'node:http';
import { afterEach, expect, test } from 'vitest';
import { parseRequest } from '@/lib/routing/request/request';
import { send } from './send';

const servers = [];
afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

async function listening(handler) {
  const server = http.createServer(handler).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  return server.address().port;
}

const sendTo = (url, request = {}, timeoutMs = 20_000) =>
  send(parseRequest({ url, address: '127.0.0.1', ...request }), { timeoutMs });

test('one request goes to the address, as it is written, and its redirect is not followed', async () => {
  const seen = [];
  const port = await listening(({ method, url, headers }, response) => {
    seen.push([method, url, headers.host, headers['x-env']]);
    response.writeHead(302, { location: '/next' }).end();
  });
  const reply = await sendTo(`http://shop.invalid:${port}/a/../b?x=1`, {
    method: 'DELETE',
    headers: { 'X-Env': 'beta' },
  });
  expect(seen).toEqual([['DELETE', '/a/../b?x=1', `shop.invalid:${port}`, 'beta']]);
  expect(reply).toMatchObject({
    peer: `127.0.0.1:${port}`,
    response: { status: 302, headers: { location: '/next' } },
  });
});

test('a stream is not waited for, and of an error page only the start is read', async () => {
  const port = await listening(({ url }, response) =>
    response.writeHead(Number(url.slice(1))).write('x'.repeat(20_000)),
  );
  expect((await sendTo(`http://a.invalid:${port}/200`)).response.status).toBe(200);
  expect((await sendTo(`http://a.invalid:${port}/500`)).response.body).toHaveLength(8192);
});

test('silence, a dropped connection and a failed handshake each get their sentence', async () => {
  const silent = await listening(() => {});
  const rude = await listening((request) => request.socket.destroy());
  expect((await sendTo(`http://a.invalid:${silent}`, {}, 100)).failure).toEqual({
    kind: 'timeout',
    message: 'No answer came within 0.1 s.',
  });
  expect((await sendTo(`http://a.invalid:${rude}`)).failure.message).toContain(
    'closed the connection',
  );
  expect((await sendTo(`https://a.invalid:${silent}`)).failure.message).toContain('TLS handshake');
});

test('over tcp it only connects', async () => {
  const reply = await sendTo(`tcp://a.invalid:${await listening(() => {})}`);
  expect([reply.response, reply.failure]).toEqual([undefined, undefined]);
});

test('what it cannot send is bad input', async () => {
  const port = await listening(() => {});
  await expect(sendTo(`udp://a.invalid:${port}`)).rejects.toThrow("can't send a udp request");
  await expect(sendTo(`http://a.invalid:${port}`, { headers: { 'X-A': 'a\nb' } })).rejects.toThrow(
    'header x-a',
  );
});
