import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findingsOf } from '@/lib/analysis/results/findings';
import { trace } from '@/lib/analysis/results/trace';
import { unmask } from '@/lib/objects/manifests/mask';
import { APIS, clusterPair, randomRequest } from '@/lib/testing/random-routing';
import { changesOf, modelOf } from '@/lib/testing/scenario';
import { tryPatches } from './trial';

const objectsOf = ({ snapshot }) => new Map([...snapshot.all()].map(({ id, raw }) => [id, raw]));

test('the patches of any fix make the objects that were proved, and are then seen as applied', () => {
  let checked = 0;
  const clusters = fc.oneof(...APIS.map(clusterPair));
  const requests = fc.array(randomRequest, { minLength: 4, maxLength: 4 });
  const property = fc.property(clusters, requests, ({ before }, requests) => {
    const model = modelOf(before);
    const causes = requests.flatMap((request) => trace(model, request).causes);
    for (const { fix } of [...findingsOf(model), ...causes].filter(({ fix }) => fix)) {
      const patches = JSON.parse(JSON.stringify(fix.patches));
      const proved = model.overlay(changesOf(unmask(fix.manifests, model.snapshot)));
      const { standing, changes } = tryPatches('fix', patches, model.snapshot);
      expect(standing, fix.diff).toEqual({ state: 'tried' });
      expect(objectsOf(model.overlay(changes)), fix.diff).toEqual(objectsOf(proved));
      expect(tryPatches('fix', patches, proved.snapshot).standing, fix.diff).toEqual({
        state: 'applied',
      });
      checked++;
    }
  });
  fc.assert(property, { seed: 10, numRuns: 40, endOnFailure: true });
  expect(checked).toBeGreaterThan(40);
});
