import type { BackendRef } from '@/lib/apis/gateway-api/schemas/references';
import type { Backend } from '@/lib/model/backend';
import { Kinds } from '@/lib/objects/kinds/kinds';
import { parseId } from '@/lib/objects/snapshot/id';

/** Written where a port's name can't be turned into its number. */
export const GUESSED_PORT = 80;

export function referenceTo({ target, port }: Backend, from: string, kinds?: Kinds): BackendRef {
  const { kind, namespace, name } = parseId(target);
  const place = { name, ...(namespace && namespace !== from && { namespace }) };
  return kind === 'Service'
    ? { ...place, port: port ?? GUESSED_PORT }
    : { group: kinds?.get(kind)?.group, kind, ...place };
}

/** Percentages where they are whole, else the smallest whole numbers in the same ratio. */
export function weightsOf(shares: readonly number[]): number[] {
  const isWhole = (total: number) =>
    shares.every((share) => Math.abs(share * total - Math.round(share * total)) < 1e-7);
  let total = isWhole(100) ? 100 : 1;
  while (total < 10_000 && !isWhole(total)) total++;
  return shares.map((share) => Math.round(share * total));
}
