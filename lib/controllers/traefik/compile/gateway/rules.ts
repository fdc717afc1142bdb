import type { RouteContext } from '@/lib/apis/gateway-api/context';
import type { RuleSite } from '@/lib/apis/gateway-api/implementation';
import type { Route } from '@/lib/apis/gateway-api/route-kinds';
import {
  noBackend,
  originOfRule,
  rulesOf,
  type RuleSpec,
  type Template,
} from '@/lib/apis/gateway-api/route-rules';
import { sharesOf } from '@/lib/apis/service/backend';
import type { Backend } from '@/lib/model/backend';
import type { Cluster } from '@/lib/model/cluster';
import type { Filter } from '@/lib/model/filter';
import { conjuncts, type Match } from '@/lib/model/match';
import { inside, type Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import { invalidRegex } from '@/lib/routing/match/regex-fault';
import { Build } from '../build';
import { entryPointFault } from '../entry-point';
import type { Installation } from '../installation';
import { scaled } from '../services/tree';
import { tlsOptionsOf } from '../tls';
import { outsideNamespaces } from '../watch';
import { gatewayBackends } from './backends';
import { gatewayFilters } from './filters';
import { entryPointFor } from './listeners';
import { timesCounted } from './parents';
import { hostPriority, ranked } from './priority';

export function traefikTemplates(installation: Installation, route: Route, context: RouteContext) {
  const unread = outsideNamespaces(installation, installation.gateway, route);
  const builds: Build[] = [];
  const templates = rulesOf(route, context).flatMap(
    ({ spec, matches, prefix = '/' }, order): Template[] => {
      const origin = originOfRule(route, order);
      const build = new Build(context.cluster, installation, installation.gateway, route.id);
      const actions = actionsOf(build, spec, origin, prefix, context);
      builds.push(build);
      return matches.map((written, n) => {
        const { match, priority } = ranked(route, order, n, written);
        const fault = unread ?? invalidRegex(match, origin) ?? build.faults[0];
        return { ...actions, origin, order, match, priority, fault, uses: [...build.uses] };
      });
    },
  );
  context.assumptions.push(...new Set(builds.flatMap((build) => [...build.assumptions])));
  return {
    templates,
    faults: builds.flatMap((build) => [...build.faults.slice(1), ...build.warnings]),
  };
}

function actionsOf(
  build: Build,
  spec: RuleSpec,
  origin: Origin,
  prefix: string,
  context: RouteContext,
) {
  const answer = (status: number, fault: NonNullable<Rule['fault']>, name: string): Filter => ({
    type: 'respond',
    status,
    reason: fault.message,
    fault,
    origin: fault.origin,
    name,
  });
  const own = gatewayFilters(build, spec.filters, origin, prefix, context);
  if (own.fault) return { filters: [answer(500, own.fault, 'Unsupported filter')], backends: [] };

  const refs = spec.backendRefs ?? [];
  const shares = sharesOf(refs.map(({ weight = 1 }) => weight));
  const backends = refs.flatMap((ref, n): Backend[] => {
    const at = inside(origin, 'backendRefs', n);
    const leaves = scaled(gatewayBackends(build, ref, at, context), shares[n] ?? 0);
    // A TraefikService is built by another provider, which knows nothing of these filters.
    if (ref.kind === 'TraefikService' || leaves.some(({ status }) => status === 500)) return leaves;
    const { filters, fault } = gatewayFilters(build, ref.filters, at, prefix, context);
    return leaves.map((leaf) => ({ ...leaf, filters, ...(fault && { fault, status: 500 }) }));
  });
  if (shares.some(Boolean)) return { filters: own.filters, backends };

  const fault = noBackend(origin, refs.length);
  if (context.protocol !== 'HTTP') build.warnings.push(fault);
  const mayAnswer = own.filters.some(
    ({ type }) => type.startsWith('redirect') || type === 'opaque',
  );
  const empty = { ...answer(503, fault, 'No backend'), ...(mayAnswer && { fault: undefined }) };
  const isAnswered =
    context.protocol !== 'HTTP' ||
    own.filters.some((one) => one.type === 'redirect' && !one.unlessThere && !one.when);
  return { filters: isAnswered ? own.filters : [...own.filters, empty], backends };
}

/** Makes a rule on a Gateway's listener a router on its entry point. */
export function placeRule(
  cluster: Cluster,
  installation: Installation,
  rule: Rule,
  site: RuleSite,
): Rule {
  const { listener, hostnames } = site;
  const entryPoint = entryPointFor(installation, listener);
  const isTls = listener.protocol === 'HTTPS' || listener.protocol === 'TLS';
  const tls = isTls ? (listener.passthrough ? 'passthrough' : 'terminate') : 'none';
  const placed = {
    ...rule,
    tls,
    priority: hostPriority(rule, hostnames),
    countsAs: timesCounted(site),
  } as const;
  if (rule.layer === 'stream') return { ...placed, match: oneLabelDeep(rule.match) };

  const build = new Build(cluster, installation, installation.gateway, rule.route);
  const gates = isTls ? tlsOptionsOf(build, undefined).filters : [];
  const exact = hostnames.filter((name) => !name.startsWith('*'));
  const isDeclared = isTls && rule.fault?.stage !== 'attachment';
  return {
    ...placed,
    handshake: isDeclared ? { names: exact.length ? exact : ['*'] } : undefined,
    filters: gates.length ? [...gates, ...rule.filters] : rule.filters,
    fault: rule.fault ?? (entryPoint && entryPointFault(cluster, installation, entryPoint)),
  };
}

/** In a TLSRoute, Traefik lets a star stand for one label only. */
function oneLabelDeep(match: Match): Match {
  const [only, ...rest] = conjuncts(match);
  if (rest.length || only?.type !== 'condition' || only.test.kind !== 'wildcard') return match;
  return { ...only, test: { ...only.test, depth: 'one' } };
}
