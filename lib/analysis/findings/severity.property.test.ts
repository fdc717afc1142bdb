import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findingsOf } from '@/lib/analysis/results/findings';
import { groupBy } from '@/lib/base/collections/group';
import { isInputError } from '@/lib/base/errors';
import { exposureRows } from '@/lib/features/exposure/rows';
import { graphOf } from '@/lib/features/graph/build';
import { inspect } from '@/lib/features/inspect/inspection';
import { search } from '@/lib/features/search/search';
import { idOf } from '@/lib/objects/snapshot/id';
import { dataDamage } from '@/lib/testing/damage';
import { healthyCluster } from '@/lib/testing/healthy-cluster';
import { clusterPair } from '@/lib/testing/random-routing';
import { endpoints, modelOf } from '@/lib/testing/scenario';
import { IGNORE_ANNOTATION } from './silence';

const settings = { seed: 10, numRuns: 30, endOnFailure: true };
const place = fc.noBias(fc.nat());
const idIn = ({ kind, metadata }) => idOf(kind, metadata.namespace ?? '', metadata.name);

const harm = fc.oneof(
  fc.tuple(place, dataDamage).map(([at, damage]) => (objects) => {
    const { spec, metadata } = objects[at % objects.length];
    damage([spec ?? {}, metadata.annotations ?? {}]);
  }),
  place.map((at) => (objects) => objects.splice(at % objects.length, 1)),
  fc.tuple(place, place).map(([at, key]) => (objects) => {
    const { spec = {} } = objects[at % objects.length];
    delete spec[Object.keys(spec)[key % Object.keys(spec).length]];
  }),
  place.map((at) => (objects) => {
    const services = objects.filter(({ kind }) => kind === 'Service');
    const { namespace, name } = services[at % services.length].metadata;
    objects.push(endpoints(`${namespace}/${name}`, [false]));
  }),
);

const damagedCluster = fc
  .tuple(
    fc.oneof(
      fc.constant(healthyCluster()),
      clusterPair('all').map(({ before }) => before),
    ),
    fc.array(harm, { minLength: 1, maxLength: 4 }),
  )
  .map(([sound, harms]) => {
    const objects = JSON.parse(JSON.stringify(sound));
    for (const one of harms) one(objects);
    return objects;
  });

function readable(objects) {
  try {
    return modelOf(objects);
  } catch (error) {
    fc.pre(!isInputError(error));
    throw error;
  }
}

const worst = (severities) => ['error', 'warning'].find((one) => severities.includes(one));

function expectAgreement(model) {
  const findings = findingsOf(model, { fixes: 0 });
  const byObject = groupBy(findings, ({ object, affects = [] }) => [object, ...affects]);
  const rows = groupBy(exposureRows(model), ({ route }) => route);
  const nodes = groupBy(graphOf(model).nodes, ({ object }) => object ?? []);
  const flagged = graphOf(model, { problemsOnly: true }).nodes;
  for (const { id } of model.snapshot.all()) {
    const severity = worst((byObject.get(id) ?? []).map((one) => one.severity));
    const panel = inspect(model, id);
    const shown = {
      panel: panel.severity,
      reasons: worst(panel.faults.items.map((one) => one.severity)),
      search: search(model, id).severities[id],
      ...(rows.has(id) && {
        rows: worst(rows.get(id).map(({ state }) => state)),
        rules: worst(panel.rules.items.map((one) => one.severity)),
        problemsOnly: flagged.find(({ object, column }) => object === id && column === 'route')
          ?.severity,
      }),
      ...(nodes.has(id) && { graph: worst(nodes.get(id).map((node) => node.severity)) }),
    };
    for (const [screen, said] of Object.entries(shown))
      expect(said, `${id} in ${screen}`).toBe(severity);
  }
}

test('every screen gives an object of a damaged cluster the severity of its findings', () => {
  fc.assert(
    fc.property(damagedCluster, (objects) => expectAgreement(readable(objects))),
    settings,
  );
});

test('no route of a damaged cluster vanishes from Exposure or Graph', () => {
  const property = fc.property(damagedCluster, (objects) => {
    const model = readable(objects);
    const canaries = [...model.rules()].flatMap(({ backends }) =>
      backends.flatMap(({ through = [] }) => through),
    );
    const routes = [...model.snapshot.all()]
      .filter(({ id, kind }) => /Route$|^Ingress$/.test(kind) && !canaries.includes(id))
      .map(({ id }) => id);
    expect(exposureRows(model).map(({ route }) => route)).toEqual(expect.arrayContaining(routes));
    expect(graphOf(model).nodes.map(({ object }) => object)).toEqual(
      expect.arrayContaining(routes),
    );
  });
  fc.assert(property, settings);
});

test('silencing holds on every screen, and makes no row OK that does not serve', () => {
  const FAILING = /^(Not served|Refused|No ready pods|Bad backend|Partly|Shadowed|Answers)/;
  const property = fc.property(damagedCluster, place, (objects, at) => {
    const before = readable(objects);
    const findings = findingsOf(before, { fixes: 0 });
    const { object, code } = findings[at % findings.length] ?? {};
    const { metadata } = objects.find((one) => idIn(one) === object) ?? {};
    fc.pre(metadata !== undefined);
    metadata.annotations = { ...metadata.annotations, [IGNORE_ANNOTATION]: code };
    const after = readable(objects);
    expect(findingsOf(after, { fixes: 0 })).not.toContainEqual(
      expect.objectContaining({ object, code }),
    );
    expectAgreement(after);
    const rows = exposureRows(after);
    for (const [line, { summary }] of exposureRows(before).entries())
      if (FAILING.test(summary))
        expect(rows[line]).toMatchObject({ summary, state: expect.not.stringMatching(/ok/) });
  });
  fc.assert(property, settings);
});
