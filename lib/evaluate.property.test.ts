import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isInputError } from '@/lib/base/errors';
import { evaluate } from './evaluate';
import { dataDamage, textDamage } from './testing/damage';
import { APIS, clusterPair, randomRequest } from './testing/random-routing';
import { yamlOf } from './testing/scenario';

const numRuns = 25;

/** Whether it gave a result. Any error but an InputError is thrown. */
async function survives(input) {
  try {
    const result = await evaluate(input);
    expect(JSON.parse(JSON.stringify(result)).traces).toHaveLength(input.requests?.length ?? 0);
    return true;
  } catch (error) {
    if (isInputError(error)) return false;
    throw error;
  }
}

async function holds(inputs) {
  const results = [];
  const property = fc.asyncProperty(
    inputs,
    async (input) => void results.push(await survives(input)),
  );
  await fc.assert(property, { seed: 7, numRuns, endOnFailure: true });
  return results.filter(Boolean).length / results.length;
}

const requests = fc.array(randomRequest, { minLength: 3, maxLength: 3 });
const some = (damage) => fc.array(damage, { minLength: 1, maxLength: 4 });

test.each(APIS)('%s objects with damaged fields give a result or an InputError', async (api) => {
  const inputs = fc
    .tuple(clusterPair(api), requests, some(dataDamage))
    .map(([pair, requests, damages]) => {
      const { before, overlay } = JSON.parse(JSON.stringify(pair));
      const parts = [...before, ...overlay].map(({ spec, metadata }) => [
        spec,
        metadata.annotations,
      ]);
      for (const damage of damages) damage(parts);
      damages[0](overlay.length ? overlay : before);
      return { manifests: yamlOf(before), overlay: yamlOf(overlay), requests };
    });
  // Most damage must get past the reader, or the engine would go untested.
  expect(await holds(inputs)).toBeGreaterThan(0.5);
});

test('so does damaged YAML', async () => {
  const inputs = fc
    .tuple(clusterPair('all'), requests, textDamage)
    .map(([{ before }, requests, damage]) => ({
      manifests: damage(yamlOf(before)),
      requests,
    }));
  expect(await holds(inputs)).toBeGreaterThan(0.1);
});

test('so do damaged requests', async () => {
  const inputs = fc
    .tuple(clusterPair('all'), requests, dataDamage)
    .map(([{ before }, sound, damage]) => {
      const requests = structuredClone(sound);
      damage(requests);
      return { manifests: yamlOf(before), requests };
    });
  expect(await holds(inputs)).toBeGreaterThan(0.1);
});
