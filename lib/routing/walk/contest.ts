import { groupBy } from '@/lib/base/collections/group';
import { remembered } from '@/lib/base/collections/remembered';
import { byPrecedence, type Dialect } from '@/lib/model/dialect';
import type { Listener } from '@/lib/model/front-door';
import { patternsFor } from '@/lib/model/hostname';
import { conditionsIn, required } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import { FEW_RULES, rulesNearPath } from '@/lib/model/path-index';
import type { Rule } from '@/lib/model/rule';
import { type Facts, holds, type Truth } from '@/lib/routing/match/holds';
import type { Request } from '@/lib/routing/request/request';
import { type Handshake, looksForTls } from './handshake';

/** A rule for the request's host, whether or not it takes part. */
export interface Candidate {
  rule: Rule;
  matches: Truth;
  /** Why it takes no part. */
  barred?: 'fault' | 'other-listener' | 'needs-tls' | 'needs-plain' | 'other-host' | 'http-first';
}

export interface Contest {
  /** Those that take part come first, in order of precedence. */
  candidates: Candidate[];
  /** The first that takes part and is not known to fail. If `matches` is undefined, it is open. */
  winner?: Candidate;
  /** Where only one host's rules are tried: that host. */
  server?: string;
}

const byListener = remembered((rules: readonly Rule[]) =>
  groupBy(rules, (rule) => rule.listener ?? []),
);

/** The rules written for a request's host that may match its path, on any listener or none. */
export function rulesNear(model: Model, request: Request, path: string): Rule[] {
  const patterns = patternsFor(request.host);
  if (request.sni && request.sni !== request.host) patterns.push(...patternsFor(request.sni));
  const near = new Set<Rule>();
  for (const pattern of patterns) {
    for (const rule of rulesNearPath(model.rulesForHost(pattern), path)) near.add(rule);
  }
  return [...near];
}

export function contest(
  model: Model,
  request: Request,
  dialect: Dialect,
  scope: readonly Listener[],
  facts: Facts,
  claimed?: Handshake['claimed'],
): Contest {
  const listening = new Set(scope.map((listener) => listener.id));
  const takesTlsUnread = ({ layer, match }: Rule) =>
    layer === 'stream' &&
    !conditionsIn(match).some(({ subject }) => subject === 'sni') &&
    !looksForTls(model, scope);
  const barOf = (rule: Rule): Candidate['barred'] => {
    if (rule.fault) return 'fault';
    if (rule.listener === undefined || !listening.has(rule.listener)) return 'other-listener';
    if (rule.tls === 'none' && request.tls && !takesTlsUnread(rule)) return 'needs-plain';
    const yields = claimed === 'name' || (claimed === 'any' && !conditionsIn(rule.match).length);
    if (rule.layer === 'stream' && yields) return 'http-first';
    return rule.tls && rule.tls !== 'none' && !request.tls ? 'needs-tls' : undefined;
  };
  const takesHost = (rule: Rule) =>
    rule.layer === 'http' &&
    !barOf(rule) &&
    required(rule.match, 'host').every((one) => holds(one, facts));
  const server = dialect.isolatesHosts
    ? patternsFor(request.host).find((pattern) =>
        scope.some(({ id }) => onListener(model.rulesForHost(pattern), id).some(takesHost)),
      )
    : undefined;

  const path = dialect.normalizePath?.(request.path).matched ?? request.path;
  const served =
    server === undefined ? undefined : new Set(rulesNearPath(model.rulesForHost(server), path));
  const inOrder = byPrecedence(dialect);
  const candidates = rulesNear(model, request, path)
    .map((rule): Candidate => {
      const isHidden = served && rule.layer === 'http' && !served.has(rule);
      return {
        rule,
        matches: holds(rule.match, facts),
        barred: barOf(rule) ?? (isHidden ? 'other-host' : undefined),
      };
    })
    .sort((a, b) => tier(a) - tier(b) || inOrder(a.rule, b.rule));
  return {
    candidates,
    server,
    winner: candidates.find(({ barred, matches }) => !barred && matches !== false),
  };
}

/** One proxy's rules may stand behind thousands of another's for the same host. */
function onListener(rules: readonly Rule[], listener: string): readonly Rule[] {
  return rules.length <= FEW_RULES ? rules : (byListener(rules).get(listener) ?? []);
}

/** A connection is offered to the stream rules before anybody reads HTTP from it. */
function tier({ rule, barred }: Candidate): number {
  if (barred) return 2;
  return rule.layer === 'stream' ? 0 : 1;
}
