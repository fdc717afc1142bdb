import { CLASS_ANNOTATION } from '@/lib/apis/ingress/class';
import { entriesOf, type Ingress } from '@/lib/apis/ingress/paths';
import { unique } from '@/lib/base/collections/group';
import { maskText } from '@/lib/base/credentials';
import { annotationField } from '@/lib/base/field';
import { listed } from '@/lib/base/text/sentence';
import type { Listener } from '@/lib/model/front-door';
import { ANY_HOST, covers, hostsOf, isWildcard, specificity } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import { isKind } from '@/lib/objects/schemas/kinds';
import { idOf, label, parseId } from '@/lib/objects/snapshot/id';
import { attempt } from '../../attempt';
import { siblingListener } from '../../gestures/gateways';
import { freeName, manifest } from '../../naming';
import { type Plan, refuse } from '../../plan';
import { listenerAt } from '../../routes/apis';
import { parentRef } from '../../routes/gateway-route';
import { pathIn } from '../../routes/gateway-rule';
import { isEntryPoint, isSecure, NO_SERVICE } from '../../routes/ingress-route';
import { hostsOnly } from '../../routes/match-parts';
import { middlewareBeside } from '../../routes/middleware';
import { appended } from '../../routes/reference';
import { change, type Drafting } from '../recipes/recipe';
import { controllerOf, type Site } from '../site';
import { isEncrypted, isHttpsTarget } from '../ways';
import { annotate, companion, forNginx, middlewareOn, routerKey } from './companion';
import { setting, writtenAt } from './editor';
import { matchOf, priorityOf } from './ingress-route';

/** How one API gets from HTTP to HTTPS. */
interface Redirector {
  /** Makes the route serve HTTPS, and leave plain HTTP to the redirect. */
  secure(site: Site): { edits: Edit[]; cautions?: string[] };
  /** `port` is that of HTTPS, where it is not the usual one. */
  redirect(draft: Drafting, site: Site, port?: number): void;
}

export function redirectorOf(site: Site): Redirector {
  const { resource } = site.route;
  if (!isKind(resource, 'Ingress'))
    return resource.kind === 'IngressRoute' ? ingressRoute : httpRoute;
  if (controllerOf(site) === 'ingress-nginx') return nginxIngress(resource);
  if (controllerOf(site).startsWith('Traefik')) return traefikIngress(resource);
  return refuse(
    `An Ingress has no field for a redirect, and routescope knows no annotation for it of the controller of ${label(resource.id)}.`,
  );
}

/** Each host of the route, on each listener that serves it. */
function placesOf({ model, route }: Site): { host: string; listener: Listener }[] {
  return model
    .rulesOf(route.resource.id)
    .flatMap(({ fault, listener, match, implicit }) =>
      fault || implicit || !listener
        ? []
        : hostsOf(match).map((host) => ({ host, listener: listenerAt(model, listener) })),
    );
}

