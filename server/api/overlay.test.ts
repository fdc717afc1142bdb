import { expect, test } from 'vitest';
import { routeYaml } from '@/e2e/harness/manifests';
import { compile, KINDS } from '@/lib/engine';
import { maskYaml } from '@/lib/objects/manifests/mask';
import { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { layOver } from './overlay';

const filter = `{ type: RequestHeaderModifier, requestHeaderModifier: { set: [{ name: Authorization, value: hunter2 }] } }`;
const route = routeYaml('shop', 'web').replace('backendRefs', `filters: [${filter}], backendRefs`);
const edited = maskYaml(route).replace('port: 80', 'port: 81');
const empty = compile(Snapshot.of(KINDS, []));
const pasted = { name: 'pasted', text: route };

test.each([
  ['the source', layOver(empty, [pasted]).model, []],
  ['an earlier layer', empty, [pasted]],
])('a draft of a masked object gets its credentials back from %s', (_, base, layers) => {
  expect(edited).not.toContain('hunter2');
  const { model } = layOver(base, [...layers, { name: 'draft', text: edited }]);
  const { refusals, raw } = model.snapshot.get('HTTPRoute/shop/web');
  expect(refusals).toEqual([]);
  expect(JSON.stringify(raw)).toMatch(/hunter2.*81/);
});
