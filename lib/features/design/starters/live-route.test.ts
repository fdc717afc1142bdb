import { describe, expect, test } from 'vitest';
import { compile } from '@/lib/engine';
import { draftOn, TOWN, traefik } from '@/lib/testing/design';
import { ingress, ingressClass, NGINX } from '@/lib/testing/ingress';
import {
  answerTo,
  edge,
  FROM_ALL,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  service,
} from '@/lib/testing/scenario';
import { runtime } from '@/server/runtime';
import { servingRoutes } from './site';

const CART = 'Service/shop/cart';
const SITE = 'https://shop.example.com';
const PLAIN = 'http://shop.example.com';
const CANARY = { headers: { 'x-canary': 'true' } };
const USERS = object('v1', 'Secret', 'shop/cart-users', {
  stringData: { auth: 'ada:{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=' },
});
const ADA = { headers: { authorization: `Basic ${btoa('ada:password')}` } };
const SERVICES = ['cart', 'cart-v2', 'login', 'web'].map((name) => service(`shop/${name}`));
const ON_HTTPS = { parentRefs: [{ name: 'edge', namespace: 'infra', sectionName: 'https' }] };
const [HTTP, HTTPS] = TOWN[1].spec.listeners;

const traefikObject = (kind, name, spec) =>
  object('traefik.io/v1alpha1', kind, `shop/${name}`, { spec });
const router = (match, name, more) => ({
  kind: 'Rule',
  match,
  services: [{ name, port: 80 }],
  ...more,
});
const HOST = 'Host(`shop.example.com`)';
const onSecure = (name, routes) =>
  traefikObject('IngressRoute', name, { entryPoints: ['websecure'], routes, tls: {} });
const asHttpRoute = (name, host, path, to) =>
  httpRoute(`shop/${name}`, [prefixRule(path, to)], { ...ON_HTTPS, hostnames: [host] });
const asIngressRoute = (name, host, path, to) =>
  onSecure(name, [router(`Host(\`${host}\`) && PathPrefix(\`${path}\`)`, to)]);
const asIngress = (more) => (name, host, path, to) =>
  ingress(`shop/${name}`, { [host + path]: to }, { tls: [{ hosts: [host] }], ...more });

function traefikWith(flag) {
  const proxy = traefik();
  proxy[0].spec.template.spec.containers[0].args.push(flag);
  return proxy;
}

/** A proxy, and how a route is written for it. */
const WORLDS = {
  'a Gateway': [TOWN, asHttpRoute],
  "Traefik's Gateway": [
    [...TOWN, ...edge([HTTP, HTTPS], 'traefik.io/gateway-controller')],
    asHttpRoute,
  ],
  'Traefik 3': [traefik(), asIngressRoute],
  'Traefik 2': [traefik('v2.11.2'), asIngressRoute],
  'ingress-nginx': [[NGINX], asIngress({ nginx: { 'ssl-redirect': 'false' } })],
  "Traefik's Ingress": [
    [
      ...traefikWith('--providers.kubernetesingress'),
      ingressClass('traefik', 'traefik.io/ingress-controller'),
    ],
    asIngress({
      ingressClassName: 'traefik',
      annotations: {
        'traefik.ingress.kubernetes.io/router.tls': 'true',
        'traefik.ingress.kubernetes.io/router.entrypoints': 'websecure',
      },
    }),
  ],
};

/** On the cart's own host, above and below its path, and on other hosts. */
const BYSTANDERS = [
  ['shop.example.com', '/'],
  ['shop.example.com', '/cart/img'],
  ...Array.from({ length: 30 }, (_, n) => ['shop.example.com', `/page-${n}x`]),
  ...Array.from({ length: 30 }, (_, n) => [`app-${n}.example.com`, '/cart']),
];

/** With the server's runtime, which runs lookaheads. */
const served = (...parts) => compile(modelOf(...parts).snapshot, runtime);

function busy(world, ...more) {
  const [proxy, route] = WORLDS[world];
  const others = BYSTANDERS.map(([host, path], n) => route(`other-${n}`, host, path, 'web'));
  return served(
    proxy,
    SERVICES,
    others,
    route('cart', 'shop.example.com', '/cart', 'cart'),
    ...more,
  );
}

