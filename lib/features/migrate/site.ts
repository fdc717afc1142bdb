import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Site } from './new-rule';
import type { Target } from './target';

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

/** A shared proxy wants its own port. Other controllers open the one that clients dial. */
function portOf(model: Model, target: Target, listener: Listener): number | undefined {
  const own = model.controllerAt(listener.door)?.migration?.ownPort?.(model.cluster, listener);
  if (target.isSameProxy) return own ?? listener.ports[0];
  const dialled = listener.ports[0] ?? own;
  return dialled && (target.proxy?.portFor(dialled) ?? dialled);
}
