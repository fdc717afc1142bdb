import { describe, expect, test } from 'vitest';
import { exposureRows } from '@/lib/features/exposure/rows';
import { expectDiagnosis } from '@/lib/testing/diagnosis';
import { foundIn, middleware, router, traefikProxy } from '@/lib/testing/findings';
import { ingress, NGINX, nginxController } from '@/lib/testing/ingress';
import { answerTo, modelOf, service } from '@/lib/testing/scenario';

const url = 'https://shop.example.com/';
const SERVED = 'shop/app:80 /';
const FRONT = 'Service/ingress/controller';

const prefixed = (prefix, settings) =>
  Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [
      `service.beta.kubernetes.io/${prefix}-${key}`,
      value,
    ]),
  );
const aws = (settings) =>
  prefixed('aws-load-balancer', { 'ssl-cert': 'arn', 'ssl-ports': '443', ...settings });

/** `targets` are where the Service's ports 80 and 443 lead. */
function behind([deployment, front, ...rest], annotations, targets) {
  const ports = front.spec.ports.map((port, n) => ({ ...port, targetPort: targets[n] }));
  const metadata = { ...front.metadata, annotations };
  return [deployment, { ...front, metadata, spec: { ...front.spec, ports } }, ...rest];
}

function onNginx(annotations, { targets = [80, 80], config = {}, nginx = {} } = {}) {
  const route = ingress('shop/app', { 'shop.example.com/': 'app' }, { nginx });
  return [
    NGINX,
    behind(nginxController([], config), annotations, targets),
    service('shop/app'),
    route,
  ];
}

describe('in front of ingress-nginx', () => {
  test.each([
    [aws(), [80, 80]],
    [aws({ 'ssl-ports': 'https', type: 'nlb' }), [80, 80]],
    [aws({ 'backend-protocol': 'https' }), [80, 443]],
    [aws({ 'backend-protocol': 'ssl', type: 'nlb' }), [80, 443]],
    [aws({ 'ssl-ports': '8443' }), [80, 443]],
    [prefixed('do-loadbalancer', { 'certificate-id': 'id' }), [80, 80]],
    [prefixed('do-loadbalancer', { 'tls-passthrough': 'true' }), [80, 443]],
  ])('%j serves both schemes with the targets %j', (annotations, targets) => {
    const model = modelOf(...onNginx(annotations, { targets }));
    expect([answerTo(model, url), answerTo(model, 'http://shop.example.com/')]).toEqual([
      SERVED,
      SERVED,
    ]);
    expect(foundIn(model)).toEqual([]);
  });

  test('its port shows as HTTPS', () => {
    const [row] = exposureRows(modelOf(...onNginx(aws())));
    expect(row.ports.filter(({ port }) => port)).toMatchObject([
      { port: 443, protocol: 'HTTPS' },
      { port: 80, protocol: 'HTTP' },
    ]);
    expect(row.tls.source).toBe('the load balancer of Service ingress/controller');
  });

  test('plain text goes to the HTTPS port', () => {
    const parts = onNginx(aws(), { targets: [80, 443] });
    const cause = `balancer-protocol-mismatch ${FRONT}`;
    expect([answerTo(modelOf(...parts), url), ...foundIn(modelOf(...parts))]).toEqual([
      '400',
      cause,
    ]);
    expectDiagnosis(parts, { url, cause, fixed: SERVED });
  });

  test('no ports are listed, so port 80 expects TLS too', () => {
    const parts = onNginx(prefixed('aws-load-balancer', { 'ssl-cert': 'arn' }));
    const cause = `balancer-expects-tls ${FRONT}`;
    expect(foundIn(modelOf(...parts))).toEqual([cause]);
    expectDiagnosis(parts, { url: 'http://shop.example.com/', cause, fixed: SERVED });
  });

  test.each([
    ['http', SERVED, 'use-forwarded-headers'],
    ['tcp', undefined, 'adds no header'],
  ])('a redirect to HTTPS loops behind the backend protocol %s', (protocol, fixed, says) => {
    const parts = onNginx(aws({ 'backend-protocol': protocol }), {
      nginx: { 'force-ssl-redirect': 'true' },
    });
    const cause = 'redirect-loop Ingress/shop/app';
    expect(foundIn(modelOf(...parts))).toEqual([cause]);
    expectDiagnosis(parts, { url, cause, fixed, says });
  });

  test('a server in http-snippet redirects port 80', () => {
    const config = {
      'http-snippet': 'server {\n listen 2443;\n return 308 https://$host$request_uri;\n}',
    };
    const model = modelOf(...onNginx(aws({ type: 'nlb' }), { targets: [2443, 80], config }));
    expect([answerTo(model, 'http://shop.example.com/a'), answerTo(model, url)]).toEqual([
      `308 ${url}a`,
      SERVED,
    ]);
    expect(foundIn(model)).toEqual([]);
  });
});

describe('in front of Traefik', () => {
  const HOST = 'Host(`shop.example.com`)';
  const reading = aws({ 'backend-protocol': 'http' });

  test.each([
    [[], `302 ${url}`, ['redirect-loop Middleware/shop/https']],
    [['--entryPoints.web.forwardedHeaders.trustedIPs=10.0.0.0/8'], SERVED, []],
  ])('with %j a redirect to HTTPS gives %s', (args, answer, found) => {
    const model = modelOf(
      behind(traefikProxy(...args), reading, [8000, 8000]),
      service('shop/app'),
      middleware('shop/https', { redirectScheme: { scheme: 'https' } }),
      router('shop/app', HOST, { middlewares: ['https'] }),
    );
    expect([answerTo(model, url), foundIn(model)]).toEqual([answer, found]);
  });

  test('a route with TLS gets no request', () =>
    expectDiagnosis(
      [
        behind(traefikProxy(), reading, [8000, 8443]),
        service('shop/app'),
        router('shop/app', HOST, { tls: {} }),
      ],
      {
        url,
        cause: 'balancer-protocol-mismatch Service/traefik/traefik',
        fixed: SERVED,
      },
    ));
});
