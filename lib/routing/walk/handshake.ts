import type { Index } from '@/lib/base/collections/indexes';
import type { Fault } from '@/lib/model/fault';
import type { Listener } from '@/lib/model/front-door';
import { ANY_HOST } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Call } from '@/lib/routing/request/request';

/** What the HTTP rules on a socket make of a TLS connection, before any request is read. */
export interface Handshake {
  /** `name`: one of them claims this server name. `any`: one of them claims every name. */
  claimed?: 'name' | 'any';
  /** Why the connection is closed. */
  fault?: Fault;
  /** The Host header belongs to other TLS options than the connection has. */
  isMisdirected?: boolean;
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

export function handshakeOf(model: Model, call: Call, scope: readonly Listener[]): Handshake {
  if (!call.tls) return {};
  const claimsOn = (name = '') =>
    scope.flatMap(({ id }) => distinct(model.rulesBy(byServerName, `${id} ${name}`)));
  // Rules that disagree on a name's options leave it with the default ones.
  const shared = (claims: Rule['handshake'][]) =>
    claims.every((claim) => claim?.options === claims[0]?.options) ? claims[0] : undefined;

  const exact = claimsOn(call.sni);
  const claims = exact.length ? exact : claimsOn(call.sni?.replace(/^[^.]*\./, '*.'));
  return {
    claimed: claims.length ? 'name' : claimsOn(ANY_HOST).length ? 'any' : undefined,
    fault: shared(claims)?.fault,
    isMisdirected:
      call.host !== call.sni && shared(exact)?.options !== shared(claimsOn(call.host))?.options,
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
