import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findingsOf } from '@/lib/analysis/results/findings';
import { trace } from '@/lib/analysis/results/trace';
import { textsIn, valueAt, withValue } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import { label } from '@/lib/objects/snapshot/id';
import { APPS, healthyCluster } from '@/lib/testing/healthy-cluster';
import { answerTo, changesOf, modelOf } from '@/lib/testing/scenario';

const objects = healthyCluster();
const healthy = modelOf(objects);
const requests = APPS.flatMap(({ requests }) => requests);
const idOf = ({ kind, metadata }) =>
  [kind, metadata.namespace, metadata.name].filter(Boolean).join('/');
const answers = (model) => requests.map((request) => answerTo(model, request.url, request));
const before = answers(healthy);

/** Every text and number that says something about routing. */
const fields = objects.flatMap((object) => {
  const spelt = JSON.parse(
    JSON.stringify(object, (_, value) => (typeof value === 'number' ? `${value}` : value)),
  );
  return [...textsIn(spelt)]
    .filter(
      ([[top, key]]) => top === 'spec' || ['name', 'labels', 'annotations'].includes(String(key)),
    )
    .map(([path]) => ({ object, path }));
});

const slips = {
  /** Two letters change places, or a number is off by one. */
  typo(value, seed) {
    if (typeof value === 'number') return value + 1;
    const places = [...value.matchAll(/([a-z])(?=(?!\1)[a-z])/g)].map(({ index }) => index);
    const at = places[seed % places.length];
    return at === undefined
      ? value
      : value.slice(0, at) + value[at + 1] + value[at] + value.slice(at + 2);
  },
  omission: () => undefined,
};

/** The broken object, those that refer to it, and for a front door's parts the door itself. */
function mayBeBlamed(id, request) {
  const { route, refers } = APPS.find((app) => app.requests.includes(request));
  const referrers = refers.flatMap(([from, to]) => (to === id ? from : []));
  return id === route ? [id] : [id, ...referrers];
}

test('the healthy cluster has no warning, and serves every request without one', () => {
  expect(findingsOf(healthy).filter(({ severity }) => severity !== 'info')).toEqual([]);
  for (const request of requests) {
    const { outcome, causes } = trace(healthy, request);
    expect([request.url, outcome]).toEqual([request.url, 'forward']);
    expect(causes.map(({ code }) => code)).toEqual(['reaches-application']);
  }
});

test('with one field broken, the first cause names that object or one that refers to it', () => {
  let diagnosed = 0;
  fc.assert(
    fc.property(
      fc.nat(fields.length - 1),
      fc.constantFrom('typo', 'omission'),
      fc.nat(100),
      (n, slip, seed) => {
        const { object, path } = fields[n];
        const isName = formatField(path) === 'metadata.name';
        // Of a route that is gone, nothing is left to name.
        fc.pre(!isName || !APPS.some(({ route }) => route === idOf(object)));
        const broken =
          isName && slip === 'omission'
            ? []
            : withValue(object, path, slips[slip](valueAt(object, path), seed));
        const model = healthy.apply([{ type: 'delete', id: idOf(object) }, ...changesOf(broken)]);
        answers(model).forEach((answer, position) => {
          const request = requests[position];
          const wentTo = (text) => text.split(/[: ]/)[0];
          if (wentTo(answer) === wentTo(before[position])) return;
          diagnosed++;
          const [first] = trace(model, request).causes;
          const blamable = [
            ...mayBeBlamed(idOf(object), request),
            ...(isName ? [broken].flat().map(idOf) : []),
          ];
          const what = `${slip} in ${idOf(object)} ${formatField(path)}: ${request.url} gives ${answer}. ${first?.message}`;
          // Of two rules with the same match, nothing tells which is the mistake.
          const isRival = first?.message.includes(`${label(idOf(object))} has the same match`);
          if (!isRival) expect(blamable, what).toContain(first?.object);
          const fixed = first.fix && model.overlay(changesOf(first.fix.manifests));
          if (fixed && !first.fix.remains)
            expect(trace(fixed, request).outcome, what).toBe('forward');
        });
      },
    ),
    { seed: 4, numRuns: 200, endOnFailure: true },
  );
  expect(diagnosed).toBeGreaterThan(80);
}, 120_000);
