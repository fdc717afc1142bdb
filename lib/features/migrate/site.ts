import { installationAt } from '@/lib/controllers/traefik/compile/installation';
import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Site } from './piece';
import { isTraefik, type Target } from './target';

/** The entry points of Traefik's Helm chart, for a Traefik that is not installed yet. */
const CHART_PORTS = new Map([
  [80, 8000],
  [443, 8443],
]);

export function siteOf(model: Model, target: Target, rule: Rule): Site | undefined {
  const listener = model.listener(rule.listener ?? '');
  const port = listener && portOf(model, target, listener);
  if (!listener || !port) return undefined;
  const protocol = protocolOf(rule, listener);
  const isPassthrough = rule.tls === 'passthrough';
  return {
    key: `${listener.id} ${protocol} ${isPassthrough}`,
    target,
    listener,
    protocol,
    isPassthrough,
    port,
  };
}

function protocolOf({ layer, tls }: Rule, { protocol }: Listener): Site['protocol'] {
  const hasTls = tls ? tls !== 'none' : protocol === 'HTTPS' || protocol === 'TLS';
  if (layer === 'http') return hasTls ? 'HTTPS' : 'HTTP';
  if (protocol === 'UDP') return 'UDP';
  return hasTls ? 'TLS' : 'TCP';
}

/** Traefik wants its entry point's own port. Other controllers open the one that clients dial. */
function portOf(
  { cluster }: Model,
  target: Target,
  { name, door, ports }: Listener,
): number | undefined {
  const own = installationAt(cluster, door)?.entryPoints.find((one) => one.name === name)?.port;
  if (target.isSameProxy) return own ?? ports[0];
  const dialled = ports[0] ?? own;
  if (!dialled || !isTraefik(target)) return dialled;
  if (!target.traefik) return CHART_PORTS.get(dialled) ?? dialled;
  return target.traefik.entryPoints.find((one) => one.ports.includes(dialled))?.port ?? dialled;
}
