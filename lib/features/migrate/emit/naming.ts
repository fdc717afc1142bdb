import { slug } from '@/lib/apis/gateway-api/migration/manifest';
import { groupBy, unique } from '@/lib/base/collections/group';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import type { NewRule } from '../new-rule';
import type { Target } from '../target';
import { inSecrets, isIssuedByAnnotation } from './certificates';
import type { Planned } from './listeners';

export function nameFor({ from }: Target): string {
  if (from.id.startsWith('IngressController/')) return 'router';
  const named = [from.id, ...(from.aliases ?? [])].find((id) => id.startsWith('IngressClass/'));
  return (
    slug(parseId(named ?? from.id).name)
      .slice(0, 40)
      .replace(/-$/, '') || 'gateway'
  );
}

/** Where cert-manager can issue its Secrets; else with its only routes; else beside the proxy; else with most routes. */
export function namespaceFor(
  model: Model,
  { from, proxy }: Target,
  newRules: readonly NewRule[],
): string {
  const commonest = (ids: Id[]) =>
    [...groupBy(unique(ids), (id) => parseId(id).namespace)]
      .sort(([a, x], [b, y]) => y.length - x.length || compareText(a, b))
      .map(([namespace]) => namespace);
  const issued = newRules.flatMap(({ rule }) =>
    inSecrets(rule.certificates).filter((one) => isIssuedByAnnotation(one, model)),
  );
  const routes = commonest(newRules.map(({ rule }) => rule.route)).filter(Boolean);
  const watched = proxy?.namespaces ?? [];
  const choices = [
    ...commonest(issued.map(({ secret }) => secret)),
    ...(routes.length > 1 && proxy?.door ? [parseId(proxy.door).namespace] : []),
    ...routes,
    parseId(from.id).namespace,
  ];
  return (
    choices.find((one) => one && (!watched.length || watched.includes(one))) ??
    watched[0] ??
    'default'
  );
}

/** `https`, `https-shop-example-com`; on Traefik, after the entry point. */
export function nameListeners(listeners: Planned[], newRules: readonly NewRule[]): void {
  const entryPoints = new Map(
    newRules.flatMap(({ site }) =>
      site.target.isSameProxy ? [[site.port, site.listener.name]] : [],
    ),
  );
  const taken = new Set(listeners.map(({ name }) => name));
  const protocolsOn = groupBy(listeners, ({ port }) => String(port));
  for (const listener of listeners.filter(({ name }) => !name)) {
    const { protocol, port, hostname } = listener;
    const entryPoint = entryPoints.get(port);
    const isAlone = protocolsOn.get(String(port))?.every((one) => one.protocol === protocol);
    const start = entryPoint
      ? [entryPoint, !isAlone && protocol]
      : [protocol, port !== 80 && port !== 443 && port];
    const stem = slug([...start, hostname].filter(Boolean).join('-'));
    listener.name = stem;
    for (let n = 2; taken.has(listener.name); n++) listener.name = `${stem}-${n}`;
    taken.add(listener.name);
  }
}
