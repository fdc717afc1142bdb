import { remembered } from '@/lib/base/collections/remembered';
import { isTlsPort } from '@/lib/model/front-door';
import { ANY_HOST, hostsOf } from '@/lib/model/hostname';
import { conditionsIn } from '@/lib/model/match';
import { stemsOf } from '@/lib/model/path-index';
import type { Rule } from '@/lib/model/rule';
import { isAddress } from '@/lib/routing/request/request';
import { asSent } from '@/lib/routing/walk/offload';
import type { Trip } from '@/lib/routing/walk/walk';
import { SCORE, type Miss } from './misses/miss';
import { isAtDoor } from './misses/place';
import { specificityOf } from './specificity';

const anyIsWritten = remembered((rules: readonly Rule[]) => rules.some((rule) => !rule.implicit));

/** Somebody wrote a rule for this very host, so the request spells it right. */
function isHostNamed({ model, journey }: Trip): boolean {
  return anyIsWritten(model.rulesForHost(journey.request.host));
}

/**
 * How unlikely it is, beyond its misses, that a rule was written for a request like this one.
 * Undefined: it is a bystander, written for something else.
 */
export function scoreOfPurpose(
  trip: Trip,
  rule: Rule,
  misses: readonly Miss[],
): number | undefined {
  const isOwnHost = hostsOf(rule.match).includes(trip.journey.request.host);
  // Where a plain router redirects and has a backend too, its TLS twin may have been forgotten.
  if (redirectsHere(trip, rule))
    return isOwnHost && rule.backends.length ? SCORE.far - 0.5 : undefined;
  if (isOwnHost) return 0;
  const otherHost = misses.find(({ about }) => about === 'host');
  if (otherHost) return ofOtherHost(trip, otherHost, misses);
  if (!isHostNamed(trip) && namesDomain(trip, rule)) return 0.1;
  return rule.layer === 'stream' ? ofPort(trip, rule, misses) : ofManyHosts(trip, rule, misses);
}

const has = (misses: readonly Miss[], about: Miss['about']) =>
  misses.some((miss) => miss.about === about);

/** The request is where the rule sends clients, so the rule has nothing left to do for it. */
function redirectsHere({ journey }: Trip, { filters, backends, tls }: Rule): boolean {
  const { request } = journey;
  const scheme = asSent(request).tls ? 'https' : 'http';
  const passesOn = backends.length > 0 && tls !== 'none';
  return filters.some(
    (filter) =>
      filter.type === 'redirect' &&
      !passesOn &&
      !filter.when &&
      !filter.path &&
      (filter.scheme ?? scheme) === scheme &&
      (filter.hostname ?? request.host) === request.host &&
      (filter.port ?? request.port) === request.port,
  );
}

/** A slip of the pen is always possible. A merely similar name is another site, once this one is known. */
function ofOtherHost(trip: Trip, miss: Miss, misses: readonly Miss[]): number | undefined {
  const isNamed = isHostNamed(trip);
  const isFar = has(misses, 'far-path');
  if (miss.isMistake) return 0;
  if (miss.score > SCORE.near) return isNamed || isFar ? undefined : 0;
  if (!isNamed) return 0;
  return isFar ? undefined : SCORE.near + 0.2;
}

/** Its author wrote a wildcard or a regex for the host's domain. A listener's is not the author's. */
function namesDomain({ journey }: Trip, { match }: Rule): boolean {
  const labels = journey.request.host.split('.').filter((label) => label.length > 2);
  return conditionsIn(match).some(
    ({ subject, test, field }) =>
      (subject === 'host' || subject === 'sni') &&
      field !== undefined &&
      'value' in test &&
      labels.some((label) => test.value.includes(label)),
  );
}

/** A stream rule without a server name is chosen by address and port alone. */
function ofPort(trip: Trip, rule: Rule, misses: readonly Miss[]): number | undefined {
  const { request, foundBy, entrance } = trip.journey;
  const ports = trip.model.listener(rule.listener ?? '')?.ports ?? [];
  if (has(misses, 'door') || (request.speaksHttp && isHostNamed(trip))) return undefined;
  if (ports.includes(request.port)) return SCORE.near + 0.2;
  if (request.speaksHttp) return undefined;
  const isMeant = isAtDoor(trip, rule) && (!ports.length || (entrance && foundBy !== 'port'));
  return isMeant ? SCORE.near + 0.2 : undefined;
}

/** A rule for a wildcard or for every host fits many requests, so something else must point to it. */
function ofManyHosts(trip: Trip, rule: Rule, misses: readonly Miss[]): number | undefined {
  const { request, foundBy } = trip.journey;
  const hasPath = specificityOf(rule).path >= 1;
  const isMistake = misses.every((miss) => miss.isMistake);
  const score = hostsOf(rule.match).includes(ANY_HOST) ? SCORE.near + 0.2 : 0.1;

  if (!hasPath && has(misses, 'door')) return undefined;
  // An address or localhost tells nothing: only such rules can serve it.
  const isNameless = !isHostNamed(trip) && (isAddress(request.host) || !request.host.includes('.'));
  if (has(misses, 'far-path') && !(isNameless && isAtDoor(trip, rule))) return undefined;
  if (!isMistake && isForOperators(trip, rule)) return undefined;
  if (!isHostNamed(trip)) return score;
  if (foundBy !== 'port' && !isAtDoor(trip, rule)) return undefined;
  if (hasPath) return score + 0.1;
  return isMistake || has(misses, 'hidden') ? SCORE.possible + 0.2 : undefined;
}

/** It is on a port that browsers don't dial, as a proxy's dashboard is, and the request is not plainly for it. */
function isForOperators(trip: Trip, rule: Rule): boolean {
  const { request } = trip.journey;
  const ports = trip.model.listener(rule.listener ?? '')?.ports;
  const isWebPort = (port: number) => port % 1000 === 80 || port === 8000 || isTlsPort(port);
  if (!ports || ports.some((port) => port === request.port || isWebPort(port))) return false;
  if (isHostNamed(trip)) return true;
  const stems = stemsOf(rule.match).filter(Boolean);
  return stems.length
    ? !stems.includes(request.path.toLowerCase().replace(/\/$/, ''))
    : ports.length > 0;
}