function started(base, starter, choices) {
  const draft = draftOn(base);
  const outcome = draft.start(starter, {
    service: CART,
    second: 'Service/shop/cart-v2',
    ...choices,
  });
  return { draft, ...outcome };
}

const lines = ({ request, answers }) => [
  request,
  ...answers.map(({ outcome, status }) => status ?? outcome),
];

describe.each(Object.keys(WORLDS))('among live routes on %s', (world) => {
  const base = busy(world, USERS);
  const bystanders = (model) =>
    BYSTANDERS.flatMap(([host, path]) =>
      [{}, CANARY].map((more) => answerTo(model, `https://${host}${path}`, more)),
    );
  const untouched = bystanders(base);

  function run(starter, choices) {
    const result = started(base, starter, choices);
    expect(bystanders(result.draft.workspace.model)).toEqual(untouched);
    expect(result.draft.problems().filter(({ severity }) => severity === 'error')).toEqual([]);
    return result;
  }

  test('Expose gives the route a further host', () => {
    expect(() => run('expose')).toThrow(`exposes it already, at ${SITE}/cart`);
    const { draft, comparisons } = run('expose', { hostname: 'buy.example.com' });
    expect(draft.answer('https://buy.example.com/cart')).toBe('shop/cart:80 /cart');
    expect(comparisons.map(lines)).toEqual([['https://buy.example.com/cart', 404, 'forward']]);
  });

  if (world === "Traefik's Ingress") {
    test.each([
      ['canary', "can't split traffic"],
      ['header', "can't match a header"],
    ])('%s says that it can not be done', (starter, why) => {
      expect(() => run(starter)).toThrow(why);
    });
  } else {
    test('Canary splits the live path', () => {
      expect(run('canary').draft.answer(`${SITE}/cart`)).toBe(
        'shop/cart:80 90% /cart, shop/cart-v2:80 10% /cart',
      );
    });

    test('Header routing diverts only requests with the header', () => {
      const { draft, comparisons, cautions } = run('header');
      expect([CANARY, {}].map((more) => draft.answer(`${SITE}/cart/1`, more))).toEqual([
        'shop/cart-v2:80 /cart/1',
        'shop/cart:80 /cart/1',
      ]);
      expect(comparisons[0].request).toBe(`${SITE}/cart with X-Canary: true`);
      expect(
        comparisons[0].answers.map(({ verdict }) => /shop\/cart\S*:80/.exec(verdict)[0]),
      ).toEqual(['shop/cart:80', 'shop/cart-v2:80']);
      expect(cautions).toEqual([]);
      expect(() => draft.start('header', { service: CART, second: 'Service/shop/login' })).toThrow(
        'X-Canary is routed already',
      );
    });
  }

  test('HTTP to HTTPS redirects the live host, once', () => {
    const { draft, comparisons } = run('https');
    expect(draft.answer(`${PLAIN}/cart/1`)).toMatch(new RegExp(`^30[18] ${SITE}/cart/1$`));
    expect(draft.answer(`${SITE}/cart/1`)).toBe('shop/cart:80 /cart/1');
    expect(draft.answer('http://app-1.example.com/cart')).toBe(
      answerTo(base, 'http://app-1.example.com/cart'),
    );
    expect(comparisons[0].request).toBe(`${PLAIN}/cart`);
    expect(() => draft.start('https', { service: CART })).toThrow('redirected already');
  });

  test("Strip a prefix strips the route's own, once", () => {
    const { draft, cautions } = run('strip');
    expect(cautions).toEqual([]);
    expect(draft.answer(`${SITE}/cart/items/1`)).toBe('shop/cart:80 /items/1');
    expect(() => draft.start('strip', { service: CART })).toThrow('rewritten already');
  });

  const guarded = (path) => (world === 'a Gateway' ? `shop/login:80 ${path}` : '401');
  const second = 'Service/shop/login';

  test('Protect a path guards the live path, and leaves the rest open', () => {
    const { draft, comparisons, cautions } = run('protect', { second });
    const paths = ['/cart/admin', '/cart/admin/users'];
    expect(paths.map((path) => draft.answer(SITE + path))).toEqual(paths.map(guarded));
    expect(draft.answer(`${SITE}/cart/1`)).toBe('shop/cart:80 /cart/1');
    expect(comparisons.map(({ request }) => request)).toEqual([
      `${SITE}/cart/admin`,
      `${SITE}/cart`,
    ]);
    expect(cautions.join()).not.toContain('still be reached');
    expect(() =>
      draft.start('protect', { service: CART, second, route: servingRoutes(base, CART)[0].id }),
    ).toThrow('protected already');
  });

  test('Protect a path keeps the rewrite for those who sign in', () => {
    const { draft } = started(base, 'strip');
    draft.start('protect', { service: CART, second });
    expect(draft.answer(`${SITE}/cart/admin/x`)).toBe(guarded('/admin/x'));
    expect(draft.answer(`${SITE}/cart/admin/x`, ADA)).toMatch(/^shop\/(cart|login):80 \/admin\/x$/);
    expect(draft.answer(`${SITE}/cartadmin`)).not.toBe('shop/cart:80 /admin');
  });

  test("Protect a path says whose the path is, where it is not the route's", () => {
    expect(() => run('protect', { second, path: '/admin' })).toThrow(
      /does not bring \/admin to Service shop\/cart\..*shop\/other-0 forwards/,
    );
  });

  test('with two routes the user chooses, and the other is named as a way round', () => {
    const two = busy(world, USERS, WORLDS[world][1]('old', 'old.example.com', '/', 'cart'));
    const routes = servingRoutes(two, CART);
    expect(routes.map(({ places }) => places)).toEqual([
      ['shop.example.com/cart'],
      ['old.example.com'],
    ]);
    expect(() => started(two, 'protect', { second })).toThrow('Choose one');
    expect(started(two, 'protect', { second, route: routes[0].id }).cautions[0]).toMatch(
      /^It can still be reached without signing in, through \w+ shop\/old \(https:\/\/old.example.com\/cart\/admin\)\.$/,
    );
  });
});

