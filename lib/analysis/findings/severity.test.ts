import { describe, expect, test } from 'vitest';
import { findingsOf } from '@/lib/analysis/results/findings';
import { compile, KINDS } from '@/lib/engine';
import { exposureRows } from '@/lib/features/exposure/rows';
import { graphOf } from '@/lib/features/graph/build';
import { inspect } from '@/lib/features/inspect/inspection';
import { FILES } from '@/lib/objects/snapshot/coverage';
import { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { foundIn, router, since, traefikProxy } from '@/lib/testing/findings';
import { healthyCluster, traefikObject } from '@/lib/testing/healthy-cluster';
import { ingress } from '@/lib/testing/ingress';
import {
  changesOf,
  edge,
  endpoints,
  FROM_ALL,
  gatewayObject,
  httpRoute,
  modelOf,
  object,
  prefixRule,
  service,
} from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';

const ignoring = (codes) => ({ annotations: { 'routescope.dev/ignore': codes } });
const busy = (...parts) => modelOf(healthyCluster(), ...parts);

/** The rows that are not OK, the routes under "Problems only", and the findings. */
function screensOf(model) {
  const { nodes } = graphOf(model, { problemsOnly: true });
  return {
    rows: exposureRows(model).flatMap(({ route, state, summary }) =>
      state === 'ok' ? [] : `${route} ${state} ${summary}`,
    ),
    graph: nodes.flatMap(({ column, object, severity }) =>
      column === 'route' ? `${object} ${severity}` : [],
    ),
    findings: findingsOf(model, { fixes: 0 }).map(({ code, severity }) => `${code} ${severity}`),
  };
}

test('a healthy cluster has no problem on any screen', () => {
  expect(screensOf(busy())).toEqual({ rows: [], graph: [], findings: [] });
});

describe('a route whose front door is at fault', () => {
  const ROUTE = 'HTTPRoute/side/app';
  const http = { name: 'http', port: 80, protocol: 'HTTP' };
  const https = { ...http, protocol: 'HTTPS', tls: { certificateRefs: [{ name: 'gone' }] } };
  const side = (spec, metadata) => [
    gatewayObject(
      'Gateway',
      'side/door',
      { gatewayClassName: 'main', listeners: [http], ...spec },
      metadata,
    ),
    httpRoute('side/app', [prefixRule('/', 'app')], {
      parentRefs: [{ name: 'door' }],
      hostnames: ['side.test'],
    }),
    service('side/app'),
  ];

  test.each([
    ['class-not-found', { gatewayClassName: 'mian' }],
    ['certificate-not-found', { listeners: [https] }],
    ['listener-conflict', { listeners: [http, { name: 'tcp', port: 80, protocol: 'TCP' }] }],
  ])('by %s is a problem in Graph, and its panel says why', (code, spec) => {
    const model = busy(side(spec));
    expect(screensOf(model)).toMatchObject({
      rows: [`${ROUTE} error Not served`],
      graph: [`${ROUTE} error`],
    });
    expect(inspect(model, ROUTE).faults.items).toMatchObject([
      { code, object: 'Gateway/side/door' },
    ]);
  });

  test('raises no alarm once that is silenced, and still does not claim to serve', () => {
    const model = busy(side({ gatewayClassName: 'mian' }, ignoring('class-not-found')));
    expect(screensOf(model)).toEqual({
      rows: [`${ROUTE} info Not served`],
      graph: [],
      findings: [],
    });
    expect(inspect(model, ROUTE)).toMatchObject({
      severity: undefined,
      silenced: { items: [{ code: 'class-not-found' }] },
    });
  });
});

test('a Service without ready pods is a warning everywhere, or silenced everywhere', () => {
  const idle = endpoints('shop/cart', [false]);
  expect(screensOf(busy(idle))).toEqual({
    rows: ['HTTPRoute/shop/cart warning No ready pods'],
    graph: ['HTTPRoute/shop/cart warning'],
    findings: ['no-ready-endpoints warning'],
  });
  const silenced = busy(idle, service('shop/cart', {}, ignoring('no-ready-endpoints')));
  expect(screensOf(silenced)).toEqual({
    rows: ['HTTPRoute/shop/cart info No ready pods'],
    graph: [],
    findings: [],
  });
  expect(exposureRows(silenced).find(({ state }) => state === 'info').reason).toMatch(
    /^Silenced: Service shop\/cart has no ready endpoint/,
  );
});

test('a rule that hides several is silenced on the object that the finding names', () => {
  const hidden = ['a', 'b', 'c'].map((name) =>
    router(`web/${name}`, `Host(\`web.test\`) && Path(\`/${name}\`)`),
  );
  const broad = router('web/all', 'Host(`web.test`)', { priority: 1000 });
  const cluster = [traefikProxy(), service('web/app'), hidden];
  const model = modelOf(...cluster, broad);
  expect(foundIn(model)).toEqual(['rule-shadowed IngressRoute/web/all']);
  expect(inspect(model, 'IngressRoute/web/all').severity).toBe('warning');
  const metadata = { ...broad.metadata, ...ignoring('rule-shadowed') };
  expect(screensOf(modelOf(...cluster, { ...broad, metadata }))).toEqual({
    rows: ['a', 'b', 'c'].map((name) => `IngressRoute/web/${name} info Rule can never win`),
    graph: [],
    findings: [],
  });
});

test('the winner of a conflict has no problem, but its panel names the conflict', () => {
  const claim = (name, year) =>
    httpRoute(`shop/${name}`, [prefixRule('/', 'app')], {}, since(year));
  const model = modelOf(edge(), service('shop/app'), claim('old', 2020), claim('new', 2024));
  expect(inspect(model, 'HTTPRoute/shop/old')).toMatchObject({
    severity: undefined,
    mentions: { items: [{ code: 'route-conflict', object: 'HTTPRoute/shop/new' }] },
  });
});

describe("a listener's certificate", () => {
  const listener = (...names) => ({
    name: 'https',
    port: 443,
    protocol: 'HTTPS',
    tls: { certificateRefs: names.map((name) => ({ name })) },
    ...FROM_ALL,
  });
  const on = (name, host) =>
    httpRoute(`shop/${name}`, [prefixRule(`/${name}`, 'app')], { hostnames: [host] });

  test('that does not name a host marks every route of that host', () => {
    const routes = [
      on('a', 'shop.example.org'),
      on('b', 'shop.example.org'),
      on('c', 'shop.example.com'),
    ];
    const model = modelOf(
      edge([listener('tls')]),
      tlsSecret('infra/tls'),
      service('shop/app'),
      routes,
    );
    expect(screensOf(model).graph).toEqual([
      'HTTPRoute/shop/a warning',
      'HTTPRoute/shop/b warning',
    ]);
  });

  test('that has expired marks only the hosts that get it', () => {
    const issued = (name, notAfter) =>
      object('cert-manager.io/v1', 'Certificate', `infra/${name}`, {
        spec: { secretName: name, issuerRef: { name: 'ca' }, dnsNames: [`${name}.test`] },
        status: { notAfter, conditions: [{ type: 'Ready', status: 'True' }] },
      });
    const model = modelOf(
      edge([listener('old', 'new')]),
      [issued('old', '2020-01-01T00:00:00Z'), issued('new', '2099-01-01T00:00:00Z')],
      [service('shop/app'), on('a', 'old.test'), on('b', 'new.test')],
    );
    expect(screensOf(model)).toEqual({
      rows: ['HTTPRoute/shop/a warning Certificate'],
      graph: ['HTTPRoute/shop/a warning'],
      findings: ['certificate-expired warning'],
    });
  });
});

describe('a route stays in sight', () => {
  const lost = (parentRefs) =>
    httpRoute('shop/lost', [prefixRule('/lost', 'cart')], { parentRefs });
  const bare = (spec) =>
    object('networking.k8s.io/v1', 'Ingress', 'wiki/lost', {
      spec: { ingressClassName: 'nginx', ...spec },
    });
  const rules = [{ host: 'lost.example.com' }];
  const bucket = { resource: { apiGroup: 'example.com', kind: 'Bucket', name: 'files' } };
  const toBucket = [{ http: { paths: [{ path: '/files', pathType: 'Prefix', backend: bucket }] } }];
  const annotations = { 'nginx.ingress.kubernetes.io/canary': 'true' };
  const canary = ingress('wiki/lost', { 'wiki.example.com/search': 'pages' }, { annotations });

  test.each([
    ['without parentRefs', lost(undefined), 'error', 'route-without-parent'],
    [
      'with a misspelt kind of parent',
      lost([{ kind: 'gateway', name: 'edge' }]),
      'error',
      'route-without-parent',
    ],
    [
      'with a parent that is not modelled',
      lost([{ group: 'example.com', kind: 'Proxy', name: 'p' }]),
      'unknown',
      'parent-not-modelled',
    ],
    ['with a host and no paths', bare({ rules }), 'warning', 'route-without-rules'],
    [
      'that only loads a certificate',
      bare({ rules, tls: [{ hosts: ['lost.example.com'] }] }),
      'info',
      'route-without-rules',
    ],
    [
      'with a backend that nginx skips',
      bare({ rules: toBucket }),
      'error',
      'backend-kind-unsupported',
    ],
    [
      'without routes',
      traefikObject('IngressRoute', 'ops/lost', { routes: [] }),
      'warning',
      'route-without-rules',
    ],
    [
      'that is a canary of a dead Service',
      [canary, endpoints('wiki/search', [false])],
      'info',
      'canary-unattached',
    ],
    [
      'with only a default backend',
      bare({ defaultBackend: { service: { name: 'pages', port: { number: 80 } } } }),
      'ok',
      undefined,
    ],
  ])('%s', (_, objects, state, code) => {
    const model = busy(objects);
    const rows = exposureRows(model).filter(({ route }) => route.endsWith('/lost'));
    expect(rows.map((row) => row.state)).toEqual([state]);
    const [{ route }] = rows;
    expect(graphOf(model).nodes.map(({ object }) => object)).toContain(route);
    expect(inspect(model, route).faults.items[0]?.code).toBe(code);
  });

  test('and is not called refused where its parent is only not modelled', () => {
    const model = busy(lost([{ group: 'example.com', kind: 'Proxy', name: 'p' }]));
    expect(graphOf(model).edges.filter(({ type }) => type === 'refused')).toEqual([]);
    expect(inspect(model, 'HTTPRoute/shop/lost').rules.items[0].down).toBe(false);
    expect(inspect(model, 'Service/shop/cart').urls).toMatchObject({ total: 2, stopped: 0 });
  });

  test('as a mere warning where it may be a kustomize patch', () => {
    const changes = changesOf(healthyCluster(), lost(undefined));
    const model = compile(Snapshot.of(KINDS, changes, { ...FILES, kustomized: true }));
    expect(screensOf(model).findings).toEqual(['route-without-parent warning']);
  });

  test("unless it is a mesh's, which its panel says", () => {
    const model = busy(lost([{ group: '', kind: 'Service', name: 'cart' }]));
    expect(exposureRows(model)).toEqual(exposureRows(busy()));
    expect(inspect(model, 'HTTPRoute/shop/lost').faults.items).toMatchObject([
      { severity: 'info', message: expect.stringContaining('inside a mesh') },
    ]);
  });
});
