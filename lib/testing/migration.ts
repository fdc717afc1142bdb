import { loadAll } from 'js-yaml';
import { manifestsOf } from '@/lib/features/migrate/documents';
import { migrate } from '@/lib/features/migrate/migrate';
import { answerTo, changesOf, modelOf, object } from './scenario';

/** Migrates a scenario, and carries the output out as a user would: from its text. */
export function migrated(parts, options = {}) {
  const before = modelOf(...parts);
  const migration = migrate(before, options);
  const text = manifestsOf(migration.documents);
  const written = text ? changesOf(text) : [];
  const [refusal] = written.flatMap(({ resource }) => resource.refusals);
  if (refusal) throw new Error(`${refusal.field}: ${refusal.message}`);
  const after = before.overlay([
    ...written,
    ...migration.replaces.map((id) => ({ type: 'delete', id })),
  ]);
  const objects = loadAll(text).filter(Boolean);
  const [via] = migration.doors.values();
  return {
    ...migration,
    text,
    all: (kind) => objects.filter((one) => one.kind === kind),
    spec: (kind, name) =>
      objects.find((one) => one.kind === kind && one.metadata.name === name)?.spec,
    losses: migration.lost.map(({ code, object }) => `${code} ${object}`),
    old: (url, request = {}) => answerTo(before, url, request),
    now: (url, request = {}) => answerTo(after, url, { via, ...request }),
  };
}

/** A Traefik 3 with the chart's ports and all three providers. */
export function traefikWith(...flags) {
  const labels = { app: 'traefik' };
  const args = [
    '--entryPoints.web.address=:8000',
    '--entryPoints.websecure.address=:8443',
    '--providers.kubernetescrd',
    '--providers.kubernetesingress',
    '--providers.kubernetesgateway',
    ...flags,
  ];
  const template = {
    metadata: { labels },
    spec: { containers: [{ name: 'traefik', image: 'traefik:v3.7.1', args }] },
  };
  const ports = [
    { name: 'web', port: 80, targetPort: 8000 },
    { name: 'websecure', port: 443, targetPort: 8443 },
    { name: 'db', port: 5432 },
    { name: 'dns', port: 53, protocol: 'UDP' },
  ];
  return [
    object('apps/v1', 'Deployment', 'edge/traefik', {
      spec: { selector: { matchLabels: labels }, template },
    }),
    object('v1', 'Service', 'edge/traefik', {
      spec: { type: 'LoadBalancer', selector: labels, ports },
    }),
  ];
}
