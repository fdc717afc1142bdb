import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isInRange } from '@/lib/routing/match/holds';
import { clientsFor } from './clients';

test.each([
  [
    [['10.0.0.0/16'], ['10.0.0.0/8']],
    ['198.51.100.77', '10.0.0.1', '10.1.0.1'],
  ],
  [[['0.0.0.0/0']], ['198.51.100.77', '2001:db8::77']],
  [
    [['fd00::/16', '192.0.2.7'], ['fd00::/8']],
    ['198.51.100.77', '192.0.2.7', 'fd00::1', 'fd01::1'],
  ],
])('%j', (lists, clients) => expect(clientsFor(lists)).toEqual(clients));

test('every client is on the same lists as exactly one sample', () => {
  const range = fc
    .tuple(fc.nat(255), fc.integer({ min: 24, max: 32 }))
    .map(([last, bits]) => `10.0.0.${last}/${bits}`);
  const property = fc.property(
    fc.array(fc.array(range, { maxLength: 4 })),
    fc.nat(255),
    (lists, last) => {
      const listsOf = (client) =>
        lists.map((list) => list.some((one) => isInRange(client, one))).join();
      const alike = clientsFor(lists).filter((one) => listsOf(one) === listsOf(`10.0.0.${last}`));
      expect(alike).toHaveLength(1);
    },
  );
  fc.assert(property, { seed: 5 });
});
