import type { Designer } from '@/lib/editing/design/designer';
import { ingressRouteEditor } from './editor';
import { forms } from './forms';
import { annotator } from './ingress';
import { ingressRouteApi } from './ingress-route';
import { isTraefikGateway, middlewareBeside, newMiddleware } from './middleware';
import { ingressRoute, traefikIngress } from './redirects';
import { annotatedMiddlewares, hostsByRule, references } from './references';
import { prioritiesFor, removalsFor } from './remedies';
import { followPrefixes, strippedBy } from './strip-prefix';
import { prefixFaults } from './strip-prefix-faults';

export const designer: Designer = {
  routes: {
    ...ingressRouteApi,
    kind: 'IngressRoute',
    editor: ingressRouteEditor,
    redirector: ingressRoute,
  },
  ingress: { ...annotator, redirector: traefikIngress },
  forms,
  references,
  annotatedReferences: annotatedMiddlewares,
  asksPasswords: true,
  extensions: {
    kind: 'Middleware',
    serves: isTraefikGateway,
    filter: newMiddleware,
    password: (model, route, secret) =>
      middlewareBeside(model, route, 'basic-auth', { basicAuth: { secret } }),
  },
  hostsByRule,
  dependents: {
    mayFollow: (one) => strippedBy(one).length > 0,
    follow: followPrefixes,
    faults: prefixFaults,
  },
  remedies: (workspace, fault) => [
    ...removalsFor(workspace, fault),
    ...prioritiesFor(workspace, fault),
  ],
};
