import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findingsOf } from '@/lib/analysis/results/findings';
import { trace } from '@/lib/analysis/results/trace';
import {
  crowd,
  ON_SHARED_DOORS,
  REDIRECTS_TO_HTTPS,
  SELF_CONTAINED,
  site,
  SITE_APIS,
} from '@/lib/testing/busy-cluster';
import { APPS, healthyCluster } from '@/lib/testing/healthy-cluster';
import { APIS, clusterPair, randomRequest } from '@/lib/testing/random-routing';
import { answerTo, changesOf, modelOf } from '@/lib/testing/scenario';

const seeded = (numRuns) => ({ seed: 11, numRuns, endOnFailure: true });

const BYSTANDERS = Object.fromEntries(
  Object.entries({
    ...SELF_CONTAINED,
    ...ON_SHARED_DOORS,
    ...REDIRECTS_TO_HTTPS,
  }).map(([name, objects]) => [name, changesOf(objects)]),
);
const among = (model, names) => model.overlay(names.flatMap((name) => BYSTANDERS[name]));

/** A redirect to HTTPS is no bystander of a plain request. */
const unrelatedTo = ({ url }, names) =>
  names.filter((name) => url.startsWith('https:') || !(name in REDIRECTS_TO_HTTPS));

function story(model, request) {
  const [first] = trace(model, request).causes;
  // For a host that nothing serves, no object is at fault, and the front door is a guess.
  const blamed = first?.code === 'no-route-for-host' ? undefined : first?.object;
  return [answerTo(model, request.url, request), first?.code, blamed];
}

const MATCHES = {
  home: { path: '/', exact: true },
  orders: { path: '/v2/orders' },
  products: { path: '/v2/products' },
  refunds: { path: '/v2/refunds', method: 'POST' },
  reports: { path: '/reports', header: ['X-Tenant', 'north'] },
};
const HOSTS = {
  'Gateway API': ['market', 'library'],
  Traefik: ['harbour', 'station'],
  'ingress-nginx': ['theatre'],
};

const SITES = SITE_APIS.flatMap((api) =>
  HOSTS[api].map((name, n) => {
    const hasConditions = api !== 'ingress-nginx';
    const matches = Object.entries(MATCHES).filter(
      ([, { method, header }]) => hasConditions || !(method || header),
    );
    return { api, name, host: `${name}.example.com`, tls: hasConditions && !n, matches };
  }),
);

const SITE_OBJECTS = SITES.flatMap(({ api, name, host, tls, matches }) => [
  site(api, name, host, Object.fromEntries(matches), tls),
  // The same site again: for another stage, another region and another domain.
  ...[`${name}2.example.com`, `${name}.example.org`].map((sibling, n) =>
    site(api, `${name}-${n}`, sibling, { all: { path: '/' } }, tls && !n),
  ),
]).flat();

const healthy = modelOf(healthyCluster(), SITE_OBJECTS);

const crowded = healthy.overlay(changesOf(crowd(420)));

const swapped = (text, at) => text.slice(0, at) + text[at + 1] + text[at] + text.slice(at + 2);

/** Each gives the request's parts with one of them spoiled, and the code that must be told. */
const SPOILERS = {
  host: (parts, seed) => [{ ...parts, host: swapped(parts.host, seed % 4) }, 'host-near-miss'],
  path: (parts, seed) =>
    parts.path !== '/' && [
      { ...parts, path: swapped(parts.path, parts.path.length - 3 - (seed % 3)) },
      'path-near-miss',
    ],
  case: (parts) =>
    parts.path !== '/' && [{ ...parts, path: parts.path.toUpperCase() }, 'path-near-miss'],
  method: (parts) => parts.method && [{ ...parts, method: 'GET' }, 'condition-not-met'],
  header: (parts, seed) =>
    parts.header && [
      { ...parts, header: [undefined, ['X-Tenant', 'south'], ['X-Tennant', 'north']][seed % 3] },
      'condition-not-met',
    ],
  scheme: (parts) =>
    parts.api !== 'ingress-nginx' && [{ ...parts, tls: !parts.tls }, 'route-on-other-listener'],
};

