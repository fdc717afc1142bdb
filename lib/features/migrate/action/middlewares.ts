import { deepEqual } from '@/lib/base/collections/equal';
import { isMapping, valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Filter } from '@/lib/model/filter';
import type { Model } from '@/lib/model/model';
import { maskData } from '@/lib/objects/manifests/mask';
import type { HttpFilter } from '@/lib/objects/schemas/kinds';
import { idOf, parseId } from '@/lib/objects/snapshot/id';
import { type Manifest, manifestOf, slug } from '../emit/manifest';
import { movesRequest } from './moves';
import { type Place, standardFilters } from './standard';

export interface Kept {
  filters: HttpFilter[];
  needs: Manifest[];
  /** The old filters that no route can refer to. */
  left: Filter[];
}

export type Preference = 'standard' | 'exact' | 'middlewares';

/** For a Traefik that keeps serving the route: a standard filter where one does the same, else an ExtensionRef. */
export function withMiddlewares(
  model: Model,
  chain: readonly Filter[],
  place: Place,
  preference: Preference,
): Kept {
  const units = unitsOf(chain);
  const kept: Kept = { filters: [], needs: [], left: [] };
  // A standard rewrite works on the path as it was matched, so no other may have changed it.
  const isSimple =
    units.filter((unit) => unit.some((one) => movesRequest(one) || isUnseen(one))).length < 2;
  for (const unit of units) {
    const [first] = unit;
    const reference = first && referenceTo(model, first, place);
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
        extensionRef: { group: 'traefik.io', kind: 'Middleware', name: reference.name },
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

/** An ExtensionRef can only name a Middleware beside the route. Any other needs a stand-in there. */
function referenceTo(
  model: Model,
  { origin, name: title }: Filter,
  { site, namespace }: Place,
): { name: string; needs?: Manifest } | undefined {
  const standIn = (stem: string, spec: Record<string, unknown>) => {
    const taken = model.snapshot.get(idOf('Middleware', namespace, slug(stem)));
    const name = slug(taken && !deepEqual(taken.raw.spec, spec) ? `${stem}-migrated` : stem);
    return { name, needs: manifestOf('Middleware', namespace, name, spec) };
  };
  const chainTo = (name: string, from?: string) => ({
    chain: { middlewares: [{ name, ...(from && { namespace: from }) }] },
  });
  const mayCross = site.target.traefik?.crd.allowCrossNamespace;
  const [, unseen] = /^Middleware (\S+)$/.exec(title) ?? [];
  const isUnseenOne = unseen && !unseen.includes('/');
  if (isUnseenOne) {
    if (unseen.endsWith('@kubernetescrd')) {
      const own =
        unseen.startsWith(`${namespace}-`) &&
        unseen.slice(namespace.length + 1, unseen.indexOf('@'));
      if (own || !mayCross) return own ? { name: own } : undefined;
    }
    if (unseen.includes('@')) return standIn(unseen, chainTo(unseen));
    const written = valueAt(model.snapshot.get(origin.object)?.raw, parseField(origin.field));
    const from =
      isMapping(written) && typeof written.namespace === 'string'
        ? written.namespace
        : parseId(origin.object).namespace;
    return from === namespace
      ? { name: unseen }
      : standIn(`${from}-${unseen}`, chainTo(unseen, from));
  }
  const middleware = model.snapshot.get(origin.object);
  if (middleware?.kind !== 'Middleware') return undefined;
  const {
    name,
    namespace: from,
    raw: { spec },
  } = middleware;
  if (from === namespace) return { name };
  if (mayCross) return standIn(`${from}-${name}`, chainTo(name, from));
  // A copy would look for Secrets and Services in the wrong namespace, or spread a credential.
  const isPortable =
    isMapping(spec) &&
    !/secret|"service"|"plugin"/i.test(JSON.stringify(spec)) &&
    deepEqual(maskData(spec), spec);
  return isPortable ? standIn(`${from}-${name}`, spec) : undefined;
}
