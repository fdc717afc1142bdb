import { expect, test } from 'vitest';
import { KINDS } from '@/lib/engine';
import { evaluate } from '@/lib/evaluate';
import {
  edge,
  FROM_ALL,
  httpRoute,
  object,
  prefixRule,
  service,
  yamlOf,
} from '@/lib/testing/scenario';
import { readManifests } from './read';

const https = {
  name: 'https',
  port: 443,
  protocol: 'HTTPS',
  tls: { certificateRefs: [{ name: 'tls' }] },
  ...FROM_ALL,
};
const route = httpRoute('shop/web', [prefixRule('/', 'web')]);

async function errorsIn(...parts) {
  const { findings } = await evaluate({ manifests: yamlOf(...parts) });
  return findings.map(({ code }) => code);
}

const release = (qualified, spec) =>
  object('helm.toolkit.fluxcd.io/v2', 'HelmRelease', qualified, { spec });
const application = (source) =>
  object('argoproj.io/v1alpha1', 'Application', 'argocd/web', {
    spec: { source, destination: { namespace: 'shop' } },
  });
const kustomization = (more) => ({
  apiVersion: 'kustomize.config.k8s.io/v1beta1',
  kind: 'Kustomization',
  ...more,
});

test.each([
  [release('shop/web', {}), []],
  [release('flux/web', { targetNamespace: 'shop' }), []],
  [release('blog/web', {}), ['service-not-found']],
  [application({ chart: 'web' }), []],
  [application({ path: 'apps/web' }), ['service-not-found']],
  [kustomization({ namespace: 'shop', helmCharts: [{ name: 'web' }] }), []],
  [kustomization({ helmCharts: 7 }), ['service-not-found']],
])('a Service may come from a chart (%#)', async (generator, codes) => {
  expect(await errorsIn(edge(), route, generator)).toEqual(codes);
});

test.each([
  [object('bitnami.com/v1alpha1', 'SealedSecret', 'infra/tls'), []],
  [object('bitnami.com/v1alpha1', 'SealedSecret', 'infra/other'), ['certificate-not-found']],
  [
    object('external-secrets.io/v1', 'ExternalSecret', 'infra/vault', {
      spec: { target: { name: 'tls' } },
    }),
    [],
  ],
])('a Secret may come from an operator (%#)', async (generator, codes) => {
  expect(await errorsIn(edge([https]), route, service('shop/web'), generator)).toEqual(codes);
});

test.each([
  [{ namespace: 'shop' }, 'base/kustomization.yaml'],
  [{ resources: ['web.yaml'] }, undefined],
])('a kustomization with %j is noted as %s', (more, noted) => {
  const options = { file: 'base/kustomization.yaml', provenance: 'file' };
  expect(readManifests(KINDS, yamlOf(kustomization(more)), options).kustomization).toBe(noted);
});
