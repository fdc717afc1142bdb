import { expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { compile, KINDS } from '@/lib/engine';
import { readManifests } from '@/lib/objects/manifests/read';
import { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { conditionOf, faultsOf } from '@/lib/testing/faults';
import {
  answerTo,
  changesOf,
  edge,
  endpoints,
  gatewayObject,
  httpRoute,
  modelOf,
  object,
  service,
  yamlOf,
} from '@/lib/testing/scenario';
import { CERTIFICATE } from '@/lib/testing/tls';

const URL = 'http://shop.example.com/';
const to = (...backendRefs) => [
  ...edge(),
  httpRoute('shop/web', [{ backendRefs }]),
  service('shop/web'),
  service('data/db'),
];
const grant = (kind, name) =>
  gatewayObject('ReferenceGrant', 'data/shop', {
    from: [{ group: 'gateway.networking.k8s.io', kind, namespace: 'shop' }],
    to: [{ group: '', kind: 'Service', name }],
  });
const db = { name: 'db', namespace: 'data', port: 80 };

test.each([
  [{ name: 'gone', port: 80 }, 'BackendNotFound', 'service-not-found'],
  [{ name: 'web', port: 8080 }, 'BackendNotFound', 'service-port-not-found'],
  [
    { name: 'web', group: 'example.com', kind: 'Bucket' },
    'InvalidKind',
    'backend-kind-unsupported',
  ],
  [db, 'RefNotPermitted', 'reference-not-permitted'],
])('the reference %j gives 500', (ref, reason, code) => {
  const model = modelOf(to(ref));
  expect(answerTo(model, URL)).toBe('500');
  expect(conditionOf(model, 'HTTPRoute/shop/web', 'ResolvedRefs')).toBe(`False ${reason}`);
  expect(faultsOf(model)).toEqual([`${code} HTTPRoute/shop/web`]);
});

test('a grant must name the kind of the route, and the Service or none', () => {
  const answers = [
    grant('HTTPRoute', 'db'),
    grant('HTTPRoute'),
    grant('HTTPRoute', 'cache'),
    grant('GRPCRoute', 'db'),
  ].map((one) => answerTo(modelOf(to(db), one), URL));
  expect(answers).toEqual(['data/db:80 /', 'data/db:80 /', '500', '500']);
});

test('the share of a broken backend is not given to the others', () => {
  const model = modelOf(
    to(
      { name: 'web', port: 80, weight: 3 },
      { name: 'gone', port: 80 },
      { name: 'web', port: 80, weight: 0 },
    ),
  );
  expect(answerTo(model, URL)).toBe('shop/web:80 75% /');
  expect(trace(model, { url: URL }).verdict).toContain('25% of such requests reach no backend');
});

test('pods count as ready where there is no EndpointSlice, unless none will ever come', () => {
  const objects = to({ name: 'web', port: 80 });
  const inCluster = (...more) => {
    const { changes } = readManifests(KINDS, yamlOf(objects, more), {
      file: '',
      provenance: 'cluster',
    });
    return compile(Snapshot.of(KINDS, changes, { live: true, unreadable: [] }));
  };
  for (const model of [
    modelOf(objects),
    inCluster(service('shop/web', { selector: { app: 'web' } })),
  ]) {
    expect(trace(model, { url: URL }).assumptions).toContainEqual(
      expect.stringContaining('taken to have ready pods'),
    );
  }
  expect(answerTo(inCluster(), URL)).toBe('503');
  expect(answerTo(modelOf(objects, endpoints('shop/web', [false])), URL)).toBe('503');
  expect(answerTo(modelOf(objects, endpoints('shop/web', [false, true])), URL)).toBe(
    'shop/web:80 /',
  );
});

test('a Service of a kind that may not be read is unknown, not missing', () => {
  const coverage = {
    live: true,
    unreadable: [{ kind: 'Service', reason: 'listing it is forbidden' }],
  };
  const model = compile(Snapshot.of(KINDS, changesOf(to({ name: 'gone', port: 80 })), coverage));
  expect(faultsOf(model)).toEqual([]);
  expect(trace(model, { url: URL }).assumptions).toContainEqual(
    expect.stringContaining('listing it is forbidden'),
  );
});

test('a BackendTLSPolicy without a usable CA takes its backend down', () => {
  const policy = gatewayObject('BackendTLSPolicy', 'shop/web', {
    targetRefs: [{ group: '', kind: 'Service', name: 'web' }],
    validation: {
      hostname: 'web.internal',
      caCertificateRefs: [{ group: '', kind: 'ConfigMap', name: 'ca' }],
    },
  });
  const withCa = (pem) =>
    modelOf(
      to({ name: 'web', port: 80 }),
      policy,
      object('v1', 'ConfigMap', 'shop/ca', { data: { 'ca.crt': pem } }),
    );
  expect(answerTo(withCa(CERTIFICATE), URL)).toBe('shop/web:80 /');
  expect(answerTo(withCa('not a certificate'), URL)).toBe('500');
  expect(conditionOf(withCa(''), 'BackendTLSPolicy/shop/web', 'Accepted')).toBe(
    'False NoValidCACertificate',
  );
});
