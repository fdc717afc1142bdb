import fs from 'node:fs';
import { expect, test } from 'vitest';
import { impactOf } from '@/lib/analysis/impact/impact';
import { findingsOf } from '@/lib/analysis/results/findings';
import { trace } from '@/lib/analysis/results/trace';
import { changesOf, modelOf, object } from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';

const contour = fs.readFileSync(new URL('scenarios/shared/contour.yaml', import.meta.url), 'utf8');
const container = {
  name: 'contour',
  image: 'projectcontour/contour:v1.33.0',
  args: ['serve', '--ingress-class-name=internal'],
};
const labels = { app: 'contour' };
const second = object('apps/v1', 'Deployment', 'staff/contour', {
  spec: {
    selector: { matchLabels: labels },
    template: { metadata: { labels }, spec: { containers: [container] } },
  },
});

const proxy = (name, spec, status = undefined) =>
  object('projectcontour.io/v1', 'HTTPProxy', name, { spec, status });
const to = (name, more = {}) => ({ services: [{ name, port: 80 }], ...more });
const under = (prefix) => ({ conditions: [{ prefix }] });
const root = (spec = {}, host = {}, status = undefined) =>
  proxy(
    'museum/root',
    { virtualhost: { fqdn: 'museum.example.com', ...host }, routes: [to('site')], ...spec },
    status,
  );
const child = (name, more = {}) => proxy(name, { routes: [to('booking')], ...more });
const include = (namespace, name = 'booking') => ({ name, namespace, ...under('/tickets') });

const traced = (path, ...objects) =>
  trace(modelOf(contour, ...objects), { url: `http://museum.example.com${path}` });
const codesOf = ({ causes }) => causes.map(({ code }) => code);

test('a misspelt namespace in an include is mended to the near one, not to a namesake', () => {
  const namesakes = [
    child('museum/booking', { routes: [to('site-next')] }),
    child('tickets/booking'),
  ];
  const fixOf = (namespace) =>
    traced('/tickets', root({ includes: [include(namespace)] }), namesakes).causes[0].fix;
  expect(fixOf('ticket').title).toBe('Include HTTPProxy tickets/booking');
  expect(fixOf('shop')).toBeUndefined();
});

test.each([
  ['interal', 'Use class internal'],
  ['other', undefined],
])('beside two Contours, the class %s gets the fix %s', (ingressClassName, title) => {
  const found = findingsOf(modelOf(contour, second, root({ ingressClassName })));
  const { fix } = found.find(({ code }) => code === 'httpproxy-not-watched');
  expect(fix?.title).toBe(title);
});

test("a child of another Contour's class does not get its root blamed for a class", () => {
  const model = modelOf(
    contour,
    second,
    root({ includes: [include('tickets')] }),
    child('tickets/booking', { ingressClassName: 'internal' }),
  );
  const errors = findingsOf(model).filter(({ severity }) => severity === 'error');
  expect(errors.map(({ code }) => code).sort()).toEqual([
    'httpproxy-include-not-found',
    'httpproxy-orphaned',
  ]);
});

test.each([
  ['cert', 'certificate-not-delegated'],
  ['crt', 'certificate-not-found'],
])("another namespace's Secret %s gives %s", (name, code) => {
  const tls = { secretName: `tickets/${name}` };
  expect(codesOf(traced('/', tlsSecret('tickets/cert'), root({}, { tls })))[0]).toBe(code);
});

test('a skipped include and an orphan have no part in the trace of another path', () => {
  const includes = [include('tickets'), include('tickets', 'twin')];
  const result = traced(
    '/visit',
    root({ includes }),
    ['booking', 'twin', 'orphan'].map((name) => child(`tickets/${name}`)),
  );
  expect(codesOf(result)).toEqual(['reaches-application']);
  const listed = result.steps.flatMap(({ rules = [] }) => rules.map(({ origin }) => origin.object));
  expect(listed).toContain('HTTPProxy/museum/root');
  expect(listed).not.toContain('HTTPProxy/tickets/orphan');
});

test.each([
  ['/exhibits/me', false],
  ['/exhibit/v2', true],
])('%s beside /exhibits/v2 is a typo: %s', (path, isTypo) => {
  const routes = [to('site'), to('site-next', under('/exhibits/v2'))];
  expect(codesOf(traced(path, root({ routes }))).includes('path-near-miss')).toBe(isTypo);
});

test.each([
  ['False', 'status-disagrees'],
  ['True', 'reaches-application'],
])('a root that reports Valid=%s gives its child the cause %s', (status, code) => {
  const conditions = [{ type: 'Valid', status, reason: 'Checked' }];
  const result = traced(
    '/tickets',
    root({ includes: [include('tickets')] }, {}, { conditions }),
    child('tickets/booking'),
  );
  expect(codesOf(result)).toEqual([code]);
});

test.each([
  ['authentication-lost', { authorization: { extensionRef: { name: 'doorman' } } }],
  ['redirect', {}],
])('permitInsecure is a change of kind %s below %j', (kind, guard) => {
  const host = { tls: { secretName: 'cert' }, ...guard };
  const doorman = object('projectcontour.io/v1alpha1', 'ExtensionService', 'museum/doorman', {
    spec: to('site-next'),
  });
  const before = modelOf(contour, doorman, tlsSecret('museum/cert'), root({}, host));
  const after = before.overlay(
    changesOf(root({ routes: [to('site', { permitInsecure: true })] }, host)),
  );
  expect(impactOf(before, after).changes.map(({ kinds }) => kinds[0])).toEqual([kind]);
});
