import { describe, expect, test } from 'vitest';
import { compile, KINDS } from '@/lib/engine';
import { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { block, draftOn, filter, listener, rule, svc, WHOLE_TOWN } from '@/lib/testing/design';
import {
  changesOf,
  gatewayObject,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  yamlOf,
} from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';
import { keyboardOn } from '@/lib/testing/typing';
import { review } from '../review';

/** A draft with these objects of the source opened in it. */
function opened(objects, ...ids) {
  const draft = draftOn(Array.isArray(objects) ? modelOf(WHOLE_TOWN, objects) : objects);
  for (const id of ids) draft.act({ type: 'open', object: id });
  const problems = () => review(draft.workspace, []).problems;
  return {
    draft,
    ...keyboardOn(draft),
    problems,
    messages: () => problems().map(({ message }) => message),
    rewrite: (from, to) => (draft.text = draft.text.replace(from, to)),
    mend: (title) => {
      const problem = problems().find(({ fixes }) => fixes.some((fix) => fix.title === title));
      draft.act({ ...problem, type: 'remedy', title });
    },
  };
}

const traefikObject = (kind, name, spec) =>
  object('traefik.io/v1alpha1', kind, `shop/${name}`, { spec });
const router = (match, ...names) => ({
  kind: 'Rule',
  match,
  middlewares: names.length ? names.map((name) => ({ name })) : undefined,
  services: [{ name: 'cart', port: 80 }],
});
const ingress = (hosts, spec, metadata = undefined, path = '/') => {
  const backend = { service: { name: 'cart', port: { number: 80 } } };
  const http = { paths: [{ path, pathType: 'Prefix', backend }] };
  const rules = hosts.map((host) => ({ host, http }));
  return object('networking.k8s.io/v1', 'Ingress', 'shop/web', {
    metadata,
    spec: { ingressClassName: 'nginx', rules, ...spec },
  });
};
const INGRESS = 'Ingress/shop/web';
const ROUTE = 'IngressRoute/shop/cart';

describe("a certificate's hosts", () => {
  const secured = (hosts, named, ...secrets) => {
    const web = ingress(hosts, { tls: [{ hosts: named, secretName: 'web' }] });
    const unreadable = secrets.length ? [] : [{ kind: 'Secret', reason: 'it is forbidden' }];
    const snapshot = Snapshot.of(KINDS, changesOf(WHOLE_TOWN, web, secrets), {
      live: false,
      unreadable,
    });
    return opened(compile(snapshot), INGRESS);
  };

  test.each([
    ['follow a host', ['a.test', 'b.test'], ['a.test', 'b.test'], 'c.test', ['c.test', 'b.test']],
    ['pass by a neighbour', ['a.test', 'b.te'], ['a.test', 'b.te'], 'b.test', ['b.test', 'b.te']],
    ['keep a host in use', ['a.test', 'a.test'], ['a.test'], 'c.test', ['a.test', 'c.test']],
    ['name none twice', ['a.test'], ['a.test', 'b.test'], 'b.test', ['b.test']],
    ['keep a wildcard', ['a.x.test'], ['*.x.test'], 'b.x.test', ['*.x.test']],
    ['leave a plain host plain', ['a.test', 'b.test'], ['b.test'], 'c.test', ['b.test']],
  ])('%s', (_, hosts, named, typed, wanted) => {
    const { draft, retype } = secured(hosts, named);
    retype(INGRESS, 'spec.rules[0].host', typed);
    expect(draft.spec(INGRESS).tls[0].hosts).toEqual(wanted);
  });

  test('follow a host that was left empty while another box was typed in', () => {
    const { draft, fill } = secured(['a.test'], ['a.test']);
    fill(INGRESS, 'Host name', '');
    fill(INGRESS, 'Secret', 'other');
    fill(INGRESS, 'Host name', 'b.test');
    expect(draft.spec(INGRESS).tls).toEqual([{ hosts: ['b.test'], secretName: 'other' }]);
  });

  test('are a problem once the YAML parts them from a host, but not where the source has it so', () => {
    const { draft, rewrite, messages, mend } = secured(['a.test', 'plain.test'], ['a.test']);
    expect(messages()).toEqual([]);
    rewrite('host: a.test', 'host: b.test');
    expect(messages()).toEqual([
      'Ingress shop/web serves b.test, but it is not in tls.hosts, which still has a.test. Its clients may get the wrong certificate.',
    ]);
    mend('Replace a.test with b.test');
    expect([draft.spec(INGRESS).tls[0].hosts, messages()]).toEqual([['b.test'], []]);
  });

  test('are one problem where the certificate shows it too', () => {
    const { rewrite, messages } = secured(
      ['a.example.com'],
      ['a.example.com'],
      tlsSecret('shop/web'),
    );
    rewrite('host: a.example.com', 'host: b.test');
    expect(messages()).toEqual([expect.stringContaining('b.test, but it is not in tls.hosts')]);
  });

  test.each([
    [
      [{ main: 'a.test' }],
      'a.test, b.test, c.test',
      [{ main: 'a.test', sans: ['b.test', 'c.test'] }],
    ],
    [[{ main: 'a.test' }], 'b.test, c.test', [{ main: 'b.test', sans: ['c.test'] }]],
    [
      [{ main: 'x.test' }, { main: 'y.test', sans: ['a.test'] }],
      'b.test, a.test',
      [{ main: 'x.test' }, { main: 'y.test', sans: ['a.test', 'b.test'] }],
    ],
    [[{ main: '*.test' }], 'a.test, b.test', [{ main: '*.test' }]],
    [[{ main: 'x.test' }], 'a.test, b.test', [{ main: 'x.test' }]],
  ])('%j follow the further hosts in %s', (domains, typed, wanted) => {
    const spec = { routes: [router('Host(`a.test`)')], tls: { secretName: 'web', domains } };
    const { draft, retype } = opened([traefikObject('IngressRoute', 'cart', spec)], ROUTE);
    retype(ROUTE, 'Hosts', typed);
    expect(draft.spec(ROUTE).tls.domains).toEqual(wanted);
  });

  test("follow an IngressRoute's hosts", () => {
    const tls = { certResolver: 'acme', domains: [{ main: 'a.test', sans: ['b.test'] }] };
    const routes = [router('(Host(`a.test`) || Host(`b.test`)) && PathPrefix(`/a`)')];
    const { draft, retype } = opened(
      [traefikObject('IngressRoute', 'cart', { routes, tls })],
      ROUTE,
    );
    retype(ROUTE, 'Hosts', 'c.test, d.test');
    expect(draft.spec(ROUTE)).toMatchObject({
      routes: [{ match: '(Host(`c.test`) || Host(`d.test`)) && PathPrefix(`/a`)' }],
      tls: { domains: [{ main: 'c.test', sans: ['d.test'] }] },
    });
  });
});

describe('a rule that grows past its neighbour', () => {
  const broad = 'Host(`a.test`) && PathPrefix(`/wiki`)';
  const narrow = {
    ...router('Host(`a.test`) && PathPrefix(`/wiki/img`)'),
    services: [{ name: 'login', port: 80 }],
  };
  const grown = 'Host(`a.test`) || Host(`b.test`)';

  test.each([
    `Give rule 1 of cart priority ${broad.length}`,
    `Give rule 2 of cart priority ${broad.replace('Host(`a.test`)', `(${grown})`).length + 1}`,
  ])('is mended by "%s"', (title) => {
    const spec = { entryPoints: ['web'], routes: [router(broad), narrow] };
    const { draft, fill, mend, messages } = opened(
      [traefikObject('IngressRoute', 'cart', spec)],
      ROUTE,
    );
    fill(ROUTE, 'Hosts', 'a.test, b.test');
    expect(draft.answer('http://a.test/wiki/img')).toBe('shop/cart:80 /wiki/img');
    mend(title);
    expect(draft.answer('http://a.test/wiki/img')).toBe('shop/login:80 /wiki/img');
    expect(draft.answer('http://b.test/wiki')).toBe('shop/cart:80 /wiki');
    expect(messages()).toEqual([]);
  });
});

describe('a stripped prefix', () => {
  const STRIP = 'Middleware/shop/strip';
  const strip = traefikObject('Middleware', 'strip', { stripPrefix: { prefixes: ['/api'] } });
  const api = (host, middleware = 'strip') =>
    router(`Host(\`${host}\`) && PathPrefix(\`/api\`)`, middleware);
  const route = (name, ...routes) => traefikObject('IngressRoute', name, { routes });
  const cart = route('cart', api('a.test'));

  test.each([
    ['Path prefixes', '/v2'],
    ['Rule text', 'Host(`a.test`) && PathPrefix(`/v2`)'],
  ])('follows the box "%s"', (box, typed) => {
    const { draft, retype, messages } = opened([strip, cart], ROUTE);
    retype(ROUTE, box, typed);
    expect([draft.answer('http://a.test/v2/items'), messages()]).toEqual([
      'shop/cart:80 /items',
      [],
    ]);
  });

  test('leaves the draft again when the old prefix is typed', () => {
    const { draft, retype } = opened([strip, cart], ROUTE);
    const before = draft.text;
    retype(ROUTE, 'Path prefixes', '/api');
    expect(draft.text).toBe(before);
  });

  test("follows an Ingress's path", () => {
    const annotations = {
      'traefik.ingress.kubernetes.io/router.middlewares': 'shop-strip@kubernetescrd',
    };
    const web = ingress(['a.test'], { ingressClassName: undefined }, { annotations }, '/api/');
    const { draft, retype } = opened([strip, web], INGRESS);
    retype(INGRESS, 'Path', '/v2/');
    expect(draft.spec(STRIP).stripPrefix.prefixes).toEqual(['/v2']);
  });

  const chain = traefikObject('Middleware', 'chain', {
    chain: { middlewares: [{ name: 'strip' }] },
  });
  test.each([
    ['another route', [cart, route('other', api('b.test'))]],
    ['another rule', [route('cart', api('a.test'), api('b.test'))]],
    ['a chain', [cart, chain, route('other', api('b.test', 'chain'))]],
  ])('stays, as a problem, where %s shares it', (_, objects) => {
    const { draft, retype, problems, mend } = opened([strip, ...objects], ROUTE);
    retype(ROUTE, 'Path prefixes', '/v2');
    expect(draft.ids()).toEqual([ROUTE]);
    expect(problems()).toMatchObject([
      {
        message:
          'IngressRoute shop/cart matches /v2, but Middleware shop/strip strips /api. Other rules use that Middleware too.',
        fixes: [{ title: 'Strip /v2 with a Middleware of its own' }],
      },
    ]);
    mend('Strip /v2 with a Middleware of its own');
    expect([draft.answer('http://a.test/v2/a'), draft.answer('http://b.test/api/b')]).toEqual([
      'shop/cart:80 /a',
      'shop/cart:80 /b',
    ]);
    expect(problems()).toEqual([]);
  });

  test('stays where its other users would be out of sight', () => {
    const coverage = { live: true, namespaces: ['shop', 'infra'], unreadable: [] };
    const base = compile(Snapshot.of(KINDS, changesOf(WHOLE_TOWN, strip, cart), coverage));
    const { draft, retype, messages } = opened(base, ROUTE);
    retype(ROUTE, 'Path prefixes', '/v2');
    expect(draft.ids()).toEqual([ROUTE]);
    expect(messages()).toContainEqual(expect.stringContaining('out of sight may use'));
  });

  test('is a problem once the YAML changes the prefix, but not for a new rule below it', () => {
    const { draft, rewrite, messages, mend } = opened([strip, cart], ROUTE);
    const admin = router('Host(`a.test`) && PathPrefix(`/api/admin`)', 'strip');
    draft.text = yamlOf(route('cart', admin, api('a.test')));
    expect(messages()).toEqual([]);
    draft.text = yamlOf(cart);
    rewrite('/api', '/api2');
    mend('Make strip strip /api2');
    expect([draft.answer('http://a.test/api2/a'), messages()]).toEqual(['shop/cart:80 /a', []]);
  });
});

describe('a listener', () => {
  const EDGE = 'Gateway/infra/edge';
  const CART = 'HTTPRoute/shop/cart';
  const on = (name, ref) =>
    httpRoute(`shop/${name}`, [prefixRule('/', 'cart')], {
      hostnames: [`${name}.example.com`],
      parentRefs: [{ name: 'edge', namespace: 'infra', ...ref }],
    });
  const NAME = 'spec.listeners[1].name';

  test("takes the draft's routes along, and none of a neighbour whose name it passes", () => {
    const routes = [
      on('cart', { sectionName: 'https', port: 443 }),
      on('b', { sectionName: 'http' }),
    ];
    const { draft, retype, messages } = opened(routes, EDGE, CART, 'HTTPRoute/shop/b');
    retype(EDGE, NAME, 'http-secure');
    retype(EDGE, 'spec.listeners[1].port', '8001');
    expect(draft.spec(CART).parentRefs).toMatchObject([{ sectionName: 'http-secure', port: 8001 }]);
    expect(draft.spec('HTTPRoute/shop/b').parentRefs[0].sectionName).toBe('http');
    expect(messages()).toEqual([]);
  });

  const bystanders = (count) =>
    Array.from({ length: count }, (_, n) => on(`other-${n}`, { sectionName: 'http' }));
  const live = [
    on('a', { sectionName: 'https' }),
    on('b', { sectionName: 'https' }),
    on('any', {}),
    on('broken', { sectionName: 'nowhere' }),
  ];

  test.each([1, 600])(
    'that is renamed is one problem for live routes, among %i others',
    (count) => {
      const { draft, fill, messages, mend } = opened([...bystanders(count), ...live], EDGE);
      expect(messages()).toEqual([]);
      fill(EDGE, NAME, 'secure');
      expect(messages()).toEqual([
        'Renaming listener https to secure cuts off 2 routes outside the draft: HTTPRoute shop/a and HTTPRoute shop/b.',
      ]);
      mend('Move 2 routes to listener secure');
      expect([draft.answer('https://b.example.com/'), messages()]).toEqual(['shop/cart:80 /', []]);
    },
  );

  test.each([1, 600])(
    'that is removed is a problem of each live route, among %i others',
    (count) => {
      const { draft, problems } = opened([...bystanders(count), ...live], EDGE);
      draft.act({ type: 'remove', object: EDGE, field: 'spec.listeners[1]' });
      expect(problems().map((each) => each.object)).toEqual([
        'HTTPRoute/shop/a',
        'HTTPRoute/shop/b',
      ]);
    },
  );

  test('that takes other hosts is a problem of the live routes that it loses', () => {
    const { fill, problems } = opened(live, EDGE);
    fill(EDGE, 'spec.listeners[1].hostname', 'a.example.com');
    expect(problems().map((each) => each.object)).toEqual(['HTTPRoute/shop/b']);
  });
});

describe('a Middleware', () => {
  const LIMIT = 'Middleware/shop/limit';
  const limit = traefikObject('Middleware', 'limit', { rateLimit: { average: 1 } });
  const cart = (...names) =>
    traefikObject('IngressRoute', 'cart', { routes: [router('Host(`a.test`)', ...names)] });

  test('that only the draft has takes its references along when it goes', () => {
    const { draft } = opened([cart()], ROUTE);
    const before = draft.text;
    draft.drop(filter('rate-limit'), rule(ROUTE, 0, 'routes'));
    const { done } = draft.act({ type: 'remove', object: draft.ids()[1], field: '' });
    expect([draft.text, done.at(-1)]).toEqual([before, 'Removed it from IngressRoute shop/cart']);
  });

  test('of the source keeps them when it only leaves the draft', () => {
    const { draft } = opened([limit, cart('limit')], ROUTE, LIMIT);
    draft.act({ type: 'remove', object: LIMIT, field: '' });
    expect(draft.spec(ROUTE).routes[0].middlewares).toEqual([{ name: 'limit' }]);
  });

  test('that the draft deletes is a problem of the live route that names it', () => {
    const { draft, problems, mend } = opened([limit, cart('limit')]);
    draft.text = yamlOf({ ...limit, spec: undefined, $patch: 'delete' });
    expect(problems()).toMatchObject([{ object: ROUTE, severity: 'error' }]);
    mend('Do without Middleware shop/limit');
    expect([draft.answer('http://a.test/'), problems()]).toEqual(['shop/cart:80 /', []]);
  });

  test('that is renamed stays in its chain and its annotation', () => {
    const key = 'traefik.ingress.kubernetes.io/router.middlewares';
    const annotations = { [key]: 'auth@file,shop-limit@kubernetescrd' };
    const chain = traefikObject('Middleware', 'all', {
      chain: { middlewares: [{ name: 'limit' }] },
    });
    const { draft } = opened([]);
    draft.text = yamlOf(limit, chain, ingress(['a.test'], {}, { annotations }));
    draft.act({ type: 'rename', object: LIMIT, namespace: 'shop', name: 'cap' });
    expect(draft.text).toBe(
      yamlOf(limit, chain, ingress(['a.test'], {}, { annotations })).replaceAll('limit', 'cap'),
    );
  });
});

test('a renamed Gateway keeps its ListenerSet and its routes', () => {
  const { draft } = opened([]);
  draft.drop(block('gateway'), { type: 'canvas' });
  draft.drop(svc('shop/cart'), listener('http', 'Gateway/default/gateway'));
  const listeners = [{ name: 'more', port: 81, protocol: 'HTTP' }];
  const set = gatewayObject('ListenerSet', 'default/more', {
    parentRef: { name: 'gateway' },
    listeners,
  });
  draft.text += `---\n${yamlOf(set)}`;
  draft.act({
    type: 'rename',
    object: 'Gateway/default/gateway',
    namespace: 'default',
    name: 'door',
  });
  expect(draft.spec('ListenerSet/default/more').parentRef).toEqual({ name: 'door' });
  expect(draft.spec('HTTPRoute/shop/cart').parentRefs[0].name).toBe('door');
});

describe('a grant', () => {
  const CART = 'HTTPRoute/shop/cart';
  const GRANT = 'ReferenceGrant/data/shop';
  const rules = [{ backendRefs: [{ name: 'search', namespace: 'data', port: 80 }] }];
  const grant = gatewayObject('ReferenceGrant', 'data/shop', {
    from: [{ group: 'gateway.networking.k8s.io', kind: 'HTTPRoute', namespace: 'shop' }],
    to: [{ group: '', kind: 'Service', name: 'search' }],
  });
  const NAME = 'spec.rules[0].backendRefs[0].name';

  test.each([
    ['that the draft made follows its one reference', [], 'find'],
    ['of the source stays', [grant], 'search'],
    ['that another route needs stays', [httpRoute('shop/other', rules)], 'search'],
  ])('%s', (_, objects, wanted) => {
    const { draft, retype } = opened(objects);
    draft.text = yamlOf(httpRoute('shop/cart', rules, { hostnames: ['a.example.com'] }), grant);
    retype(CART, NAME, 'find');
    expect(draft.spec(GRANT).to[0].name).toBe(wanted);
  });

  test('with another target is a problem of the live route that needed it', () => {
    const { fill, problems } = opened([grant, httpRoute('shop/cart', rules)], GRANT);
    fill(GRANT, 'spec.to[0].name', 'dns');
    expect(problems()).toMatchObject([{ object: CART, severity: 'error' }]);
  });
});

test('a backend that is moved to another rule takes its comments along', () => {
  const CART = 'HTTPRoute/shop/cart';
  const rules = [prefixRule('/a', 'login'), prefixRule('/b', 'cart')];
  const { draft, rewrite } = opened([httpRoute('shop/cart', rules)], CART);
  rewrite('- name: login', '# Until May.\n        - name: login # Ask Ops.');
  draft.drop({ type: 'link', object: CART, field: 'spec.rules[0].backendRefs[0]' }, rule(CART, 1));
  expect(draft.text).toMatch(/\/b[^#]*# Until May\.\n +- name: login # Ask Ops\.\n[^#]*$/);
});
