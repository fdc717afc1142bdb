import { openWorkspace } from '@/lib/editing/design/workspace';
import { perform } from '@/lib/features/design/perform';
import { problemsOf } from '@/lib/features/design/problems';
import { NGINX } from './ingress';
import { answerTo, edge, FROM_ALL, object, service } from './scenario';
import { tlsSecret } from './tls';

export const svc = (qualified) => ({ type: 'service', id: `Service/${qualified}` });
export const listener = (name, door = 'Gateway/infra/edge') => ({
  type: 'listener',
  id: `${door}#${name}`,
});
export const rule = (route, index = 0, list = 'rules') => ({
  type: 'rule',
  object: route,
  field: `spec.${list}[${index}]`,
});
export const block = (id) => ({ type: 'block', id });
export const filter = (id) => ({ type: 'filter', id });

const tls = { certificateRefs: [{ name: 'wildcard' }] };

/** A Gateway with a listener of each protocol, and Services for them in two namespaces. */
export const TOWN = [
  ...edge([
    { name: 'http', port: 80, protocol: 'HTTP', hostname: '*.example.com', ...FROM_ALL },
    { name: 'https', port: 443, protocol: 'HTTPS', hostname: '*.example.com', tls, ...FROM_ALL },
    { name: 'own', port: 8080, protocol: 'HTTP' },
    { name: 'tls', port: 8443, protocol: 'TLS', tls: { mode: 'Passthrough' }, ...FROM_ALL },
    { name: 'tcp', port: 5432, protocol: 'TCP', ...FROM_ALL },
    { name: 'udp', port: 53, protocol: 'UDP', ...FROM_ALL },
  ]),
  tlsSecret('infra/wildcard'),
  service('shop/cart'),
  service('shop/cart-v2'),
  service('shop/login'),
  service('shop/stock', {
    ports: [
      { name: 'metrics', port: 9090 },
      { name: 'grpc', port: 9000 },
    ],
  }),
  service('data/search'),
  service('data/dns', { ports: [{ name: 'dns', port: 53, protocol: 'UDP' }] }),
];

/** A draft over a model, worked on as the screen does. */
export function draftOn(base, text = '') {
  const draft = {
    text,
    get workspace() {
      return openWorkspace(base, draft.text);
    },
    act(gesture) {
      const outcome = perform(draft.workspace, gesture);
      draft.text = outcome.text;
      return outcome;
    },
    drop: (carried, onto) => draft.act({ type: 'drop', carried, onto }),
    start: (starter, choices) => draft.act({ type: 'starter', starter, choices }),
    ids: () => draft.workspace.drafted.map(({ id }) => id),
    spec: (id) => draft.workspace.model.snapshot.get(id).raw.spec,
    problems: () => problemsOf(draft.workspace),
    answer: (url, request) => answerTo(draft.workspace.model, url, request),
  };
  return draft;
}

/** Traefik with the entry points `web` and `websecure`. */
export function traefik(version = 'v3.7.1') {
  const labels = { app: 'traefik' };
  const args = [
    '--entryPoints.web.address=:80',
    '--entryPoints.websecure.address=:443',
    '--providers.kubernetescrd',
  ];
  const containers = [{ name: 'traefik', image: `traefik:${version}`, args }];
  const template = { metadata: { labels }, spec: { containers } };
  const ports = [80, 443].map((port) => ({ name: `port-${port}`, port }));
  return [
    object('apps/v1', 'Deployment', 'infra/traefik', {
      spec: { selector: { matchLabels: labels }, template },
    }),
    service('infra/traefik', { type: 'LoadBalancer', selector: labels, ports }),
  ];
}

/** With a front door of each API that the designer writes. */
export const WHOLE_TOWN = [...TOWN, NGINX, ...traefik()];