function plainListener(model: Model, door: string, host: string): Listener | undefined {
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
function sharesPlainHttp(site: Site, plain: readonly Listener[]): boolean {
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

function creating(site: Site, namespace: string, spec: object, more: Edit[] = []): Plan {
  const { kind, name: stem, raw, annotations } = site.route.resource;
  const name = freeName(site.model.snapshot, kind, namespace, `${stem}-redirect`);
  const done = `Added ${kind} ${namespace}/${name}, which redirects to HTTPS`;
  const created = manifest({ apiVersion: String(raw.apiVersion), kind, namespace, name }, spec);
  // With several Traefiks, the class says whose the route is.
  const value = annotations[CLASS_ANNOTATION];
  const object = idOf(kind, namespace, name);
  const classing: Edit[] = value
    ? [{ type: 'set', object, field: annotationField(CLASS_ANNOTATION), value }]
    : [];
  return {
    title: done,
    done,
    edits: [{ type: 'create', manifest: created }, ...classing, ...more],
  };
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

const toHttps = (port?: number) => ({
  redirectScheme: { scheme: 'https', port: port ? `${port}` : undefined, permanent: true },
});

function plainEntryPoint({ model, ways }: Site): Listener {
  const { door } = ways[0].rule;
  return (
    plainListener(model, door, ANY_HOST) ??
    refuse(`${label(door)} has no entry point on port 80, so no plain HTTP arrives.`)
  );
}

const ingressRoute: Redirector = {
  secure(site) {
    const { model, ways, route } = site;
    const hasTls = ways.every(({ request }) => isEncrypted(request));
    if (hasTls && ways.some(isHttpsTarget)) return { edits: [] };
    const { door } = ways[0].rule;
    const own = unique(placesOf(site).map(({ listener }) => listener)).filter(isSecure);
    const secure = own.length
      ? own
      : model
          .listenersOf(door)
          .filter((each) => isEntryPoint(model, each) && isSecure(each))
          .slice(0, 1);
    if (!secure.length) refuse(`${label(door)} has no entry point for HTTPS. Add one first.`);
    const edits = [
      setting(
        site,
        'spec.entryPoints',
        secure.map(({ name }) => name),
      ),
    ];
    // The route's own TLS section would replace the entry point's, and with it the resolver.
    if (hasTls || secure.every(({ tls }) => tls)) return { edits };
    return {
      edits: [...edits, setting(site, 'spec.tls', {})],
      cautions: [
        `${label(route.resource.id)} names no certificate. Give it a Secret or a resolver in its form, unless Traefik has one for its hosts.`,
      ],
    };
  },

  redirect(draft, site, port) {
    const { model, route } = site;
    const plain = plainEntryPoint(site);
    const { name, edit } = middlewareBeside(model, route.resource, 'redirect', toHttps(port));
    const isShared = sharesPlainHttp(site, [plain]);
    const routers = route.rules.map((rule) => {
      const match = (!isShared && hostsOnly(matchOf(rule))) || matchOf(rule);
      const { syntax, priority } = writtenAt(site, rule.field);
      const rank = isShared && priority ? priorityOf(site, rule) : undefined;
      return [
        match,
        {
          kind: 'Rule',
          match,
          syntax,
          priority: rank,
          middlewares: [{ name }],
          services: [NO_SERVICE],
        },
      ] as const;
    });
    const { ingressClassName } = writtenAt(site, 'spec');
    const spec = {
      ingressClassName,
      entryPoints: [plain.name],
      routes: [...new Map(routers).values()],
    };
    draft.carryOut(creating(site, route.resource.namespace, spec, [edit]));
  },
};

function nginxIngress(ingress: Ingress): Redirector {
  return {
    secure(site) {
      const isCertified = (host: string) =>
        site.model.rulesForHost(host).some(({ route }) => {
          const other = site.model.snapshot.get(route);
          return (
            other &&
            isKind(other, 'Ingress') &&
            other.body.spec.tls?.some(
              ({ hosts }) => hosts?.some((each) => covers(each, host)) ?? true,
            )
          );
        });
      const isPlain = site.ways.some(({ request }) => !isEncrypted(request));
      const hosts = site.route.hosts.filter((host) => isPlain && !isCertified(host));
      if (!hosts.length) return { edits: [] };
      const secretName = `${ingress.name}-tls`;
      return {
        edits: appended(ingress, 'spec.tls', { hosts, secretName }).edits,
        cautions: [
          `Secret ${ingress.namespace}/${secretName} must hold a certificate for ${listed(hosts)}, or clients get one that they don't trust.`,
        ],
      };
    },
    redirect: (draft, site) =>
      change(
        draft,
        site,
        `Made ${label(ingress.id)} redirect to HTTPS`,
        annotate(site, forNginx({ 'ssl-redirect': 'true' })),
      ),
  };
}

function traefikIngress(ingress: Ingress): Redirector {
  return {
    secure: () => ({ edits: [] }),
    redirect(draft, site, port) {
      const isOnBoth = site.ways.some(({ request }) => !isEncrypted(request));
      const { edit, annotations } = middlewareOn(
        site,
        ingress,
        'redirect',
        toHttps(port),
        isOnBoth ? 'first' : 'alone',
      );
      const withoutTls = Object.keys(ingress.annotations).filter((key) =>
        key.startsWith(routerKey('tls')),
      );
      const edits = isOnBoth
        ? annotate(site, annotations)
        : [
            companion(site, ingress, 'redirect', entriesOf(ingress), {
              ...Object.fromEntries(withoutTls.map((key) => [key, undefined])),
              [routerKey('entrypoints')]: plainEntryPoint(site).name,
              ...annotations,
            }),
          ];
      change(draft, site, `Redirected the plain HTTP of ${label(ingress.id)} to HTTPS`, [
        ...edits,
        edit,
      ]);
    },
  };
}
