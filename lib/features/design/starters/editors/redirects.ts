import { annotatorOf } from '@/lib/apis/ingress/design/annotator';
import { unique } from '@/lib/base/collections/group';
import { maskText } from '@/lib/base/credentials';
import { listed } from '@/lib/base/text/sentence';
import { ownRoutesOf } from '@/lib/editing/design/designer';
import type { Site } from '@/lib/editing/design/editor';
import { refuse } from '@/lib/editing/design/plan';
import {
  creating,
  placesOf,
  plainListener,
  type Redirector,
  sharesPlainHttp,
} from '@/lib/editing/design/redirector';
import { isSecure, listenerAt } from '@/lib/editing/design/route';
import type { Listener } from '@/lib/model/front-door';
import { ANY_HOST, covers, isWildcard, specificity } from '@/lib/model/hostname';
import type { Edit } from '@/lib/objects/manifests/edit';
import { label, parseId } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { attempt } from '../../attempt';
import { siblingListener } from '../../gestures/gateways';
import { parentRef } from '../../routes/gateway-route';
import { pathIn } from '../../routes/gateway-rule';

export function redirectorOf(site: Site): Redirector {
  const { resource } = site.route;
  if (!isKind(resource, 'Ingress')) return ownRoutesOf(site)?.redirector ?? httpRoute;
  return (
    annotatorOf(site)?.redirector(resource) ??
    refuse(
      `An Ingress has no field for a redirect, and routescope knows no annotation for it of the controller of ${label(resource.id)}.`,
    )
  );
}

const httpRoute: Redirector = {
  secure(site) {
    const { model, route } = site;
    const places = placesOf(site);
    const plain = places.filter(({ listener }) => !isSecure(listener));
    const own = places.map(({ listener }) => listener).filter(isSecure);
    const cautions: string[] = [];
    const wanted = plain.flatMap(({ host, listener: { door } }) => {
      const overlaps = (each: Listener) =>
        each.door === door &&
        (host === ANY_HOST || covers(each.hostname, host) || covers(host, each.hostname ?? ''));
      const attached = own.filter(overlaps);
      const all = attached.length
        ? attached
        : model.listenersOf(door).filter((each) => isSecure(each) && overlaps(each));
      const covering = all
        .filter((each) => covers(each.hostname, host))
        .sort((a, b) => specificity(b.hostname) - specificity(a.hostname));
      if (!all.length)
        refuse(
          `${label(door)} has no HTTPS listener for ${host === ANY_HOST ? 'any host' : host}. Add one with a certificate first.`,
        );
      const chosen = host === ANY_HOST || isWildcard(host) ? all : covering.slice(0, 1);
      const [first] = chosen;
      if (first?.fault && chosen.every(({ fault }) => fault))
        refuse(
          `Listener ${first.name} of ${label(door)} serves nothing, so a redirect would lead nowhere. ${maskText(first.fault.message)}`,
        );
      if (!covering.length)
        cautions.push(
          `Only ${listed(all.map((each) => each.hostname ?? ''))} has HTTPS, so ${label(route.resource.id)} no longer serves other hosts.`,
        );
      return chosen;
    });
    const dropped = route.parents.filter(({ door, listener }) =>
      plain.some((place) =>
        listener ? listener === place.listener.id : door === place.listener.door,
      ),
    );
    const added = unique([
      ...wanted,
      ...own.filter(({ door }) => dropped.some((parent) => parent.door === door)),
    ]).filter(({ id }) => !route.parents.some(({ listener }) => listener === id));
    const edits = [
      ...added.flatMap((listener, index) => route.attach(listener, dropped[index]?.field)),
      ...dropped
        .slice(added.length)
        .reverse()
        .map(({ field }): Edit => ({ type: 'remove', object: route.resource.id, field })),
    ];
    return { edits, cautions: unique(cautions) };
  },

  redirect(draft, site, port) {
    const { resource } = site.route;
    const places = placesOf(site);
    const ids = places.map(({ host, listener }) => {
      const { model } = draft.workspace;
      const found = plainListener(model, listener.door, host);
      if (found) return found.id;
      const wanted = { name: 'http', protocol: 'HTTP', port: 80, hostname: listener.hostname };
      const added = siblingListener(model, listener, wanted, resource.namespace);
      draft.carryOut(added);
      return added.id;
    });
    const plain = unique(ids).map((id) => listenerAt(draft.workspace.model, id));
    const hosts = unique(places.map(({ host }) => host));
    const rules = isKind(resource, 'HTTPRoute') ? (resource.body.spec.rules ?? []) : [];
    const paths = new Map(
      rules
        .flatMap(({ matches }) => (matches?.length ? matches : [{}]))
        .map(pathIn)
        .map((path) => [JSON.stringify(path), { path }]),
    );
    const planIn = (namespace: string) =>
      creating(site, namespace, {
        parentRefs: plain.map((listener) => parentRef(namespace, listener)),
        hostnames: hosts.includes(ANY_HOST) ? undefined : hosts,
        rules: [
          {
            matches: sharesPlainHttp(site, plain) ? [...paths.values()] : undefined,
            filters: [
              {
                type: 'RequestRedirect',
                requestRedirect: { scheme: 'https', port, statusCode: 301 },
              },
            ],
          },
        ],
      });
    // A plain listener often admits only the Gateway's own namespace, to keep applications off it.
    const beside = planIn(resource.namespace);
    const isAdmitted = !attempt(draft.workspace, beside).cautions.length;
    draft.carryOut(isAdmitted ? beside : planIn(parseId(plain[0]?.origin.object ?? '').namespace));
  },
};
