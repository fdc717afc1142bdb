import { remembered } from '@/lib/base/collections/remembered';
import { isTlsPort } from '@/lib/model/front-door';
import { ANY_HOST, hostsOf } from '@/lib/model/hostname';
import { conditionsIn } from '@/lib/model/match';
import { stemsOf } from '@/lib/model/path-index';
import type { Rule } from '@/lib/model/rule';
import { isAddress } from '@/lib/routing/request/request';
import { asSent } from '@/lib/routing/walk/offload';
import { DOUBT, type Miss } from './misses/miss';
import { isAtDoor } from './misses/place';
import { specificityOf } from './specificity';
import type { Scene } from './suspect';

const anyIsWritten = remembered((rules: readonly Rule[]) => rules.some((rule) => !rule.implicit));

/** Somebody wrote a rule for this very host, so the request spells it right. */
function isHostNamed({ model, journey }: Scene): boolean {
  return anyIsWritten(model.rulesForHost(journey.call.host));
}

/**
 * How unlikely it is, beyond its misses, that a rule was written for a request like this one.
 * Undefined: it is a bystander, written for something else.
 */
export function doubtOfPurpose(
  scene: Scene,
  rule: Rule,
  misses: readonly Miss[],
): number | undefined {
  const isOwnHost = hostsOf(rule.match).includes(scene.journey.call.host);
  // Where a plain router redirects and has a backend too, its TLS twin may have been forgotten.
  if (redirectsHere(scene, rule))
    return isOwnHost && rule.backends.length ? DOUBT.far - 0.5 : undefined;
  if (isOwnHost) return 0;
  const otherHost = misses.find(({ about }) => about === 'host');
  if (otherHost) return ofOtherHost(scene, otherHost, misses);
  if (!isHostNamed(scene) && namesDomain(scene, rule)) return 0.1;
  return rule.layer === 'stream' ? ofPort(scene, rule, misses) : ofManyHosts(scene, rule, misses);
}

const has = (misses: readonly Miss[], about: Miss['about']) =>
  misses.some((miss) => miss.about === about);

/** The request is where the rule sends clients, so the rule has nothing left to do for it. */
function redirectsHere({ journey }: Scene, { filters, backends, tls }: Rule): boolean {
  const { call } = journey;
  const scheme = asSent(call).tls ? 'https' : 'http';
  const passesOn = backends.length > 0 && tls !== 'none';
  return filters.some(
    (filter) =>
      filter.type === 'redirect' &&
      !passesOn &&
      !filter.when &&
      !filter.path &&
      (filter.scheme ?? scheme) === scheme &&
      (filter.hostname ?? call.host) === call.host &&
      (filter.port ?? call.port) === call.port,
  );
}

/** A slip of the pen is always possible. A merely similar name is another site, once this one is known. */
function ofOtherHost(scene: Scene, miss: Miss, misses: readonly Miss[]): number | undefined {
  const isNamed = isHostNamed(scene);
  const isFar = has(misses, 'far-path');
  if (miss.isMistake) return 0;
  if (miss.doubt > DOUBT.near) return isNamed || isFar ? undefined : 0;
  if (!isNamed) return 0;
  return isFar ? undefined : DOUBT.near + 0.2;
}

/** Its author wrote a wildcard or a regex for the host's domain. A listener's is not the author's. */
function namesDomain({ journey }: Scene, { match }: Rule): boolean {
  const labels = journey.call.host.split('.').filter((label) => label.length > 2);
  return conditionsIn(match).some(
    ({ subject, test, field }) =>
      (subject === 'host' || subject === 'sni') &&
      field !== undefined &&
      'value' in test &&
      labels.some((label) => test.value.includes(label)),
  );
}

/** A stream rule without a server name is chosen by address and port alone. */
function ofPort(scene: Scene, rule: Rule, misses: readonly Miss[]): number | undefined {
  const { call, foundBy, entrance } = scene.journey;
  const ports = scene.model.listener(rule.listener ?? '')?.ports ?? [];
  if (has(misses, 'door') || (call.speaksHttp && isHostNamed(scene))) return undefined;
  if (ports.includes(call.port)) return DOUBT.near + 0.2;
  if (call.speaksHttp) return undefined;
  const isMeant = isAtDoor(scene, rule) && (!ports.length || (entrance && foundBy !== 'port'));
  return isMeant ? DOUBT.near + 0.2 : undefined;
}

/** A rule for a wildcard or for every host fits many requests, so something else must point to it. */
function ofManyHosts(scene: Scene, rule: Rule, misses: readonly Miss[]): number | undefined {
  const { call, foundBy } = scene.journey;
  const hasPath = specificityOf(rule).path >= 1;
  const isMistake = misses.every((miss) => miss.isMistake);
  const doubt = hostsOf(rule.match).includes(ANY_HOST) ? DOUBT.near + 0.2 : 0.1;

  if (!hasPath && has(misses, 'door')) return undefined;
  // An address or localhost tells nothing: only such rules can serve it.
  const isNameless = !isHostNamed(scene) && (isAddress(call.host) || !call.host.includes('.'));
  if (has(misses, 'far-path') && !(isNameless && isAtDoor(scene, rule))) return undefined;
  if (!isMistake && isForOperators(scene, rule)) return undefined;
  if (!isHostNamed(scene)) return doubt;
  if (foundBy !== 'port' && !isAtDoor(scene, rule)) return undefined;
  if (hasPath) return doubt + 0.1;
  return isMistake || has(misses, 'hidden') ? DOUBT.possible + 0.2 : undefined;
}

/** It is on a port that browsers don't dial, as a proxy's dashboard is, and the request is not plainly for it. */
function isForOperators(scene: Scene, rule: Rule): boolean {
  const { call } = scene.journey;
  const ports = scene.model.listener(rule.listener ?? '')?.ports;
  const isWebPort = (port: number) => port % 1000 === 80 || port === 8000 || isTlsPort(port);
  if (!ports || ports.some((port) => port === call.port || isWebPort(port))) return false;
  if (isHostNamed(scene)) return true;
  const stems = stemsOf(rule.match).filter(Boolean);
  return stems.length
    ? !stems.includes(call.path.toLowerCase().replace(/\/$/, ''))
    : ports.length > 0;
}
