import { once } from 'node:events';
import net from 'node:net';
import { InputError } from '@/lib/base/errors';
import type { Settings } from '@/server/settings';
import { errorCode, errorMessage } from '@/server/system-error';

/** A fixed one, because a browser keeps its drafts by port. */
export const DEFAULT_PORT = 7420;

export const LOOPBACK = '127.0.0.1';

/** The URL under which this machine reaches its own server. */
export function localUrl({ port, team }: Settings): string {
  const address = team?.address ?? LOOPBACK;
  const host = ['0.0.0.0', '::'].includes(address) ? LOOPBACK : address;
  return `http://${net.isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** The port that was asked for, or else the first free one from the default on. 0 means any. */
export async function choosePort(asked: number | undefined, address = LOOPBACK): Promise<number> {
  if (asked !== undefined) return probe(asked, address);
  for (let port = DEFAULT_PORT; port < DEFAULT_PORT + 10; port++) {
    if (await probe(port, address).catch(() => false)) return port;
  }
  return probe(0, address);
}

async function probe(port: number, host: string): Promise<number> {
  const server = net.createServer().listen(port, host);
  try {
    await once(server, 'listening');
  } catch (error) {
    const fault =
      errorCode(error) === 'EADDRINUSE' ? 'is in use' : `can't be opened (${errorMessage(error)})`;
    throw new InputError(`Port ${port} ${fault}. Choose another with --port, or leave that out.`);
  }
  const address = server.address();
  await once(server.close(), 'close');
  return typeof address === 'object' && address ? address.port : port;
}
