import ipaddr from 'ipaddr.js';
import { remembered } from '@/lib/base/collections/remembered';
import { IPV6_START, LINE_END, stretchOf } from '@/lib/model/address-ranges';
import type { Match } from '@/lib/model/match';
import { OTHER_CLIENT } from '@/lib/routing/walk/sample';

/** Addresses and CIDR ranges. A client is on the list or not. */
export type AddressList = readonly string[];

/** Documentation addresses, which make the plainest samples. */
const PLAIN = [OTHER_CLIENT, '2001:db8::77'].flatMap(stretchOf).map(({ first }) => first);

const stretchesOf = remembered((list: AddressList) => list.flatMap(stretchOf));

/** One address for each combination of these lists that a client can be on. */
export function clientsFor(lists: readonly AddressList[]): string[] {
  const edges = lists
    .flatMap((list, n) =>
      stretchesOf(list).flatMap(({ first, end }) => [
        { at: first, list: n, step: 1 },
        { at: end, list: n, step: -1 },
      ]),
    )
    .concat([IPV6_START, LINE_END].map((at) => ({ at, list: -1, step: 0 })))
    .sort((a, b) => Number(a.at - b.at));
  const depths = new Map<number, number>();
  const samples = new Map<string, bigint>();
  let first = 0n;
  for (const { at: end, list, step } of edges) {
    if (end > first) {
      const combination = [...depths.keys()].sort().join();
      const known = samples.get(combination);
      const plain = PLAIN.find((one) => first <= one && one < end);
      if (known === undefined)
        samples.set(combination, plain ?? (end - first > 1n ? first + 1n : first));
      else if (plain !== undefined && plain < IPV6_START) samples.set(combination, plain);
      first = end;
    }
    const depth = (depths.get(list) ?? 0) + step;
    if (depth) depths.set(list, depth);
    else depths.delete(list);
  }
  return [...samples.values()].map(addressAt);
}

/** The ranges that a match asks about. Those that are alternatives make one list. */
export function addressListsIn(match: Match): AddressList[] {
  if (match.type === 'condition') return rangeOf(match).map((range) => [range]);
  if (match.type === 'not') return addressListsIn(match.of);
  const ranges = match.type === 'any' ? match.of.flatMap(rangeOf) : [];
  const isList = ranges.length > 0 && ranges.length === match.of.length;
  return isList ? [ranges] : match.of.flatMap(addressListsIn);
}

function rangeOf(match: Match): string[] {
  return match.type === 'condition' && match.test.kind === 'cidr' ? [match.test.value] : [];
}

function addressAt(place: bigint): string {
  const [value, length] = place < IPV6_START ? [place, 4] : [place - IPV6_START, 16];
  const byteAt = (n: number) => Number((value >> BigInt(8 * (length - 1 - n))) & 255n);
  return ipaddr.fromByteArray(Array.from({ length }, (_, n) => byteAt(n))).toString();
}
