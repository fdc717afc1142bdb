import http from 'node:http';
import type net from 'node:net';
import { isSecretName } from '@/lib/base/credentials';
import { InputError } from '@/lib/base/errors';
import type { Reply } from '@/lib/features/probe/reply';
import type { Response } from '@/lib/model/signature';
import type { Request } from '@/lib/routing/request/request';
import { errorCode } from '@/server/system-error';
import { certificateOf, connect } from './connect';

export interface ProbeOptions {
  timeoutMs: number;
  /** Sends credentials even where the certificate is not trusted. */
  insecure?: boolean;
}

const LONGEST_BODY = 8192;

/** Sends one request and reads the start of its answer. It follows no redirect and uses no proxy. */
export async function send(
  request: Request,
  { timeoutMs, insecure }: ProbeOptions,
): Promise<Reply> {
  refuseWhatCannotBeSent(request);
  const started = performance.now();
  const signal = AbortSignal.timeout(timeoutMs);
  const reply: Omit<Reply, 'milliseconds'> = {};
  let socket: net.Socket | undefined;
  try {
    socket = await connect(request, signal);
    const address = socket.remoteAddress ?? '';
    reply.peer = `${address.includes(':') ? `[${address}]` : address}:${socket.remotePort}`;
    reply.certificate = certificateOf(socket, request.dialled);
    if (reply.certificate?.problem && !insecure && [...request.headers.keys()].some(isSecretName)) {
      const message =
        "The request was not sent, since it carries credentials and the server's certificate is not trusted. Add --insecure to send it all the same.";
      reply.failure = { kind: 'withheld', message };
    } else if (request.speaksHttp) reply.response = await exchange(request, socket);
  } catch (error) {
    reply.failure = signal.aborted
      ? { kind: 'timeout', message: `No answer came within ${timeoutMs / 1000} s.` }
      : failureOf(error, request);
  } finally {
    socket?.destroy();
  }
  return { ...reply, milliseconds: Math.round(performance.now() - started) };
}

function refuseWhatCannotBeSent({ scheme, headers, authority }: Request): void {
  if (scheme === 'udp' || scheme.startsWith('grpc'))
    throw new InputError(
      `--probe can't send a ${scheme} request. It sends HTTP/1.1, and connects over tcp and tls.`,
    );
  for (const [name, value] of [...headers, ['host', authority] as const]) {
    if (/[^\t\x20-\x7e\x80-\xff]/.test(value))
      throw new InputError(`The header ${name} has a character that can't be sent.`);
  }
}

function exchange(sent: Request, socket: net.Socket): Promise<Response> {
  return new Promise((resolve, reject) => {
    const request = http.request({
      createConnection: () => socket,
      method: sent.method,
      path: sent.query === undefined ? sent.path : `${sent.path}?${sent.query}`,
      setHost: false,
      headers: {
        host: sent.authority,
        'user-agent': 'routescope',
        ...Object.fromEntries(sent.headers),
      },
    });
    const head = ({ statusCode = 0, headers }: http.IncomingMessage) => ({
      status: statusCode,
      headers: Object.fromEntries(
        Object.entries(headers).map(([name, value]) => [name, String(value)]),
      ),
    });
    request.on('error', reject);
    request.on('close', () => setImmediate(reject, new Error('The connection was closed.')));
    request.on('upgrade', (response) => resolve({ ...head(response), body: '' }));
    request.on('response', (response) => {
      let body = '';
      const finish = () => resolve({ ...head(response), body: body.slice(0, LONGEST_BODY) });
      // Only an error page is read, since any other answer may be a stream without end.
      if ((response.statusCode ?? 0) < 400) return finish();
      response.setEncoding('utf8').on('close', finish).on('error', finish);
      response.on('data', (chunk: string) => (body += chunk).length >= LONGEST_BODY && finish());
    });
    request.end();
  });
}

function failureOf(error: unknown, { address, dialled, port }: Request): Reply['failure'] {
  const code = errorCode(error) ?? '';
  const host = address ?? dialled;
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return {
      kind: 'unresolved',
      message: `The name ${host} does not resolve. Give the front door's address with --address.`,
    };
  const unreachable = (message: string) => ({ kind: 'unreachable' as const, message });
  if (code === 'ECONNREFUSED') return unreachable(`Nothing listens on port ${port} of ${host}.`);
  if (code === 'ECONNRESET' || !code)
    return unreachable(`${host} closed the connection without an answer.`);
  if (/SSL|TLS|EPROTO/.test(code))
    return unreachable(`The TLS handshake with ${host} failed (${code}).`);
  if (code.startsWith('HPE_'))
    return unreachable(`What ${host} answered on port ${port} is not HTTP.`);
  return unreachable(`${host} can't be reached (${code}).`);
}
