import { describe, expect, test } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { expectDiagnosis } from '@/lib/testing/diagnosis';
import { foundIn, router, traefikProxy } from '@/lib/testing/findings';
import { ingress, NGINX, nginxController } from '@/lib/testing/ingress';
import { modelOf, object, service } from '@/lib/testing/scenario';
import { COMMON_NAME_ONLY, tlsSecret } from '@/lib/testing/tls';

const APP = 'Ingress/shop/app';
const url = 'https://shop.example.com/';

function onNginx(host, listed, secret = tlsSecret('shop/tls')) {
  const tls = [{ hosts: [listed], secretName: 'tls' }];
  const route = ingress('shop/app', { [`${host}/`]: 'app' }, { tls });
  return [NGINX, nginxController(), service('shop/app'), secret, route];
}

describe('ingress-nginx', () => {
  test('serves its own certificate in place of one for another name', () => {
    const parts = onNginx('shop.example.org', 'shop.example.org');
    expectDiagnosis(parts, {
      url: 'https://shop.example.org/',
      cause: `certificate-wrong-host ${APP}`,
      says: "so clients get the controller's self-signed default certificate instead",
    });
    expect(foundIn(modelOf(...parts))).toEqual([`certificate-wrong-host ${APP}`]);
  });

  test('serves one that has only a common name, which clients refuse', () =>
    expectDiagnosis(
      onNginx('shop.example.com', 'shop.example.com', tlsSecret('shop/tls', COMMON_NAME_ONLY)),
      {
        url,
        cause: `certificate-wrong-host ${APP}`,
        says: 'only as its common name, so clients refuse it',
      },
    ));

  test('has none for a host that is misspelt in the tls section', () => {
    const unread = object('v1', 'Secret', 'shop/other');
    const annotations = { 'cert-manager.io/cluster-issuer': 'public' };
    const parts = onNginx('shop.example.com', 'shpo.example.com', unread);
    parts.at(-1).metadata.annotations = annotations;
    expectDiagnosis(parts, {
      url,
      cause: `host-without-certificate ${APP}`,
      fixed: 'shop/app:80 /',
    });
    expect(foundIn(modelOf(...parts))).toEqual([`host-without-certificate ${APP}`]);
  });

  test('takes an unlisted host from the names in the certificate', () => {
    expect(foundIn(modelOf(...onNginx('shop.example.com', 'example.com')))).toEqual([]);
  });

  test('chooses the certificate before it sees the Host header', () =>
    expectDiagnosis(onNginx('shop.example.com', 'shop.example.com'), {
      url: 'https://balancer.example.net/',
      headers: { Host: 'shop.example.com' },
      cause: `other-server-name ${APP}`,
      severity: 'info',
    }));

  test('does not find a Secret in another namespace', () =>
    expectDiagnosis(onNginx('shop.example.com', 'shop.example.com', tlsSecret('infra/tls')), {
      url,
      cause: `certificate-not-found ${APP}`,
      says: 'There is Secret infra/tls',
    }));
});

describe('Traefik', () => {
  const store = (qualified) => [
    tlsSecret(`${qualified.split('/')[0]}/tls`),
    object('traefik.io/v1alpha1', 'TLSStore', qualified, {
      spec: { defaultCertificate: { secretName: 'tls' } },
    }),
  ];
  const app = (tls) => router('shop/app', 'Host(`shop.example.com`)', { tls });
  const withStores = (...names) => [
    traefikProxy(),
    service('shop/app'),
    app({}),
    ...names.map(store),
  ];

  test.each([
    [['shop/mine'], 'tls-store-unused TLSStore/shop/mine'],
    [['infra/default', 'shop/default'], 'tls-default-ambiguous TLSStore/shop/default'],
  ])('uses no certificate from the stores %j', (names, cause) => {
    expectDiagnosis(withStores(...names), { url, cause });
    expect(foundIn(modelOf(...withStores(...names)))).toEqual([cause]);
  });

  test('uses one default store, beside others', () => {
    expect(foundIn(modelOf(...withStores('infra/default', 'shop/mine')))).toEqual([]);
  });

  test('is not told to serve plain HTTP by giving up a certificate', () => {
    const route = app({ secretName: 'tls' });
    route.spec.entryPoints = ['web', 'websecure'];
    const proxy = traefikProxy('--entryPoints.websecure.http.tls=true');
    const model = modelOf(proxy, service('shop/app'), tlsSecret('shop/tls'), route);
    const [{ fix }] = trace(model, { url: 'http://shop.example.com/' }).causes;
    expect(fix.title).toBe('Add a twin that serves plain HTTP');
  });
});