describe('Protect a path', () => {
  const second = 'Service/shop/login';

  test.each(['a Gateway', "Traefik's Gateway", 'Traefik 3', 'Traefik 2'])(
    'on %s also guards what a header sends elsewhere',
    (world) => {
      const { draft } = started(busy(world, USERS), 'header');
      draft.start('protect', { service: CART, second });
      expect(draft.answer(`${SITE}/cart/admin`, CANARY)).toBe(
        world === 'a Gateway' ? 'shop/login:80 /cart/admin' : '401',
      );
      expect(draft.answer(`${SITE}/cart/1`, CANARY)).toBe('shop/cart-v2:80 /cart/1');
    },
  );

  test.each(['a Gateway', 'Traefik 3', 'ingress-nginx'])(
    'on %s is not undone by Header routing',
    (world) => {
      const { draft } = started(busy(world, USERS), 'protect', { second });
      draft.start('header', {
        service: CART,
        second: 'Service/shop/cart-v2',
        route: servingRoutes(busy(world), CART)[0].id,
      });
      expect(draft.answer(`${SITE}/cart/admin`, CANARY)).toMatch(/^(401|shop\/login:80)/);
    },
  );

  test('guards deeper rules, rules for one method, and a prefix that is rewritten to the path', () => {
    const filters = [
      {
        type: 'URLRewrite',
        urlRewrite: { path: { type: 'ReplacePrefixMatch', replacePrefixMatch: '/' } },
      },
    ];
    const backendRefs = [{ name: 'cart', port: 80 }];
    const rules = [
      prefixRule('/', 'cart'),
      { matches: [{ method: 'POST' }], backendRefs },
      {
        matches: [
          { path: { type: 'Exact', value: '/admin/export' } },
          { path: { value: '/help' } },
        ],
        backendRefs,
      },
      prefixRule('/v1', 'cart', { filters }),
    ];
    const { draft } = started(modelOf(TOWN, httpRoute('shop/site', rules)), 'protect', { second });
    const serviceAt = (path, more) => draft.answer(SITE + path, more).split(':')[0];
    expect([
      serviceAt('/admin', { method: 'POST' }),
      serviceAt('/admin/export'),
      serviceAt('/v1/admin'),
    ]).toEqual(Array(3).fill('shop/login'));
    expect(['/help', '/v1/x', '/administrators'].map((path) => serviceAt(path))).toEqual(
      Array(3).fill('shop/cart'),
    );
  });

  test('refuses a regex that it can not divide', () => {
    const rule = {
      ...prefixRule('/', 'cart'),
      matches: [{ path: { type: 'RegularExpression', value: '/a.*' } }],
    };
    expect(() =>
      started(modelOf(TOWN, httpRoute('shop/site', [rule])), 'protect', { second, path: '/admin' }),
    ).toThrow("can't be divided");
  });

  test.each([
    ['Traefik 3', 'shop/web:80 /cart/admin'],
    ['ingress-nginx', '503'],
  ])('on %s keeps the path from the Service until the Secret exists', (world, answer) => {
    const { draft, comparisons, cautions } = started(busy(world), 'protect');
    expect(draft.answer(`${SITE}/cart/admin`)).toBe(answer);
    expect(comparisons[0].answers.at(-1)).toMatchObject({ when: 'With the Secret', status: 401 });
    expect(cautions.join()).toContain('create secret generic cart-users');
  });

  test('refuses where a missing Secret would leave the path open', () => {
    expect(() => started(busy("Traefik's Ingress"), 'protect')).toThrow('through the open one');
  });

  test("does not take another route's backend for the sign-in proxy", () => {
    expect(() =>
      started(busy('a Gateway'), 'protect', { second: 'Service/shop/web', path: '/admin' }),
    ).toThrow('does not bring /admin');
  });

  test.each([
    [{ path: 'admin' }, 'is not a plain path'],
    [{ path: '/cart/../x' }, 'is not a plain path'],
    [{ secret: 'a; b' }, 'is no valid name for a Secret'],
  ])('refuses %j', (choices, why) => {
    expect(() => started(busy('Traefik 3'), 'protect', choices)).toThrow(why);
  });

  test('names "satisfy: any": it refuses with an open allow list, and warns with a narrow one', () => {
    const behind = (range) => {
      const nginx = { satisfy: 'any', 'whitelist-source-range': range };
      const site = ingress('shop/site', { 'shop.example.com/': 'cart' }, { nginx });
      return started(modelOf(NGINX, SERVICES, USERS, site), 'protect');
    };
    expect(() => behind('0.0.0.0/0')).toThrow(
      /has "satisfy: any".*0\.0\.0\.0\/0.*That is everybody/,
    );
    expect(behind('10.0.0.0/8').cautions.join()).toContain(
      'needs no login if it comes from 10.0.0.0/8',
    );
  });

  test('names a Service that is exposed by itself', () => {
    const base = busy('Traefik 3', USERS, service('shop/cart', { type: 'LoadBalancer' }));
    expect(started(base, 'protect').cautions[0]).toContain(
      'without signing in, through Service shop/cart',
    );
  });

  test('a later starter warns of the way round that it opens', () => {
    const { draft } = started(
      modelOf(traefik(), SERVICES, USERS, onSecure('site', [router(HOST, 'cart')])),
      'protect',
    );
    expect(draft.start('strip', { service: CART }).cautions).toEqual([
      `Service shop/cart asks users to sign in elsewhere, and this opens a way round that: IngressRoute shop/site (${SITE}/api/admin).`,
    ]);
  });
});

