import type { Listener } from '@/lib/model/front-door';
import { ANY_HOST, hostsOf, isWildcard } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import { firstFree } from './naming';

/** Where a new route goes. */
export interface Address {
  hostname: string;
  path: string;
}

/** An address on the listener that no route has yet, so that publishing takes nobody's traffic. */
export function freeAddress(model: Model, listener: Listener, name: string): Address {
  const isUsed = (host: string) =>
    model.rulesForHost(host).some((rule) => rule.listener === listener.id && !rule.implicit);
  const { hostname } = listener;
  if (hostname && !isWildcard(hostname)) {
    return { hostname, path: isUsed(hostname) ? `/${name}` : '/' };
  }
  const domain = hostname?.slice(2) ?? domainOf(model, listener);
  const label = firstFree(name.slice(0, 58), (each) => isUsed(`${each}.${domain}`));
  return { hostname: `${label}.${domain}`, path: '/' };
}

const SAMPLE = 200;

/** That of a wildcard certificate, or else the one that most of the listener's routes use. */
function domainOf(model: Model, listener: Listener): string {
  const certified = listener.tls?.certificates.flatMap(({ names = [] }) => names).find(isWildcard);
  if (certified) return certified.slice(2);
  const counts = new Map<string, number>();
  for (const rule of model.rulesOn(listener.id).slice(0, SAMPLE)) {
    for (const host of hostsOf(rule.match)) {
      const parent = host.slice(host.indexOf('.') + 1);
      const domain = parent.includes('.') ? parent : host;
      if (host !== ANY_HOST) counts.set(domain, (counts.get(domain) ?? 0) + 1);
    }
  }
  const ranked = [...counts].sort(([a, m], [b, n]) => n - m || a.localeCompare(b));
  return ranked.find(([domain]) => /^[a-z0-9.-]*[a-z]$/.test(domain))?.[0] ?? 'example.com';
}
