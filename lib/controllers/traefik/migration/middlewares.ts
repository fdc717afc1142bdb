import { type Manifest, manifestOf, slug } from '@/lib/apis/gateway-api/migration/manifest';
import { deepEqual } from '@/lib/base/collections/equal';
import { groupBy } from '@/lib/base/collections/group';
import { isMapping, valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Backend } from '@/lib/model/backend';
import type { Filter } from '@/lib/model/filter';
import type { Model } from '@/lib/model/model';
import { maskData } from '@/lib/objects/manifests/mask';
import { idOf, parseId } from '@/lib/objects/snapshot/id';

/** An ExtensionRef can only name a Middleware beside the route. Any other needs a stand-in there. */
export function middlewareFor(
  model: Model,
  { origin, name: title }: Filter,
  namespace: string,
  mayCross: boolean,
): { name: string; needs?: Manifest } | undefined {
  const standIn = (stem: string, spec: Record<string, unknown>) => {
    const taken = model.snapshot.get(idOf('Middleware', namespace, slug(stem)));
    const name = slug(taken && !deepEqual(taken.raw.spec, spec) ? `${stem}-migrated` : stem);
    return {
      name,
      needs: manifestOf('Middleware', namespace, name, spec, {}, 'traefik.io/v1alpha1'),
    };
  };
  const chainTo = (name: string, from?: string) => ({
    chain: { middlewares: [{ name, ...(from && { namespace: from }) }] },
  });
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

/** A TraefikService that does more than weigh stays whole, since Traefik's HTTPRoutes can name it. */
export function keepingTraefikServices(
  { snapshot }: Model,
  backends: readonly Backend[],
): Backend[] {
  const doesMore = (id: string) =>
    id.startsWith('TraefikService/') &&
    /"(mirroring|failover|highestRandomWeight|sticky|healthCheck|serversTransport|scheme)"/.test(
      JSON.stringify(snapshot.get(id)?.raw.spec ?? {}),
    );
  const groups = groupBy(backends.entries(), ([position, { through = [] }]) =>
    through[0]?.startsWith('TraefikService/') ? through[0] : String(position),
  );
  return [...groups].flatMap(([target, entries]) => {
    const leaves = entries.map(([, backend]) => backend);
    const [first] = leaves;
    if (!first || !leaves.some(({ through }) => through?.some(doesMore))) return leaves;
    const share = leaves.reduce((sum, leaf) => sum + leaf.share, 0);
    return [
      {
        ...first,
        origin: { object: target, field: '' },
        target,
        share,
        filters: [],
        protocol: undefined,
      },
    ];
  });
}

/** Traefik applies the TLSOption named `default` to a Gateway's routes as well. */
export function isEverywhere({ snapshot }: Model, { origin }: Filter): boolean {
  const resource = snapshot.get(origin.object);
  return resource?.kind === 'TLSOption' && resource.name === 'default';
}
