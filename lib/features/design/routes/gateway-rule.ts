import type { HttpFilter } from '@/lib/apis/gateway-api/schemas/filters';
import type { GrpcMatch, HttpMatch } from '@/lib/apis/gateway-api/schemas/matches';
import type { BackendRef } from '@/lib/apis/gateway-api/schemas/references';
import { deepEqual } from '@/lib/base/collections/equal';
import type { RouteRule } from '@/lib/editing/design/route';
import { idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { filterInWords, matchInWords } from './gateway-words';

export type FilteredRef = BackendRef & { filters?: readonly HttpFilter[] };

/** What the rules of all Gateway API routes have in common. */
export interface GatewayRule {
  matches?: readonly (HttpMatch | GrpcMatch)[];
  filters?: readonly HttpFilter[];
  backendRefs?: readonly FilteredRef[];
}

export function readRule({ namespace }: Resource, rule: GatewayRule, field: string): RouteRule {
  const { matches = [], filters = [], backendRefs = [] } = rule;
  return {
    field,
    paths: matches.length ? matches.map((match) => pathOf(match)?.value ?? '/') : ['/'],
    matches: matches.map((match, position) => ({
      field: `${field}.matches[${position}]`,
      text: matchInWords(match),
    })),
    filters: filters.map((filter, position) => ({
      field: `${field}.filters[${position}]`,
      text: filterInWords(filter),
      refers:
        filter.extensionRef && idOf(filter.extensionRef.kind, namespace, filter.extensionRef.name),
    })),
    backends: backendRefs.map((ref, position) => ({
      field: `${field}.backendRefs[${position}]`,
      target: idOf(ref.kind ?? 'Service', ref.namespace ?? namespace, ref.name),
      port: ref.port,
      weight: ref.weight ?? 1,
    })),
  };
}

/** A match's path, with the API's defaults. */
export function pathIn(match: HttpMatch | GrpcMatch) {
  const { type = 'PathPrefix', value = '/' } = pathOf(match) ?? {};
  return { type, value };
}

/** The rule's path, unless it has several matches. */
export function onlyPath({ matches = [] }: GatewayRule) {
  return matches.length < 2 ? pathIn(matches[0] ?? {}) : undefined;
}

/** The API server writes this match into a rule that has none. */
export function hasDefaultMatch({ matches }: GatewayRule): boolean {
  return deepEqual(matches, [{ path: { type: 'PathPrefix', value: '/' } }]);
}

const pathOf = (match: HttpMatch | GrpcMatch) => ('path' in match ? match.path : undefined);
