import { valueAt } from '@/lib/base/data';
import type { Listener } from '@/lib/model/front-door';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { isSecure } from '@/lib/routing/walk/listeners';
import type { Trip } from '@/lib/routing/walk/walk';
import { asKnown } from '../known-fault';
import { type Change, SCORE, type Miss, placementOf, ruleFault, unlessExposed } from './miss';

function isOnSecurePort({ model }: Trip, rule: Rule): boolean {
  const listener = model.listener(rule.listener ?? '');
  return listener !== undefined && isSecure(listener);
}

export function plainOnly(trip: Trip, rule: Rule): Miss {
  const hasCertificate = Boolean(
    valueAt(trip.model.snapshot.get(rule.route)?.raw, ['spec', 'tls']),
  );
  const fault = () => {
    const why = hasCertificate ? ' Its tls section only supplies a certificate.' : '';
    const message = `${label(rule.route)} takes only plain HTTP, since nothing turns TLS on for it.${why}`;
    const origin = placementOf(trip, rule, 'tls');
    const accepting: Change = (api, site) => api.acceptTls?.(site);
    const own = ruleFault(trip, rule, 'route-without-tls', origin, message, accepting);
    return asKnown(trip.model, { ...own, stage: 'attachment' });
  };
  // Turning TLS on ends plain HTTP, which is no loss on the TLS port or where a certificate waits.
  const yields = (other: Rule) =>
    other.route === rule.route && (hasCertificate || isOnSecurePort(trip, other));
  return { score: SCORE.near, fault, yields };
}

export function tlsOnly(trip: Trip, rule: Rule, listener: Listener): Miss {
  const fault = () => {
    const message = `${label(rule.route)} takes only TLS connections, on any port, and this request is plain HTTP. Use https://, or add a route for plain HTTP.`;
    const changes = unlessExposed(trip, rule, (api, site) => api.acceptPlain?.(site, listener));
    const origin = placementOf(trip, rule, 'tls');
    return ruleFault(trip, rule, 'route-needs-tls', origin, message, ...changes);
  };
  const yields = (other: Rule) => other.route === rule.route && !isOnSecurePort(trip, other);
  return { score: SCORE.near, fault, yields };
}
