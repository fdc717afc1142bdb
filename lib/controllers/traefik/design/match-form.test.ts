import { describe, expect, test } from 'vitest';
import { after } from '@/lib/editing/design/workspace';
import { ENGINE } from '@/lib/engine';
import { boardOf } from '@/lib/features/design/board';
import { formEdits, typedOf, valueOf } from '@/lib/features/design/forms/edits';
import { formsTo } from '@/lib/features/design/forms/forms';
import { draftOn, traefik } from '@/lib/testing/design';
import { modelOf, object, service } from '@/lib/testing/scenario';
import { briefMatch } from './match-parts';

const ROUTE = 'IngressRoute/shop/cart';

function formOn(match, version = 'v3.7.1', more = {}) {
  const routes = [{ kind: 'Rule', match, services: [{ name: 'cart', port: 80 }], ...more }];
  const route = object('traefik.io/v1alpha1', 'IngressRoute', 'shop/cart', { spec: { routes } });
  const draft = draftOn(modelOf(traefik(version), service('shop/cart'), route));
  draft.act({ type: 'open', object: ROUTE });
  const box = (label) => {
    const { workspace } = draft;
    const { syntax } = boardOf(workspace, []).routes[0].rules[0];
    const { fields } = formsTo(ENGINE, workspace.drafted[0], 'spec.routes[0]', syntax).at(-1);
    return fields.find((field) => field.label === label);
  };
  return {
    draft,
    shown: (label) => (box(label).disabled ? 'disabled' : typedOf(box(label))),
    /** Empties the box, and types key by key. */
    type(label, text) {
      for (let length = 0; length <= text.length; length++) {
        const input = box(label);
        expect(input.disabled).toBeUndefined();
        const { workspace } = draft;
        const sets = [[input.path, input.written(valueOf(input, text.slice(0, length)))]];
        draft.text = after(workspace, formEdits(workspace.drafted[0], sets, input.kept)).text;
      }
      return draft.spec(ROUTE).routes[0].match;
    },
  };
}

const BOXES = ['Hosts', 'Path prefixes', 'Exact paths', 'Methods', 'Headers'];

test.each([
  ['Host(`a.test`) && PathPrefix(`/a`)', ['a.test', '/a', '', '', '']],
  ['Host(`a.test`, `b.test`) && Method(`GET`, `PUT`)', ['a.test, b.test', '', '', 'GET, PUT', '']],
  ['(Path(`/a`) || PathPrefix(`/a/`)) && Headers(`X-A`, `1`)', ['', '/a/', '/a', '', 'X-A: 1']],
  ['Host("a.test") && !PathPrefix(`/admin`)', ['a.test', '', '', '', '']],
  ['HostRegexp(`.+`) && PathRegexp(`^/a`)', ['disabled', 'disabled', 'disabled', '', '']],
  ['Host(`a.test`) && Path(`/a`) || Host(`b.test`)', ['disabled', 'disabled', 'disabled', '', '']],
  ['Host(`a.test`) && Path(`/{id:[0-9]{1,3}}`)', ['a.test', 'disabled', 'disabled', '', '']],
  ['Host(`a.test`) &&', BOXES.map(() => 'disabled')],
  ['Host(`a.test`) /* ours */ && Path(`/`)', BOXES.map(() => 'disabled')],
])('%s shows as %j', (match, boxes) => {
  expect(BOXES.map(formOn(match).shown)).toEqual(boxes);
});

describe.each([
  ['v3.7.1', {}, 'Header'],
  ['v2.11.2', {}, 'Headers'],
  ['v3.7.1', { syntax: 'v2' }, 'Headers'],
])('on Traefik %s with %j', (version, more, matcher) => {
  test('the boxes write a rule that takes what they say', () => {
    const { type, draft } = formOn('Host(`old.test`)', version, more);
    type('Headers', 'X-Env: beta');
    type('Methods', 'GET, PUT');
    type('Exact paths', '/b');
    type('Path prefixes', '/a');
    expect(type('Hosts', 'a.test, b.test')).toBe(
      '(Host(`a.test`) || Host(`b.test`)) && (Path(`/b`) || PathPrefix(`/a`)) && ' +
        `(Method(\`GET\`) || Method(\`PUT\`)) && ${matcher}(\`X-Env\`, \`beta\`)`,
    );
    const headers = { 'x-env': 'beta' };
    expect([
      draft.answer('http://b.test/a/1', { headers }),
      draft.answer('http://a.test/b/1', { headers }),
      draft.answer('http://a.test/b'),
    ]).toEqual(['shop/cart:80 /a/1', '404', '404']);
  });
});

test('a box leaves the conditions that it does not show as they are written', () => {
  const { type } = formOn('Host("a.test") && PathPrefix(`/a`) && !ClientIP( `10.0.0.0/8` )');
  expect(type('Path prefixes', '/b')).toBe(
    'Host("a.test") && PathPrefix(`/b`) && !ClientIP( `10.0.0.0/8` )',
  );
});

test('a backtick in a box stays a part of the value', () => {
  const { type, shown } = formOn('Host(`a.test`)');
  type('Exact paths', '/`) || Host(`b');
  expect(BOXES.map(shown)).toEqual(['a.test', '', '/`) || Host(`b', '', '']);
});

test.each([
  ['(Host(`a.test`) || Host(`b.test`)) && PathPrefix(`/wiki`)', '/wiki on a.test, b.test'],
  ['Host(`a.test`) && Path(`/hook`) && !Method(`GET`)', '= /hook !Method(`GET`) on a.test'],
  ['Host(`a.test`)', 'a.test'],
  ['Host(`a.test`) || Path(`/x`)', 'Host(`a.test`) || Path(`/x`)'],
  ['Host(`a.te', 'Host(`a.te'],
])('a card shows %s with its path first', (rule, brief) => expect(briefMatch(rule)).toBe(brief));
