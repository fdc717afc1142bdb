import type { Route } from '@/lib/apis/gateway-api/route-kinds';
import type { GrpcMatch } from '@/lib/apis/gateway-api/schemas/matches';
import { allOf, condition, conjuncts, type Match, pathTest, required } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import { isKind } from '@/lib/objects/snapshot/resource';

const BASIS = "Traefik's score for its path, method, headers, query and hostname";

/** One match of a route as Traefik takes it, with its priority before the hostnames count. */
export function ranked(
  route: Route,
  order: number,
  position: number,
  match: Match,
): Pick<Rule, 'match' | 'priority'> {
  if (isKind(route, 'GRPCRoute'))
    return grpc(route.body.spec.rules?.[order]?.matches?.[position] ?? {}, match);
  if (!isKind(route, 'HTTPRoute')) return { match };
  const score =
    pathScore(match) +
    1000 * required(match, 'method').length +
    100 * required(match, 'header').length +
    10 * required(match, 'query').length;
  return {
    match,
    priority: { value: score + (route.body.spec.rules?.length || 1) - order, basis: BASIS },
  };
}

function pathScore(match: Match): number {
  const test = pathTest(match);
  if (test?.kind === 'exact') return 100_000;
  const isRoot =
    !test || test.kind === 'present' || (test.kind === 'segments' && test.value === '/');
  return isRoot ? 1 : 10_000 + 100 * test.value.length;
}

/** Service and method become a regex that is open at both ends, whatever their type. */
function grpc({ method, headers = [] }: GrpcMatch, match: Match): Pick<Rule, 'match' | 'priority'> {
  const value = `/${method?.service || '[^/]+'}/${method?.method || '[^/]+'}`;
  const request = (name: string, ...values: string[]) =>
    `${name}(${values.map((one) => JSON.stringify(one)).join()})`;
  const text = [
    method ? request('PathRegexp', value) : request('PathPrefix', '/'),
    ...headers.map((one) =>
      request(one.type === 'RegularExpression' ? 'HeaderRegexp' : 'Header', one.name, one.value),
    ),
  ].join(' && ');
  const priority = { value: text.length, basis: 'the length of its match and hostname' };
  if (!method) return { match, priority };
  const [path] = required(match, 'path');
  const open = condition(
    'path',
    { kind: 'regex', value, anchor: 'none', flavour: 're2' },
    path?.field,
  );
  return { match: allOf(open, ...conjuncts(match).filter((part) => part !== path)), priority };
}

/** All hostnames of a route on one listener share a router, which the longest of them ranks. */
export function hostPriority(
  { priority, layer }: Rule,
  hostnames: readonly string[],
): Rule['priority'] {
  const length = (name: string) => (layer === 'stream' ? name.replace('*', '') : name).length;
  const longest = hostnames.reduce((most, name) => Math.max(most, length(name)), 0);
  if (priority) return { ...priority, value: priority.value + longest };
  return longest
    ? { value: longest, basis: "its hostname's length" }
    : { value: -1, basis: 'taking every name' };
}