describe('Strip a prefix on ingress-nginx', () => {
  function stripped(path, pathType = 'Prefix', build = served) {
    const site = ingress('shop/site', {
      'shop.example.com/cart': 'cart',
      [`shop.example.com${path}`]: 'login',
      'shop.example.com/': 'web',
    });
    const own = site.spec.rules.flatMap(({ http }) => http.paths);
    own.find((each) => each.path === path).pathType = pathType;
    if (pathType === 'ImplementationSpecific')
      site.metadata.annotations = { 'nginx.ingress.kubernetes.io/use-regex': 'true' };
    const { draft, cautions } = started(build(NGINX, SERVICES, site), 'strip');
    return { cautions, at: (...paths) => paths.map((each) => draft.answer(PLAIN + each)) };
  }

  test('leaves a path within it to the rule of the same Ingress', () => {
    const { at, cautions } = stripped('/cart/pay');
    expect(at('/cart/pay', '/cart/pay/1', '/cart/payment', '/cart')).toEqual([
      'shop/login:80 /cart/pay',
      'shop/login:80 /cart/pay/1',
      'shop/cart:80 /payment',
      'shop/cart:80 /',
    ]);
    expect(cautions).toEqual([]);
  });

  test('leaves an exact path no more than it had', () => {
    expect(stripped('/cart/pay', 'Exact').at('/cart/pay', '/cart/pay/1')).toEqual([
      'shop/login:80 /cart/pay',
      'shop/cart:80 /pay/1',
    ]);
  });

  test('says that it outranks a regex of the same Ingress', () => {
    expect(stripped('/cart/v[12]', 'ImplementationSpecific').cautions).toEqual([
      `This also takes requests away from Ingress shop/site (${SITE}/cart/v1).`,
    ]);
  });

  test('says that it takes a path within it, where no lookahead can be run', () => {
    expect(stripped('/cart/pay', 'Prefix', modelOf).cautions).toEqual([
      `This also takes requests away from Ingress shop/site (${SITE}/cart/pay).`,
    ]);
  });

  test('says that another path then takes more', () => {
    const { at, cautions } = stripped('/pay');
    expect(at('/payx')).toEqual(['shop/login:80 /payx']);
    expect(cautions).toEqual([expect.stringContaining(`to Ingress shop/site (${SITE}/payx)`)]);
  });
});

