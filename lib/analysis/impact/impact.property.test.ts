import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deepEqual } from '@/lib/base/collections/equal';
import { parseRequest } from '@/lib/routing/request/request';
import { effectOf } from '@/lib/routing/trace/effect';
import { walk } from '@/lib/routing/walk/walk';
import { APIS, clusterPair, randomRequest } from '@/lib/testing/random-routing';
import { changesOf, modelOf, yamlOf } from '@/lib/testing/scenario';
import { differsByGuess } from './guess';
import { impactOf } from './impact';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 25);
const SEED = Number(process.env.PROPERTY_SEED ?? 5);
const REQUESTS = fc.sample(randomRequest, { seed: SEED, numRuns: 1000 });

function follow(model, request) {
  const journey = walk(model, parseRequest(request));
  const { backends, route, ...effect } = effectOf(model, journey);
  // The order of backends means nothing, and neither does naming one twice.
  const shares = {};
  for (const { service, port, share, request } of backends) {
    const key = JSON.stringify([service, port, request]);
    shares[key] = (shares[key] ?? 0) + share;
  }
  const split = Object.entries(shares).map(([key, share]) => `${key} ${share.toFixed(6)}`);
  const rule = route && `${route} ${journey.winner.origin.field}`;
  return { rule, result: { ...effect, route, split: split.sort() } };
}

const classOf = (before, after) => `${before.rule ?? 'none'} → ${after.rule ?? 'none'}`;

describe.each(APIS)('%s', { timeout: 600_000 }, (api) => {
  test('every request that changes has its class listed, and every sample changes', () => {
    // With every API at once a case costs ten times as much.
    const numRuns = api === 'all' ? Math.ceil(RUNS / 8) : RUNS;
    let met = 0;
    const property = fc.property(
      clusterPair(api),
      fc.boolean(),
      fc.nat(800),
      (pair, laid, start) => {
        const before = modelOf(pair.before);
        const after = laid ? before.overlay(changesOf(pair.overlay)) : modelOf(pair.after);
        const listed = new Set();
        for (const { request } of impactOf(before, after).changes) {
          const [old, now] = [follow(before, request), follow(after, request)];
          expect(now.result, JSON.stringify(request)).not.toEqual(old.result);
          listed.add(classOf(old, now));
        }
        const doors = [undefined, ...[...before.doors(), ...after.doors()].map(({ id }) => id)];
        REQUESTS.slice(start, start + 200).forEach((sample, n) => {
          const request = { ...sample, via: doors[n % doors.length] };
          const [old, now] = [follow(before, request), follow(after, request)];
          if (deepEqual(old.result, now.result)) return;
          if (differsByGuess(...[before, after].map((side) => walk(side, parseRequest(request)))))
            return;
          met++;
          if (listed.has(classOf(old, now))) return;
          const told = `${JSON.stringify([request, old, now], null, 1)}\n${yamlOf(pair.before)}`;
          throw new Error(
            `Not listed: ${classOf(old, now)} ${told}\n# Overlay\n${yamlOf(pair.overlay)}`,
          );
        });
      },
    );
    fc.assert(property, { seed: SEED, numRuns, endOnFailure: true });
    expect(met).toBeGreaterThan(numRuns);
  });
});
