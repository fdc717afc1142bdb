import { findingsOf } from '@/lib/analysis/results/findings';
import { object } from './scenario';

/** Within the life of the test certificate. */
export const NOW = Date.parse('2030-01-01');

/** The findings as `code object` lines, in their order. */
export function foundIn(model, now = NOW) {
  return findingsOf(model, { fixes: 0, now }).map(({ code, object }) => `${code} ${object}`);
}

export function findingIn(model, code, now = NOW) {
  return findingsOf(model, { now }).find((finding) => finding.code === code);
}

export const since = (year) => ({ creationTimestamp: `${year}-01-01T00:00:00Z` });

/** Traefik 3 with the entry points web (80) and websecure (443). */
export function traefikProxy(...args) {
  const labels = { app: 'traefik' };
  const container = {
    name: 'traefik',
    image: 'traefik:v3.7.1',
    args: [
      '--entryPoints.web.address=:8000',
      '--entryPoints.websecure.address=:8443',
      '--providers.kubernetescrd',
      '--providers.kubernetesingress',
      ...args,
    ],
  };
  const ports = [
    { name: 'web', port: 80, targetPort: 8000 },
    { name: 'websecure', port: 443, targetPort: 8443 },
  ];
  return [
    object('apps/v1', 'Deployment', 'traefik/traefik', {
      spec: { template: { metadata: { labels }, spec: { containers: [container] } } },
    }),
    object('v1', 'Service', 'traefik/traefik', {
      spec: { type: 'LoadBalancer', selector: labels, ports },
    }),
  ];
}

/** An IngressRoute with one route to port 80 of Service `app`, on `web` unless it has `tls`. */
export function router(qualified, match, { tls, middlewares = [], ...route } = {}) {
  const services = [{ name: 'app', port: 80 }];
  const routes = [
    { kind: 'Rule', match, services, middlewares: middlewares.map((name) => ({ name })), ...route },
  ];
  const spec = { entryPoints: [tls ? 'websecure' : 'web'], routes, tls };
  return object('traefik.io/v1alpha1', 'IngressRoute', qualified, { spec });
}

export function middleware(qualified, spec) {
  return object('traefik.io/v1alpha1', 'Middleware', qualified, { spec });
}
