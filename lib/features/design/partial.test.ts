import { expect, test } from 'vitest';
import { editableYamlOf, openWorkspace } from '@/lib/editing/design/workspace';
import { compile, KINDS } from '@/lib/engine';
import { resourceFrom } from '@/lib/objects/manifests/resource-from';
import { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { traefikObject, traefikProxy } from '@/lib/testing/healthy-cluster';
import { service, yamlOf } from '@/lib/testing/scenario';
import { exportOf } from './export';
import { faultsOfDraft, remediesOf } from './remedies';

const vendor = service('ops/vendor', { type: 'ExternalName', externalName: 'vendor.example.net' });
const route = traefikObject('IngressRoute', 'ops/vendor', {
  routes: [{ match: 'Host(`vendor.example.com`)', services: [{ name: 'vendor', port: 80 }] }],
});

test.each([
  ['file', true],
  ['cluster', false],
] as const)("Traefik's Deployment from a %s is offered and exported: %s", (provenance, isWhole) => {
  const resources = [...traefikProxy(), vendor].map((one) => resourceFrom(KINDS, one, provenance));
  const changes = resources.map((resource) => ({ type: 'put', resource }) as const);
  const base = compile(Snapshot.of(KINDS, changes));
  const workspace = openWorkspace(base, yamlOf(route));
  const fault = faultsOfDraft(workspace).find(({ code }) => code === 'external-name-not-allowed');
  expect(remediesOf(workspace.model, fault)).toHaveLength(isWhole ? 1 : 0);

  const draft = editableYamlOf(base.snapshot.get('Deployment/traefik/traefik'));
  expect(exportOf(draft, []).command !== undefined).toBe(isWhole);
});
