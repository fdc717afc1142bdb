import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { CORE_SCHEMA, loadAll } from 'js-yaml';
import { expect, test } from 'vitest';
import { isInputError } from '@/lib/base/errors';
import { evaluate } from '@/lib/evaluate';
import { dataDamage } from '@/lib/testing/damage';
import { yamlOf } from '@/lib/testing/scenario';
import { runtime } from '@/server/runtime';
import { suggestedRequests } from './requests';

const folder = import.meta.dirname;
const demo = fs
  .readdirSync(folder)
  .filter((name) => name.endsWith('.yaml'))
  .flatMap((name) =>
    loadAll(fs.readFileSync(path.join(folder, name), 'utf8'), null, { schema: CORE_SCHEMA }),
  )
  .filter(Boolean);

// The demo has what random routes lack: controllers, certificates, policies and status.
test('the demo with a damaged field in every other object gives a result', async () => {
  const damages = fc.array(fc.option(dataDamage, { freq: 2 }), {
    minLength: demo.length,
    maxLength: demo.length,
  });
  let results = 0;
  const property = fc.asyncProperty(damages, async (damages) => {
    const objects = structuredClone(demo).map(({ apiVersion, kind, metadata, ...body }, place) => {
      if (Object.keys(body).length) damages[place]?.(body);
      return { ...body, apiVersion, kind, metadata };
    });
    await evaluate({ manifests: yamlOf(objects), requests: suggestedRequests }, { runtime }).then(
      () => results++,
      (error) => expect(isInputError(error), error.stack).toBe(true),
    );
  });
  await fc.assert(property, { seed: 7, numRuns: 15, endOnFailure: true });
  expect(results).toBeGreaterThan(7);
});
