import { expect, test } from 'vitest';
import { KINDS } from '@/lib/engine';
import { readManifests } from '@/lib/objects/manifests/read';
import { mergeIntoDraft } from './merge';

const route = (name: string, hosts: string) => `apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: ${name}, namespace: shop }
spec:
  hostnames: [${hosts}]
`;

const hostsIn = (text: string) =>
  readManifests(KINDS, text, { file: 'draft', provenance: 'overlay' }).changes.map(
    (change) => change.resource.body.spec.hostnames,
  );

test('other objects follow the draft, which stays as it was written', () => {
  const draft = `# mine\n${route('cart', 'a.test')}`;
  expect(mergeIntoDraft(KINDS, draft, route('till', 'b.test'))).toBe(
    `${draft}---\n${route('till', 'b.test')}`,
  );
});

test('a draft that is not valid YAML is kept too', () => {
  expect(mergeIntoDraft(KINDS, 'spec: [oops', route('cart', 'a.test'))).toBe(
    `spec: [oops\n---\n${route('cart', 'a.test')}`,
  );
});

test('merging the same manifests twice changes nothing more', () => {
  const once = mergeIntoDraft(KINDS, '', route('cart', 'a.test'));
  expect(mergeIntoDraft(KINDS, once, route('cart', 'a.test'))).toBe(once);
});

test('a version that only adds to a drafted object takes its place', () => {
  const wider = route('cart', 'a.test, b.test');
  expect(mergeIntoDraft(KINDS, route('cart', 'a.test'), wider)).toBe(wider);
});

test("a version that would undo the user's work keeps that work as a comment", () => {
  const merged = mergeIntoDraft(KINDS, route('cart', 'mine.test'), route('cart', 'fixed.test'));
  expect(hostsIn(merged)).toEqual([['fixed.test']]);
  expect(merged).toContain('#   hostnames: [mine.test]');
});

test('a version that was computed from the draft simply replaces it', () => {
  const fixed = route('cart', 'fixed.test');
  expect(mergeIntoDraft(KINDS, route('cart', 'typo.test'), fixed, { builtOnDraft: true })).toBe(
    fixed,
  );
});
