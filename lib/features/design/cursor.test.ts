import { expect, test } from 'vitest';
import { TOWN } from '@/lib/testing/design';
import { modelOf } from '@/lib/testing/scenario';
import { wantedAtCursor } from './cursor';
import { namesFor } from './names';

function completions(spec) {
  const text = `kind: Other\n---\nkind: HTTPRoute\nmetadata: { name: a, namespace: shop }\nspec:\n  ${spec}\n`;
  const wanted = wantedAtCursor(text.replace('|', ''), text.indexOf('|'));
  return wanted && namesFor(modelOf(TOWN), wanted, '').map(({ value }) => value);
}

test.each([
  ['rules: [{ backendRefs: [{ name: | }] }]', ['cart', 'cart-v2', 'login', 'stock']],
  ['rules: [{ backendRefs: [{ name: |, namespace: data }] }]', ['dns', 'search']],
  ['rules: [{ backendRefs: [{ name: stock, port: 9| }] }]', ['9000', '9090']],
  ['parentRefs:\n  - name: edge\n    namespace: |', ['data', 'infra', 'shop']],
  [
    'parentRefs: [{ name: edge, namespace: infra, sectionName: | }]',
    ['http', 'https', 'own', 'tcp', 'tls', 'udp'],
  ],
  ['hostnames: [|]', undefined],
])('%s', (spec, names) => {
  expect(completions(spec)).toEqual(names);
});
