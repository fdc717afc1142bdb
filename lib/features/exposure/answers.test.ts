import { describe, expect, it } from 'vitest';
import { findingIn, middleware } from '@/lib/testing/findings';
import { ingress, NGINX } from '@/lib/testing/ingress';
import { modelOf, service } from '@/lib/testing/scenario';
import { ingressRoute, traefik } from '@/lib/testing/traefik';
import { describeDestination, describePorts } from './columns';
import { exposureRows } from './rows';

const cart = service('shop/cart');
const linesOf = (model) =>
  exposureRows(model).map((row) => `${row.host} ${row.match} → ${describeDestination(row)}`);

describe("what ingress-nginx does with a host's other paths", () => {
  const healthy = ingress('shop/cart', { 'shop.example.com/cart': 'cart' }, { tls: [{}] });
  const listed = (paths, options) =>
    linesOf(modelOf(NGINX, cart, healthy, ingress('shop/old', paths, options))).slice(0, -1);
  const rules = [{ host: 'old.example.com' }];
  const nginx = { 'temporal-redirect': 'https://shop.example.com/' };

  it('is listed where it redirects a host without paths', () => {
    expect(listed({}, { rules, nginx })).toEqual([
      'old.example.com any request → 302 to https://shop.example.com/',
    ]);
  });

  it('is listed beside paths only where it redirects', () => {
    const paths = { 'old.example.com/a': 'cart' };
    expect(listed(paths, { nginx })).toHaveLength(2);
    expect(listed(paths)).toHaveLength(1);
    expect(listed({ 'old.example.com/': 'cart' }, { nginx })).toHaveLength(1);
  });
});

describe("Traefik's own services", () => {
  const CODE = 'proxy-dashboard-open';
  const proxy = traefik([
    '--api',
    '--ping.manualRouting',
    '--metrics.prometheus.manualRouting',
    '--providers.rest',
  ]);
  const to = (name, route = {}, entryPoints = ['websecure']) =>
    ingressRoute({ services: [{ kind: 'TraefikService', name }], ...route }, { entryPoints });
  const guarded = (spec) =>
    modelOf(
      proxy,
      middleware('shop/guard', spec),
      to('api@internal', { middlewares: [{ name: 'guard' }] }),
    );

  it.each(['api', 'dashboard', 'rest', 'prometheus'])(
    '%s@internal without a login is a risk',
    (name) => {
      const model = modelOf(proxy, to(`${name}@internal`));
      expect(linesOf(model)).toEqual([
        `shop.example.com any request → ${name}@internal (built in)`,
      ]);
      expect(findingIn(model, CODE)).toMatchObject({
        severity: 'warning',
        object: 'IngressRoute/shop/cart',
      });
    },
  );

  it('is none behind a guard, for the health check, or on a port that nothing leads to', () => {
    expect(findingIn(guarded({ forwardAuth: { address: 'http://sso' } }), CODE)).toBeUndefined();
    expect(
      findingIn(guarded({ ipAllowList: { sourceRange: ['10.0.0.0/8'] } }), CODE),
    ).toBeUndefined();
    expect(findingIn(guarded({ ipAllowList: { sourceRange: ['0.0.0.0/0'] } }), CODE)).toBeDefined();
    expect(findingIn(modelOf(proxy, to('ping@internal')), CODE)).toBeUndefined();
    expect(findingIn(modelOf(traefik(['--api.insecure'])), CODE)).toBeUndefined();
    expect(findingIn(modelOf(to('api@internal', {}, ['traefik'])), CODE)).toBeUndefined();
  });

  it("is a risk on a route to api.insecure's port, and not to another", () => {
    const ports = [
      { name: 'admin', port: 80, targetPort: 8080 },
      { name: 'metrics', port: 81, targetPort: 9100 },
    ];
    const admin = service('edge/admin', { selector: { app: 'traefik' }, ports });
    const found = (args, port) => {
      const route = ingressRoute({ services: [{ name: 'admin', port }] }, {}, 'edge/admin');
      return findingIn(modelOf(traefik(args), admin, route), CODE)?.object;
    };
    expect(found(['--api.insecure'], 80)).toBe('IngressRoute/edge/admin');
    expect(found(['--api.insecure'], 81)).toBeUndefined();
    expect(found(['--api'], 80)).toBeUndefined();
  });

  it("says so where the entry point can't be seen", () => {
    expect(findingIn(modelOf(to('api@internal')), CODE).message).toContain("can't be seen");
  });

  it('lists and reports api.insecure on an exposed port, as a note where that is internal', () => {
    const [workload, front] = traefik(['--api.insecure', '--ping']);
    const exposed = (ip) => ({
      ...front,
      spec: { ...front.spec, ports: [...front.spec.ports, { name: 'admin', port: 8080 }] },
      status: { loadBalancer: { ingress: [{ ip }] } },
    });
    const model = modelOf(workload, exposed('203.0.113.9'));
    expect(linesOf(model)).toEqual([
      '* any request → api@internal (built in)',
      '* starts with /ping → ping@internal (built in)',
    ]);
    expect(findingIn(model, CODE)).toMatchObject({
      severity: 'warning',
      message: expect.stringContaining('Turn off api.insecure, or take port 8080'),
    });
    expect(findingIn(modelOf(workload, exposed('10.0.0.9')), CODE).severity).toBe('info');
  });
});

it("shows that Traefik's entry point redirects, unless the route outranks it", () => {
  const redirection = '--entryPoints.web.http.redirections.entryPoint';
  const portsWith = (...args) =>
    describePorts(exposureRows(modelOf(traefik(args), cart, ingressRoute()))[0].ports);
  expect(portsWith(`${redirection}.to=:443`)).toBe('HTTPS 443, HTTP 80 (redirects)');
  expect(portsWith(`${redirection}.to=:443`, `${redirection}.priority=1`)).toBe(
    'HTTPS 443, HTTP 80',
  );
  expect(portsWith()).toBe('HTTPS 443, HTTP 80');
});
