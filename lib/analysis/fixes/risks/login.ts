import { amend } from '@/lib/editing/amend';
import type { Fault, Remedy } from '@/lib/model/fault';
import { isLogin } from '@/lib/model/guard';
import { required } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import type { TraceRequest } from '@/lib/model/request';
import { parseRequest } from '@/lib/routing/request/request';
import { certificateFor, certifies } from '@/lib/routing/walk/certificate';
import { isSecure, listenersOf } from '@/lib/routing/walk/listeners';
import { chainFrom, isRedirect } from '@/lib/routing/walk/redirect-chain';
import { type Journey, walk } from '@/lib/routing/walk/walk';
import { removals } from './duplicate';
import { firstProved } from './proved';

const asksForLogin = ({ runs }: Journey) => runs.some(({ filter }) => isLogin(filter));

/**
 * Gives the protected rule the requests that get around it on its own host. A route on another
 * host may be open on purpose, and a login there would lock its clients out.
 */
export function withoutBypass(model: Model, { rule, request }: Fault): Remedy | undefined {
  if (!rule || !request) return undefined;
  const sent = parseRequest(request);
  const { winner: open } = walk(model, sent);
  const [path] = required(rule.match, 'path');
  if (!open) return undefined;
  const remedies = [
    ...amend(model, rule, (api, site) => api.outrank?.(site, open)),
    ...amend(
      model,
      rule,
      (api, site) => path && api.addPath?.(site, path, { kind: 'exact', value: sent.path }),
    ),
    ...removals(model, open, 'which serves the same without a login'),
  ];
  return firstProved(
    model,
    remedies,
    ({ kinds, before, after }) =>
      kinds.includes('authentication-gained') &&
      before.rule?.object === open.route &&
      after.rule?.object === rule.route,
    (after) => asksForLogin(walk(after, sent)),
  );
}

/** Sends plain requests to HTTPS before the login, where HTTPS serves them with a certificate. */
export function withoutPlainLogin(model: Model, { rule, request }: Fault): Remedy | undefined {
  if (!rule || !request) return undefined;
  const secure = listenersOf(model, rule).filter(isSecure);
  const remedies = [
    ...amend(model, rule, (api, site) => api.redirectToHttps?.(site)),
    ...(secure.length ? amend(model, rule, (api, site) => api.keepTo?.(site, secure)) : []),
  ];
  return firstProved(
    model,
    remedies,
    (change, after) => isServedOverTls(model, after, change.request),
    (after) => isServedOverTls(model, after, request),
  );
}

/** It is redirected before any login, and then gets what it got before, with a trusted certificate. */
function isServedOverTls(before: Model, after: Model, request: TraceRequest): boolean {
  const old = walk(before, parseRequest(request));
  const journey = walk(after, parseRequest(request));
  const { hops, loop } = chainFrom({ model: after, request, journey });
  const last = hops[1]?.journey;
  if (loop || !isRedirect(journey) || asksForLogin(journey) || !last?.request.sni) return false;
  const certificate = certificateFor(last.request.sni, last.listener, last.winner);
  const targets = ({ winner }: Journey) => winner?.backends.map(({ target }) => target).join();
  return (
    certificate !== undefined &&
    !certificate.selfSigned &&
    !certificate.fault &&
    certifies(certificate, last.request.sni) !== false &&
    targets(last) === targets(old) &&
    (asksForLogin(last) || !asksForLogin(old))
  );
}