describe('HTTP to HTTPS', () => {
  const site = (spec) => httpRoute('shop/site', [prefixRule('/cart', 'cart')], spec);
  const onHttp = { parentRefs: [{ name: 'edge', namespace: 'infra', sectionName: 'http' }] };

  test.each([
    ['on every listener', [TOWN, site()]],
    ['on plain HTTP alone', [TOWN, site(onHttp)]],
    [
      'behind a plain listener that does not admit it',
      [TOWN, edge([{ ...HTTP, allowedRoutes: undefined }, HTTPS]), site(ON_HTTPS)],
    ],
    [
      'of Traefik without TLS',
      [
        traefik(),
        traefikObject('IngressRoute', 'site', {
          entryPoints: ['web'],
          routes: [router(HOST, 'cart')],
        }),
      ],
    ],
    [
      'of ingress-nginx without TLS',
      [NGINX, ingress('shop/site', { 'shop.example.com/': 'cart' })],
    ],
  ])('moves a route %s', (_, objects) => {
    const { draft } = started(modelOf(SERVICES, ...objects), 'https');
    expect([draft.answer(`${PLAIN}/cart`).slice(4), draft.answer(`${SITE}/cart`)]).toEqual([
      `${SITE}/cart`,
      'shop/cart:80 /cart',
    ]);
  });

  test.each([[['web', 'websecure']], [undefined], [['web']]])(
    'leads to port 443 from a route with TLS on the entry points %j',
    (entryPoints) => {
      const tls = { certResolver: 'acme' };
      const routes = [router(HOST, 'cart')];
      const route = traefikObject('IngressRoute', 'site', { entryPoints, routes, tls });
      const { draft, comparisons } = started(modelOf(traefik(), SERVICES, route), 'https');
      expect(draft.answer(`${PLAIN}/cart`)).toBe(`301 ${SITE}/cart`);
      expect(comparisons.map(({ request }) => request)).toEqual([`${PLAIN}/`, `${SITE}/`]);
      expect(draft.spec('IngressRoute/shop/site').tls).toEqual(tls);
    },
  );

  test('leads to the port of the secure entry point where that is not 443', () => {
    const proxy = traefik();
    proxy[1].spec.ports[1] = { name: 'secure', port: 8443, targetPort: 443 };
    const route = traefikObject('IngressRoute', 'site', {
      routes: [router(HOST, 'cart')],
      tls: {},
    });
    const base = modelOf(proxy, SERVICES, route);
    expect(started(base, 'https').draft.answer(`${PLAIN}/cart`)).toBe(`301 ${SITE}:8443/cart`);
    expect(started(base, 'canary').comparisons[0].request).toBe(`${SITE}:8443/`);
  });

  test("takes the HTTPS listener's host where the route names none", () => {
    const listeners = [
      { name: 'http', port: 80, protocol: 'HTTP', ...FROM_ALL },
      { ...HTTPS, hostname: 'shop.example.com' },
    ];
    const { draft } = started(
      modelOf(TOWN, edge(listeners), site({ ...ON_HTTPS, hostnames: undefined })),
      'https',
    );
    expect(draft.spec('HTTPRoute/shop/site-redirect').hostnames).toEqual(['shop.example.com']);
  });

  test('leaves another route of the host on plain HTTP', () => {
    const legacy = httpRoute('shop/legacy', [prefixRule('/', 'login')], onHttp);
    const { draft } = started(modelOf(TOWN, site(ON_HTTPS), legacy), 'https');
    expect(['/cart', '/old'].map((path) => draft.answer(PLAIN + path))).toEqual([
      `301 ${SITE}/cart`,
      'shop/login:80 /old',
    ]);
  });

  test("gives the redirect the class of the route's Traefik", () => {
    const route = onSecure('site', [router(HOST, 'cart')]);
    route.metadata.annotations = { 'kubernetes.io/ingress.class': 'outer' };
    const proxy = traefikWith('--providers.kubernetescrd.ingressclass=outer');
    const { draft } = started(modelOf(proxy, SERVICES, route), 'https');
    expect(draft.answer(`${PLAIN}/cart`)).toBe(`301 ${SITE}/cart`);
  });

  test.each([[undefined], [onHttp]])("names the HTTPS listener's missing Secret", (parents) => {
    const broken = { ...HTTPS, tls: { certificateRefs: [{ name: 'gone' }] } };
    expect(() => started(modelOf(TOWN, edge([HTTP, broken]), site(parents)), 'https')).toThrow(
      /^Listener https of Gateway infra\/edge serves nothing.*Secret infra\/gone/,
    );
  });

  test('refuses where there is no HTTPS to go to', () => {
    expect(() => started(modelOf(TOWN, edge([HTTP]), site()), 'https')).toThrow(
      'has no HTTPS listener for shop.example.com',
    );
  });
});

