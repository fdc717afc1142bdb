import { annotationField } from '@/lib/base/field';
import type { Listener } from '@/lib/model/front-door';
import { covers, hostsOf, specificity } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import { idOf } from '@/lib/objects/snapshot/id';
import type { Drafting, Site } from './editor';
import { freeName, manifest } from './naming';
import type { Plan } from './plan';
import { isSecure, listenerAt } from './route';

/** How one API gets from HTTP to HTTPS. */
export interface Redirector {
  /** Makes the route serve HTTPS, and leave plain HTTP to the redirect. */
  secure(site: Site): { edits: Edit[]; cautions?: string[] };
  /** `port` is that of HTTPS, where it is not the usual one. */
  redirect(draft: Drafting, site: Site, port?: number): void;
}

/** Each host of the route, on each listener that serves it. */
export function placesOf({ model, route }: Site): { host: string; listener: Listener }[] {
  return model
    .rulesOf(route.resource.id)
    .flatMap(({ fault, listener, match, implicit }) =>
      fault || implicit || !listener
        ? []
        : hostsOf(match).map((host) => ({ host, listener: listenerAt(model, listener) })),
    );
}

export function plainListener(model: Model, door: string, host: string): Listener | undefined {
  return model
    .listenersOf(door)
    .filter(
      (each) =>
        ['HTTP', 'Any'].includes(each.protocol) &&
        !isSecure(each) &&
        each.ports.includes(80) &&
        covers(each.hostname, host),
    )
    .sort((a, b) => specificity(b.hostname) - specificity(a.hostname))[0];
}

/** A redirect for whole hosts would then take that route's requests too. */
export function sharesPlainHttp(site: Site, plain: readonly Listener[]): boolean {
  return placesOf(site).some(({ host }) =>
    site.model
      .rulesForHost(host)
      .some(
        ({ route, listener, implicit, fault, tls }) =>
          route !== site.route.resource.id &&
          !implicit &&
          !fault &&
          tls !== 'terminate' &&
          plain.some(({ id }) => id === listener),
      ),
  );
}

export function creating(site: Site, namespace: string, spec: object, more: Edit[] = []): Plan {
  const { kind, name: stem, raw, annotations } = site.route.resource;
  const name = freeName(site.model.snapshot, kind, namespace, `${stem}-redirect`);
  const done = `Added ${kind} ${namespace}/${name}, which redirects to HTTPS`;
  const created = manifest({ apiVersion: String(raw.apiVersion), kind, namespace, name }, spec);
  // With several Traefiks, the class says whose the route is.
  const key = 'kubernetes.io/ingress.class';
  const value = annotations[key];
  const object = idOf(kind, namespace, name);
  const classing: Edit[] = value
    ? [{ type: 'set', object, field: annotationField(key), value }]
    : [];
  return {
    title: done,
    done,
    edits: [{ type: 'create', manifest: created }, ...classing, ...more],
  };
}
