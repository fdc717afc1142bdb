import type { Backend } from '@/lib/model/backend';
import type { Model } from '@/lib/model/model';
import { isKind, type ServicePort } from '@/lib/objects/schemas/kinds';

const TLS_PORTS = [443, 8443];
const PLAIN_PORTS = ['80', '3000', '8000', '8080', 'http', 'web'];

function servicePortOf({ snapshot }: Model, { target, port }: Backend): ServicePort | undefined {
  const service = snapshot.get(target);
  if (!service || !isKind(service, 'Service')) return undefined;
  return service.body.spec?.ports?.find((one) => one.port === port);
}

/** A sentence, where the proxy may not speak what the backend does. Only its port tells that. */
export function protocolDoubt(
  model: Model,
  backend: Backend,
  dialect: string,
  isGrpc: boolean,
): string | undefined {
  const { port = 0, protocol = '', pods, through } = backend;
  const { targetPort = port } = servicePortOf(model, backend) ?? {};
  const isTraefik = dialect.startsWith('Traefik');
  if (isGrpc && !protocol && (isTraefik || dialect === 'ingress-nginx')) {
    const setting = isTraefik ? 'the scheme h2c' : 'backend-protocol: GRPC';
    return `It speaks HTTP/1.1 to the backend, which a gRPC server does not understand: set ${setting}.`;
  }
  if (!/TLS|HTTPS/.test(protocol) || protocol.includes('without')) {
    const isSecure = [port, targetPort].some(
      (one) => TLS_PORTS.includes(Number(one)) || one === 'https',
    );
    return isSecure && !protocol
      ? `It speaks plain HTTP to port ${targetPort}: a backend that expects TLS answers 400 or hangs up.`
      : undefined;
  }
  if (PLAIN_PORTS.includes(String(targetPort))) {
    const why = isTraefik
      ? ' Traefik does so for a Service port 443 or one named https, unless a scheme is set.'
      : '';
    return `It speaks TLS to target port ${targetPort}: a backend that expects plain HTTP makes that a ${isTraefik ? 500 : 502}.${why}`;
  }
  const hasTransport = through?.some((id) => id.startsWith('ServersTransport'));
  return isTraefik && !hasTransport && pods.state !== 'external'
    ? "Traefik checks the backend's certificate against the pod's address, and answers 500 if it does not fit: a ServersTransport can give the name and the authority."
    : undefined;
}