test("ingress-nginx's canary names the other Ingress that it splits too", () => {
  const base = busy(
    'ingress-nginx',
    WORLDS['ingress-nginx'][1]('old', 'old.example.com', '/', 'cart'),
  );
  expect(started(base, 'canary', { route: 'Ingress/shop/cart' }).cautions).toEqual([
    'Service shop/cart-v2 also gets requests of Ingress shop/old (https://old.example.com/).',
  ]);
});

test('TLS passthrough takes the live host, and needs a Gateway', () => {
  const { comparisons } = started(busy('a Gateway'), 'passthrough');
  expect(comparisons.map(lines)).toEqual([
    ['tls://shop.example.com:8443', 'unreachable', 'forward'],
  ]);
  expect(() => started(busy('Traefik 3'), 'passthrough')).toThrow('needs a Gateway');
});

test('a route that another outranks is no place to start from', () => {
  const base = busy('a Gateway', asHttpRoute('late', 'shop.example.com', '/cart', 'cart-v2'));
  expect(servingRoutes(base, 'Service/shop/cart-v2')).toMatchObject([
    { trouble: 'HTTPRoute shop/late gets no request, since HTTPRoute shop/cart wins them.' },
  ]);
});

test("a rule's copy keeps its credential masked, and working", () => {
  const set = [{ name: 'Authorization', value: 'Bearer s3cr3t-s3cr3t' }];
  const filters = [{ type: 'RequestHeaderModifier', requestHeaderModifier: { set } }];
  const { draft, ...outcome } = started(
    modelOf(TOWN, httpRoute('shop/site', [prefixRule('/', 'cart', { filters })])),
    'header',
  );
  expect(JSON.stringify(outcome)).not.toContain('s3cr3t');
  expect(draft.spec('HTTPRoute/shop/site').rules[1].filters).toEqual(filters);
});
