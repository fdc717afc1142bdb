import { uniqueBy } from '@/lib/collections/group';
import { maskText } from '@/lib/manifests/credentials';
import { describeMatch, withoutHost } from '@/lib/match/describe';
import type { Backend } from '@/lib/model/backend';
import { isTlsPort } from '@/lib/model/front-door';
import { allOf, conjuncts, type Match, required } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import { offloadAt } from '@/lib/model/offload';
import { certificateFor } from '@/lib/trace/certificate';
import { accessOf, servingWays } from './access';
import { answerOf } from './answer';
import { type ExposureFilter, filtered } from './filter';
import { isFailing } from './health';
import type { ExposureRow, RowBackend, RowPort, RowTls } from './row';
import { type Line, linesOf } from './table';
import { mainWay, type Way, wayTo } from './way';

/** What is exposed where, sorted by host and path. */
export function exposureRows(
  model: Model,
  filter: ExposureFilter = {},
  now = Date.now(),
): ExposureRow[] {
  return filtered(model, linesOf(model, now), filter).map((line) => rowOf(model, line));
}

export function rowOf(model: Model, { entry: { host, match, rules }, health }: Line): ExposureRow {
  const ways = rules.map((rule) => wayTo(model, rule));
  const main = mainWay(ways);
  const { rule, door, listener } = main;
  const open = main.blocked ? ways : ways.filter((way) => !way.blocked);
  const serving = servingWays(ways, main);
  const { scope, authentication } = accessOf(model, ways, main);
  const backends = main.answer ? [] : rule.backends;
  const parts = [
    rule.route,
    listener?.origin.object ?? rule.door,
    ...backends.map(({ target }) => target),
  ];
  const addresses = door?.addresses ?? [];
  return {
    host,
    match,
    path: pathOf(rule.match),
    layer: rule.layer,
    route: rule.route,
    field: rule.origin.field,
    door: rule.door,
    addresses,
    scope,
    ports: portsOf(open, main),
    tls: offloadedTls(serving) ?? tlsOf(host, main),
    authentication,
    answer: answerOf(main),
    backends: backends.map(rowBackend),
    draft: parts.some((id) => model.snapshot.get(id)?.provenance === 'overlay'),
    ...health,
    ...(health.reason && { reason: maskText(health.reason) }),
  };
}

export function pathOf(match: Match): ExposureRow['path'] {
  const [path] = required(match, 'path');
  if (!path || path.test.kind === 'present') return undefined;
  const { kind, value } = path.test;
  const rest = conjuncts(withoutHost(match)).filter((part) => part !== path);
  return {
    type: kind === 'exact' || kind === 'regex' ? kind : 'prefix',
    value,
    and: rest.length ? describeMatch(allOf(...rest)) : undefined,
  };
}

function portsOf(ways: readonly Way[], main: Way): RowPort[] {
  const ports = ways.flatMap((way): RowPort[] => {
    const { listener, answer } = way;
    if (!listener) return [];
    const redirects = (answer && answer.type !== 'respond' && !main.answer) || undefined;
    const numbers = listener.ports.length ? listener.ports : [undefined];
    return numbers.map((port) => ({ port, protocol: protocolOf(way, port), redirects }));
  });
  return uniqueBy(ports, ({ port, protocol }) => `${port} ${protocol}`).sort(
    (a, b) =>
      Number(b.protocol === 'HTTPS') - Number(a.protocol === 'HTTPS') ||
      (a.port ?? 0) - (b.port ?? 0),
  );
}

function protocolOf({ door, listener, rule, tls }: Way, port = 0): string {
  if (listener?.protocol === 'UDP') return 'UDP';
  // A listener that is only guessed may stand for a plain port and a secure one.
  const isGuess = door?.assumed && listener?.protocol === 'Any' && !rule.tls && !listener.tls;
  const isSecure = isGuess ? isTlsPort(port) : (tls ?? offloadAt(door, port));
  if (rule.layer === 'stream') return isSecure ? 'TLS' : 'TCP';
  return isSecure ? 'HTTPS' : 'HTTP';
}

function offloadedTls(ways: readonly Way[]): RowTls | undefined {
  for (const { door, listener } of ways) {
    const offload = door?.offloads?.find(({ port }) => listener?.ports.includes(port));
    if (offload)
      return { mode: 'terminate', source: offload.certificate.source, issuer: 'load balancer' };
  }
  return undefined;
}

function tlsOf(host: string, { tls: mode, listener, rule }: Way): RowTls | undefined {
  if (mode !== 'terminate') return mode && { mode };
  const { source, secret, issuer, notAfter } = certificateFor(host, listener, rule) ?? {};
  return { mode, source, secret, issuer, notAfter };
}

export function rowBackend(backend: Backend): RowBackend {
  const { target, port, share, pods } = backend;
  const known = { target, port, share, failing: isFailing(backend) };
  switch (pods.state) {
    case 'known': {
      const [ready, total] = [pods.ready, Math.max(pods.ready, pods.endpoints.length)];
      return { ...known, ready, total, pods: total ? `${ready}/${total} ready` : 'no pods' };
    }
    case 'assumed':
      return { ...known, pods: 'pods unknown' };
    case 'external':
      return { ...known, pods: 'external' };
    case 'none':
      return { ...known, pods: 'unresolved' };
  }
}
