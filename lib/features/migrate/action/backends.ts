import { groupBy } from '@/lib/base/collections/group';
import type { Backend } from '@/lib/model/backend';
import type { Model } from '@/lib/model/model';
import type { BackendRef } from '@/lib/objects/schemas/kinds';
import { parseId } from '@/lib/objects/snapshot/id';

/** Written where a port's name can't be turned into its number. */
export const GUESSED_PORT = 80;

export function referenceTo({ target, port }: Backend, from: string): BackendRef {
  const { kind, namespace, name } = parseId(target);
  const place = { name, ...(namespace && namespace !== from && { namespace }) };
  return kind === 'Service'
    ? { ...place, port: port ?? GUESSED_PORT }
    : { group: 'traefik.io', kind, ...place };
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

/** Percentages where they are whole, else the smallest whole numbers in the same ratio. */
export function weightsOf(shares: readonly number[]): number[] {
  const isWhole = (total: number) =>
    shares.every((share) => Math.abs(share * total - Math.round(share * total)) < 1e-7);
  let total = isWhole(100) ? 100 : 1;
  while (total < 10_000 && !isWhole(total)) total++;
  return shares.map((share) => Math.round(share * total));
}
