import { expect, test } from 'vitest';
import { openWorkspace } from '@/lib/editing/design/workspace';
import { compile, KINDS } from '@/lib/engine';
import { resourceFrom } from '@/lib/objects/manifests/resource-from';
import { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { ingress } from '@/lib/testing/ingress';
import { yamlOf } from '@/lib/testing/scenario';
import { removedFields } from './removed-fields';

const paths = { 'shop.test/': 'web', 'shop.test/old': 'old' };
const nginx = { 'app-root': '/app', 'ssl-redirect': 'false' };
const tls = [{ hosts: ['shop.test'], secretName: 'tls' }];

function removedBy(draft, provenance = 'cluster') {
  const resource = resourceFrom(KINDS, ingress('shop/web', paths, { nginx, tls }), provenance);
  const base = compile(Snapshot.of(KINDS, [{ type: 'put', resource }]));
  return removedFields(openWorkspace(base, yamlOf(draft)));
}

test('a key that leaves a live object is named, since kubectl apply may leave it', () => {
  const draft = ingress('shop/web', paths, { nginx: { 'app-root': '/app' } });
  expect(removedBy(draft)).toEqual([
    expect.stringMatching(/^Ingress shop\/web metadata\.annotations.*ssl-redirect/),
    'Ingress shop/web spec.tls',
  ]);
  expect(removedBy(draft, 'file')).toEqual([]);
});

test("a list's entry is not", () => {
  expect(removedBy(ingress('shop/web', { 'shop.test/': 'web' }, { nginx, tls }))).toEqual([]);
});