const requestOf = ({ tls, host, path, method, header }) => ({
  url: `${tls ? 'https' : 'http'}://${host}${path}`,
  method,
  headers: header && Object.fromEntries([header]),
});

const spoiled = fc
  .record({
    at: fc.constantFrom(
      ...SITES.flatMap(({ matches, ...one }) =>
        matches.map(([route, match]) => ({ ...one, route, ...match })),
      ),
    ),
    thing: fc.constantFrom(...Object.keys(SPOILERS)),
    seed: fc.nat(11),
  })
  .map(({ at, thing, seed }) => ({ at, thing, result: SPOILERS[thing](at, seed) }))
  .filter(({ result }) => Boolean(result))
  .map(({ at, thing, result: [parts, code] }) => ({ at, thing, code, request: requestOf(parts) }));

const someBystanders = fc.subarray(Object.keys(BYSTANDERS), { minLength: 1 });

test('the bystanders and the sites are healthy', () => {
  const findings = findingsOf(among(crowded, Object.keys(BYSTANDERS)));
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
});

test('on a busy cluster, the one thing that is spoiled in a request is its first cause', () => {
  const seen = new Set();
  fc.assert(
    fc.property(spoiled, someBystanders, ({ at, thing, code, request }, names) => {
      const model = among(crowded, unrelatedTo(request, names));
      const good = trace(model, requestOf(at));
      expect(good.route).toMatch(`/${at.name}/${at.route}`);
      const { causes, verdict } = trace(model, request);
      expect([causes[0]?.code, causes[0]?.object], verdict).toEqual([code, good.route]);
      seen.add(thing);
    }),
    seeded(100),
  );
  expect([...seen].sort()).toEqual(Object.keys(SPOILERS).sort());
});

test('healthy, unrelated objects change no answer and no first cause of a cluster with a fault', () => {
  const objects = healthyCluster();
  const stray = fc
    .tuple(
      fc.constantFrom('http', 'https'),
      fc.constantFrom(
        'shop',
        'wiki',
        'metrics',
        'market',
        'harbour',
        'theatre',
        'unheard-of',
        'marckett',
      ),
      fc.constantFrom('/', '/pricing', '/api/users', '/v2/order'),
    )
    .map(([scheme, name, path]) => ({ url: `${scheme}://${name}.example.com${path}` }));
  const request = fc.oneof(
    fc.constantFrom(...APPS.flatMap(({ requests }) => requests)),
    spoiled.map((one) => one.request),
    stray,
  );
  // With a front door gone, the bystanders on it would not be healthy.
  const losable = objects.filter(({ metadata }) => /shop|depot|wiki|ops/.test(metadata.namespace));
  fc.assert(
    fc.property(fc.constantFrom(...losable), request, someBystanders, (lost, request, names) => {
      const id = [lost.kind, lost.metadata.namespace, lost.metadata.name].join('/');
      const [alone, amid] = [healthy, crowded].map((one) => one.overlay([{ type: 'delete', id }]));
      const busy = among(amid, unrelatedTo(request, names));
      expect(story(busy, request)).toEqual(story(alone, request));
    }),
    seeded(100),
  );
});

test.each(APIS)('nor of a random cluster: %s', (api) => {
  const names = fc.subarray(Object.keys(SELF_CONTAINED), { minLength: 1 });
  const requests = fc.array(randomRequest, { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(clusterPair(api), requests, names, ({ before }, requests, names) => {
      const alone = modelOf(before);
      const busy = among(alone, names);
      // Files without any front door are read as one application's part, and with one as a whole.
      fc.pre(alone.doors().every(({ assumed, id }) => !assumed || !id.startsWith('Gateway/')));
      for (const request of requests) expect(story(busy, request)).toEqual(story(alone, request));
    }),
    seeded(12),
  );
});
