import type { Index } from '@/lib/base/collections/indexes';
import type { Dialect } from '@/lib/model/dialect';
import type { Fault } from '@/lib/model/fault';
import type { Listener } from '@/lib/model/front-door';
import { ANY_HOST } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Request } from '@/lib/routing/request/request';
import type { Refusal } from './reception';

/** What the HTTP rules on a socket make of a TLS connection, before any request is read. */
export interface Handshake {
  /** `name`: one of them claims this server name. `any`: one of them claims every name. */
  claimed?: 'name' | 'any';
  /** Why the connection is closed. */
  fault?: Fault;
  /** The Host header belongs to other TLS options than the connection has. */
  isMisdirected?: boolean;
  /** The name or wildcard that it was made for. */
  pattern?: string;
}

const byServerName: Index<Rule> = {
  name: 'server-name',
  keys: ({ handshake, listener }) => handshake?.names.map((name) => `${listener} ${name}`) ?? [],
};

const withTls: Index<Rule> = {
  name: 'listener-with-tls',
  keys: ({ listener, handshake, layer, tls, fault }) =>
    listener && (handshake || (layer === 'stream' && tls !== 'none' && !fault)) ? [listener] : [],
};

/** Where no rule asks for TLS, the proxy does not look for it, and plain stream rules get it too. */
export function looksForTls(model: Model, scope: readonly Listener[]): boolean {
  return scope.some(({ id }) => model.rulesBy(withTls, id).length > 0);
}

const agreed = new WeakMap<readonly Rule[], Rule['handshake'][]>();

export function handshakeOf(
  model: Model,
  request: Request,
  scope: readonly Listener[],
  { servesOnlyItsHosts, sharesHostsOverTls }: Dialect,
): Handshake {
  if (!request.tls) return {};
  const claimsOn = (name = '') =>
    scope.flatMap(({ id }) => distinct(model.rulesBy(byServerName, `${id} ${name}`)));
  // Rules that disagree on a name's options leave it with the default ones.
  const shared = (claims: Rule['handshake'][]) =>
    claims.every((claim) => claim?.options === claims[0]?.options) ? claims[0] : undefined;

  const exact = claimsOn(request.sni);
  const wildcard = request.sni?.replace(/^[^.]*\./, '*.');
  const claims = exact.length ? exact : claimsOn(wildcard);
  if (servesOnlyItsHosts) {
    const pattern = exact.length
      ? request.sni
      : claims.length
        ? wildcard
        : claimsOn(ANY_HOST).length
          ? ANY_HOST
          : undefined;
    const isMisdirected =
      !sharesHostsOverTls &&
      pattern !== undefined &&
      pattern !== ANY_HOST &&
      request.host !== request.sni;
    return { claimed: exact.length ? 'name' : undefined, pattern, isMisdirected };
  }
  return {
    claimed: claims.length ? 'name' : claimsOn(ANY_HOST).length ? 'any' : undefined,
    fault: shared(claims)?.fault,
    isMisdirected:
      request.host !== request.sni &&
      shared(exact)?.options !== shared(claimsOn(request.host))?.options,
  };
}

/** Other rules ask for other TLS options on one of its names, so its own are not in force. */
export function hasDisputedOptions(model: Model, { handshake, listener }: Rule): boolean {
  return (
    handshake?.options !== undefined &&
    handshake.names.some(
      (name) => distinct(model.rulesBy(byServerName, `${listener} ${name}`)).length > 1,
    )
  );
}

/** One claim for each set of options, since a host may have very many rules. */
function distinct(rules: readonly Rule[]): Rule['handshake'][] {
  const claims = agreed.get(rules) ?? [
    ...new Map(rules.map(({ handshake }) => [handshake?.options, handshake])).values(),
  ];
  agreed.set(rules, claims);
  return claims;
}

/** Whether a proxy that serves only its own hosts refuses the connection. `winner` would take the request. */
export function refusalOf(
  model: Model,
  request: Request,
  listener: Listener,
  { pattern }: Handshake,
  winner?: Rule,
): Refusal | undefined {
  if (winner?.layer === 'stream') return undefined;
  const isIdle = !winner && model.rulesOn(listener.id).every(({ fault }) => fault);
  const isKnown = !request.tls || pattern !== undefined;
  return isIdle || !isKnown ? { type: 'unclaimed', listener, isIdle } : undefined;
}
