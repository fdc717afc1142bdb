import { once } from 'node:events';
import fs from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import type { Cluster } from './cluster';

/**
 * Sees each request first. It may change the URL, and returns true if it has dealt with the request.
 * With `lose-answer`, the API server carries the request out and the client's connection breaks.
 */
export type Interference = (url: URL, response: ServerResponse) => boolean | 'lose-answer' | void;

/** Stands between a client and the real API server, to play a bad network or a busy server. */
export async function startRelay(cluster: Cluster) {
  const cert = fs.readFileSync(cluster.caFile);
  const key = fs.readFileSync(cluster.caFile.replace(/crt$/, 'key'));
  const watches = new Map<ServerResponse, IncomingMessage>();
  const seen: { url: URL; accept?: string; token?: string; at: number }[] = [];
  let interfere: Interference | undefined;

  const server = https.createServer({ cert, key }, (request, response) => {
    const url = new URL(request.url!, cluster.server);
    const { method, headers } = request;
    seen.push({
      url,
      accept: headers.accept,
      token: headers.authorization?.slice(7),
      at: Date.now(),
    });
    const fate = interfere?.(url, response);
    if (fate === true) return;
    const onward = https.request(url, { method, headers, ca: cert, agent: false }, (answer) => {
      if (fate === 'lose-answer') return void response.destroy();
      response.writeHead(answer.statusCode!, answer.headers).flushHeaders();
      answer.on('error', () => response.destroy()).pipe(response);
      if (url.searchParams.has('watch')) watches.set(response, answer);
    });
    request.pipe(onward.on('error', () => response.destroy()));
    response.on('close', () => {
      watches.delete(response);
      onward.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    url,
    kubeconfig: cluster.writeKubeconfig({ cluster: { server: url } }),
    seen,
    openWatches: () => watches.size,
    watchesOf: (token: string) =>
      [...watches.keys()].filter(({ req }) => req.headers.authorization === `Bearer ${token}`)
        .length,
    interfere: (next?: Interference) => void (interfere = next),
    /** The open watches stay open and carry nothing more. */
    silenceWatches: () => watches.forEach((answer) => answer.unpipe()),
    cutWatches: () => watches.forEach((_, response) => response.destroy()),
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
