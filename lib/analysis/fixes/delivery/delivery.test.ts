import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '@/e2e/harness/processes';
import { trace } from '@/lib/analysis/results/trace';
import { MASK } from '@/lib/base/credentials';
import { compile, KINDS } from '@/lib/engine';
import { readManifests } from '@/lib/objects/manifests/read';
import { FILES } from '@/lib/objects/snapshot/coverage';
import { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { edge, httpRoute, prefixRule, service, yamlOf } from '@/lib/testing/scenario';
import { layOver } from '@/server/api/overlay';

const SECRET = 'k7Qz-91xw-Lm42';
const LIVE = { live: true, unreadable: [], access: { context: "ann's prod" } };
const ON_DISK = { ...FILES, onDisk: true };

function sourceOf(coverage, ...objects) {
  const provenance = coverage.live ? 'cluster' : 'file';
  const text = yamlOf(...objects, edge(), service('shop/cart'));
  return compile(
    Snapshot.of(
      KINDS,
      readManifests(KINDS, text, { file: 'k8s/app.yaml', provenance }).changes,
      coverage,
    ),
  );
}

const fixFor = (model, path = '/cart', headers = {}) =>
  trace(model, { url: `http://shop.example.com${path}`, headers }).causes[0].fix;
const wrongPort = (path, more = {}) =>
  prefixRule(path, 'cart', { backendRefs: [{ name: 'cart', port: 8080 }], ...more });
const broken = (metadata = undefined) => httpRoute('shop/cart', [wrongPort('/cart')], {}, metadata);
const operationsIn = ({ command }) => JSON.parse(/-p '(.*)'$/m.exec(command)[1]);

test('for a cluster it is a patch that tests its way, and no YAML to apply', () => {
  const fix = fixFor(sourceOf(LIVE, broken()));
  expect(fix.command).toMatch(
    /^kubectl '--context=ann'\\''s prod' -n shop patch httproute\.gateway\.networking\.k8s\.io\/cart --type=json -p /,
  );
  expect(operationsIn(fix)).toEqual([
    { op: 'test', path: '/spec/rules/0/matches', value: wrongPort('/cart').matches },
    { op: 'test', path: '/spec/rules/0/backendRefs/0/name', value: 'cart' },
    { op: 'test', path: '/spec/rules/0/backendRefs/0/port', value: 8080 },
    { op: 'add', path: '/spec/rules/0/backendRefs/0/port', value: 80 },
  ]);
  expect(fix).toMatchObject({ whole: true, replacesFiles: false });
  expect(fix.cautions).toBeUndefined();
});

test.each([
  [{ annotations: { 'meta.helm.sh/release-name': 'shop' } }, 'Helm manages it (release shop)'],
  [{ labels: { 'argocd.argoproj.io/instance': 'shop' } }, 'Argo CD manages it (application shop)'],
  [
    { labels: { 'kustomize.toolkit.fluxcd.io/name': 'apps' } },
    'Flux manages it (Kustomization apps)',
  ],
])('it says what will undo it: %j', (metadata, words) => {
  expect(fixFor(sourceOf(LIVE, broken(metadata))).cautions).toEqual([
    expect.stringContaining(`HTTPRoute shop/cart: ${words}`),
  ]);
});

test("a team's viewer is told that the command names no context", () => {
  const { command, cautions } = fixFor(sourceOf({ ...LIVE, access: undefined }, broken()));
  expect(command).toMatch(/^kubectl -n shop patch/);
  expect(cautions).toEqual([expect.stringContaining('your current kubectl context')]);
});

const headers = [{ name: 'Authorization', value: `Bearer ${SECRET}` }];
const withToken = { Authorization: headers[0].value };

test.each([LIVE, ON_DISK])('a command has neither a credential nor its mask: %j', (coverage) => {
  const rule = wrongPort('/cart', { matches: [{ path: { value: '/cart' }, headers }] });
  const fix = fixFor(sourceOf(coverage, httpRoute('shop/cart', [rule])), '/cart', withToken);
  // A file's diff would have to show the line with the credential.
  expect(fix.command?.includes('8080')).toBe(coverage.live || undefined);
  expect(fix.command ?? '').not.toContain(MASK);
  expect(JSON.stringify(fix)).not.toContain(SECRET);
  expect(fix).toMatchObject({ whole: false, replacesFiles: false });
});

test('a fix that must copy a credential is made by hand, and can still be tried', () => {
  const rule = prefixRule('/cart', 'cart', { matches: [{ method: 'POST', headers }] });
  const source = sourceOf(LIVE, httpRoute('shop/cart', [rule]));
  const { command, cautions, patches } = fixFor(source, '/cart', withToken);
  expect(command).toBeUndefined();
  expect(cautions).toEqual([expect.stringMatching(/by hand: kubectl .* edit httproute\S+\/cart$/)]);
  expect(JSON.stringify(patches)).not.toContain(SECRET);
  const { model } = layOver(source, [{ name: 'fix', text: '', patches }]);
  expect(trace(model, { url: 'http://shop.example.com/cart', headers: withToken }).route).toBe(
    'HTTPRoute/shop/cart',
  );
});

test("for a file it is a diff with the file's own line numbers", () => {
  const { command, replacesFiles } = fixFor(sourceOf(ON_DISK, service('shop/other'), broken()));
  const lines = yamlOf(service('shop/other'), broken()).split('\n');
  const line = lines.indexOf('apiVersion: gateway.networking.k8s.io/v1') + 1;
  expect(command).toContain(
    `git -C k8s apply --unidiff-zero <<'EOF'\n--- a/app.yaml\n+++ b/app.yaml\n@@ -${line},`,
  );
  expect(command).toContain('\n-          port: 8080\n+          port: 80\n');
  expect(replacesFiles).toBe(true);
});

test('a file with CRLF line ends is mended by its command, and keeps them', () => {
  const saved = (route) => yamlOf(route, edge(), service('shop/cart')).replaceAll('\n', '\r\n');
  const folder = tempFolder({ 'app.yaml': saved(broken()) });
  const file = path.join(folder, 'app.yaml');
  const { changes } = readManifests(KINDS, saved(broken()), { file, provenance: 'file' });
  execFileSync('sh', ['-c', fixFor(compile(Snapshot.of(KINDS, changes, ON_DISK))).command]);
  expect(fs.readFileSync(file, 'utf8')).toBe(
    saved(httpRoute('shop/cart', [prefixRule('/cart', 'cart')])),
  );
});

test('a file whose lines are not held as they are is changed by hand', () => {
  const { command, cautions } = fixFor(sourceOf(ON_DISK, JSON.stringify(broken())));
  expect(command).toBeUndefined();
  expect(cautions).toEqual(['Make this change by hand, in k8s/app.yaml:1.']);
});

test('an object from a paste gets no command, which would change the live one', () => {
  const source = sourceOf(LIVE, httpRoute('shop/cart', [prefixRule('/cart', 'cart')]));
  const fix = fixFor(layOver(source, [{ name: 'paste 1', text: yamlOf(broken()) }]).model);
  expect(fix.command).toBeUndefined();
  expect(fix.cautions).toEqual([expect.stringContaining('comes from the overlay (paste 1)')]);
});

test.each([LIVE, ON_DISK])(
  'a tried fix does not get into the command of the next: %j',
  (coverage) => {
    const source = sourceOf(
      coverage,
      httpRoute('shop/cart', [wrongPort('/cart'), wrongPort('/pay')]),
    );
    const { model } = layOver(source, [{ name: 'fix', text: '', patches: fixFor(source).patches }]);
    expect(fixFor(model, '/pay').command).toContain('8080');
    expect(fixFor(model, '/pay').command).toBe(fixFor(source, '/pay').command);
  },
);
