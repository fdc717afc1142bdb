import type { Manifest } from '@/lib/apis/gateway-api/migration/manifest';
import type { TargetProxy } from '@/lib/apis/gateway-api/migration/parts';
import type { HttpFilter } from '@/lib/apis/gateway-api/schemas/filters';
import { deepEqual } from '@/lib/base/collections/equal';
import type { Filter } from '@/lib/model/filter';
import { maskData } from '@/lib/objects/manifests/mask';
import { movesRequest } from './moves';
import { type RuleContext, standardFilters } from './standard';

export interface Kept {
  filters: HttpFilter[];
  needs: Manifest[];
  /** The old filters that no route can refer to. */
  left: Filter[];
}

export type Preference = 'standard' | 'exact' | 'middlewares';

/** For a proxy that keeps serving the route: a standard filter where one does the same, else an ExtensionRef. */
export function withOwnFilters(
  proxy: TargetProxy,
  chain: readonly Filter[],
  place: RuleContext,
  preference: Preference,
): Kept {
  const units = unitsOf(chain);
  const kept: Kept = { filters: [], needs: [], left: [] };
  // A standard rewrite works on the path as it was matched, so no other may have changed it.
  const isSimple =
    units.filter((unit) => unit.some((one) => movesRequest(one) || isUnseen(one))).length < 2;
  for (const unit of units) {
    const [first] = unit;
    const reference = first && proxy.extensionFor(first, place.namespace);
    const standard = (isSimple || !unit.some(movesRequest)) && standardFilters(unit, place);
    const isUsable =
      standard &&
      !standard.left.length &&
      !standard.filters.some(({ type }) => kept.filters.some((one) => one.type === type));
    const rest = units.slice(units.indexOf(unit) + 1).flat();
    const isBetter =
      isUsable &&
      (isRedirectAlone(standard.filters, rest) ||
        prefersStandard(unit, standard.filters, standard.isExact, preference, !rest.length));
    if (isUsable && (isBetter || !reference)) kept.filters.push(...standard.filters);
    else if (!reference) kept.left.push(...unit);
    else {
      kept.filters.push({
        type: 'ExtensionRef',
        extensionRef: reference.ref,
      });
      if (reference.needs) kept.needs.push(reference.needs);
    }
  }
  return kept;
}

const isUnseen = (filter: Filter) => filter.type === 'opaque' && filter.uncertain;

/** Before a service that only answers, such as `noop@internal`, a redirect is all that the rule does. */
function isRedirectAlone(filters: HttpFilter[], rest: Filter[]): boolean {
  return (
    filters.some(({ type }) => type === 'RequestRedirect') &&
    rest.length > 0 &&
    rest.every(({ type }) => type === 'respond')
  );
}

function prefersStandard(
  unit: Filter[],
  filters: HttpFilter[],
  isExact: boolean,
  preference: Preference,
  isLast: boolean,
): boolean {
  if (preference === 'middlewares' || !deepEqual(maskData(filters), filters)) return false;
  // A regex may treat some paths unlike those that were tried.
  const hasRegex = unit.some(
    (one) =>
      one.type === 'redirect-pattern' ||
      (one.type === 'rewrite' && one.path && /pattern|substitute/.test(one.path.kind)),
  );
  const redirects = filters.some(({ type }) => type === 'RequestRedirect');
  if (hasRegex || (redirects && !isLast)) return false;
  return preference === 'standard' || (isExact && filters.length > 0);
}

/** The filters of each Middleware in a chain. One that is listed twice starts again with its first filter. */
function unitsOf(chain: readonly Filter[]): Filter[][] {
  const units: Filter[][] = [];
  for (const filter of chain) {
    const unit = units.at(-1);
    const [first] = unit ?? [];
    const continues =
      first &&
      first.name === filter.name &&
      deepEqual(first.origin, filter.origin) &&
      !deepEqual(first, filter);
    if (unit && continues) unit.push(filter);
    else units.push([filter]);
  }
  return units;
}
