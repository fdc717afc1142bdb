import { expect, test } from 'vitest';
import { findingsOf } from '@/lib/analysis/results/findings';
import { trace } from '@/lib/analysis/results/trace';
import { withValue } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import {
  answerTo,
  changesOf,
  edge,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  service,
} from '@/lib/testing/scenario';
import { layOver, overlaySchema } from '@/server/api/overlay';

const ID = 'HTTPRoute/shop/cart';
const [CART, PAY] = ['/cart', '/pay'].map((path) => `http://shop.example.com${path}`);
const wrongPort = (path) =>
  prefixRule(path, 'cart', { backendRefs: [{ name: 'cart', port: 8080 }] });
const route = httpRoute('shop/cart', [wrongPort('/cart'), wrongPort('/pay')]);
const sourceWith = (...objects) =>
  modelOf(edge(), service('shop/cart'), service('depot/stock'), ...objects);
const edited = (field, value) => sourceWith(withValue(route, parseField(field), value));
const source = sourceWith(route);

/** As it comes back from the browser. */
const layerOf = (name, { patches }) =>
  overlaySchema.parse(JSON.parse(JSON.stringify([{ name, text: '', patches }])))[0];
const fixFor = (model, url) => trace(model, { url }).causes[0].fix;
const first = layerOf('first', fixFor(source, CART));

test('an undone fix is not kept in force by a later one', () => {
  const second = layerOf('second', fixFor(layOver(source, [first]).model, PAY));
  const answers = (layers) =>
    [CART, PAY].map((url) => answerTo(layOver(source, layers).model, url));
  expect(answers([first, second])).toEqual(['shop/cart:80 /cart', 'shop/cart:80 /pay']);
  expect(answers([second])).toEqual(['500', 'shop/cart:80 /pay']);
});

test("it follows the source's other changes", () => {
  const { model, trials } = layOver(edited('spec.hostnames', ['new.example.com']), [first]);
  expect(trials).toEqual({ first: { state: 'tried' } });
  expect(answerTo(model, 'http://new.example.com/cart')).toBe('shop/cart:80 /cart');
  expect(trace(model, { url: 'http://new.example.com/cart' }).drafts).toEqual([ID]);
});

test('once the source has it, it says so and marks nothing as not applied', () => {
  const { model, trials } = layOver(edited('spec.rules[0].backendRefs[0].port', 80), [first]);
  expect(trials).toEqual({ first: { state: 'applied' } });
  expect(trace(model, { url: CART })).toMatchObject({ outcome: 'forward', drafts: [] });
});

const CHANGED = 'HTTPRoute shop/cart is no longer as the fix expects it.';

test.each([
  ['its route is gone', sourceWith(), 'HTTPRoute shop/cart is gone.'],
  ['its field has another value', edited('spec.rules[0].backendRefs[0].port', 81), CHANGED],
  ['its rule has moved', edited('spec.rules', route.spec.rules.toReversed()), CHANGED],
  [
    'a healthy rule has taken its place',
    edited('spec.rules', [prefixRule('/new', 'cart'), ...route.spec.rules]),
    CHANGED,
  ],
])('it is left out when %s', (_, now, reason) => {
  const { model, trials } = layOver(now, [first]);
  expect(trials).toEqual({ first: { state: 'unfit', reason } });
  expect(model).toBe(now);
});

const stock = httpRoute('shop/stock', [
  { backendRefs: [{ name: 'stock', namespace: 'depot', port: 80 }] },
]);
const unused = object('gateway.networking.k8s.io/v1beta1', 'ReferenceGrant', 'depot/unused', {
  spec: {
    from: [{ group: 'gateway.networking.k8s.io', kind: 'HTTPRoute', namespace: 'shop' }],
    to: [{ group: '', kind: 'Service' }],
  },
});
const split = httpRoute('shop/cart', [
  { matches: [{ path: { value: '/cart' } }] },
  { backendRefs: [{ name: 'cart', port: 80 }] },
]);
const healthy = httpRoute('shop/cart', [prefixRule('/cart', 'cart')]);
const firstFix = (model) => findingsOf(model).find(({ fix }) => fix).fix;

test.each([
  ['a new object', stock, firstFix, 'create'],
  ['a deletion', [unused, object('v1', 'Namespace', 'shop')], firstFix, 'delete'],
  ['a removed rule', split, firstFix, 'remove'],
  [
    'a further entry',
    healthy,
    (model) => fixFor(model, 'http://www.shop.example.com/cart'),
    'append',
  ],
])('%s is tried as its overlay has it, and is seen once applied', (_, broken, fixIn, type) => {
  const before = sourceWith(broken);
  const fix = fixIn(before);
  expect(JSON.stringify(fix.patches)).toContain(`"type":"${type}"`);
  const layers = [layerOf('fix', fix)];
  const after = before.apply(changesOf(fix.manifests));
  const objectsOf = ({ snapshot }) => new Map([...snapshot.all()].map(({ id, raw }) => [id, raw]));
  expect(layOver(before, layers).trials.fix.state).toBe('tried');
  expect(objectsOf(layOver(before, layers).model)).toEqual(objectsOf(after));
  expect(layOver(after, layers).trials.fix.state).toBe('applied');
});

test('a new object goes with the route that it was made for', () => {
  const layers = [layerOf('fix', firstFix(sourceWith(stock)))];
  expect(layOver(sourceWith(), layers).trials.fix.reason).toBe('HTTPRoute shop/stock is gone.');
});
