import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';
import type { Reply } from '@/lib/features/probe/reply';
import type { Request } from '@/lib/routing/request/request';

const PROBLEMS = new Map([
  ['CERT_HAS_EXPIRED', 'It has expired.'],
  ['CERT_NOT_YET_VALID', 'It is not valid yet.'],
  ['DEPTH_ZERO_SELF_SIGNED_CERT', 'It is self-signed.'],
  ['SELF_SIGNED_CERT_IN_CHAIN', 'Its CA is not trusted here.'],
  ['UNABLE_TO_GET_ISSUER_CERT_LOCALLY', 'Its CA is not trusted here.'],
  ['UNABLE_TO_VERIFY_LEAF_SIGNATURE', 'Its CA is not trusted here, or an intermediate is missing.'],
]);

/** The handshake is completed with any certificate, so that its problem can be named. */
export async function connect(request: Request, signal: AbortSignal): Promise<net.Socket> {
  const place = { host: request.address ?? request.dialled, port: request.port };
  const socket = request.tls
    ? tls.connect({
        ...place,
        servername: request.sni ?? '',
        rejectUnauthorized: false,
        checkServerIdentity: () => undefined,
        ALPNProtocols: request.speaksHttp ? ['http/1.1'] : undefined,
      })
    : net.connect(place);
  signal.addEventListener('abort', () => socket.destroy(), { once: true });
  await once(socket, request.tls ? 'secureConnect' : 'connect', { signal });
  return socket;
}

export function certificateOf(socket: net.Socket, host: string): Reply['certificate'] {
  if (!(socket instanceof tls.TLSSocket)) return undefined;
  const peer = socket.getPeerCertificate();
  const names = [...(peer.subjectaltname ?? '').matchAll(/(?:DNS|IP Address):([^,]+)/g)].map(
    ([, name = '']) => name,
  );
  const code = String(socket.authorizationError);
  const problems = [
    !socket.authorized && (PROBLEMS.get(code) ?? `It is refused: ${code}.`),
    tls.checkServerIdentity(host, peer) && `It does not name ${host}.`,
  ].filter(Boolean);
  const end = new Date(peer.valid_to);
  return {
    issuer: [peer.issuer?.CN ?? peer.issuer?.O].flat()[0],
    names,
    notAfter: Number.isNaN(end.getTime()) ? undefined : end.toISOString(),
    ...(problems.length > 0 && { problem: problems.join(' ') }),
  };
}
