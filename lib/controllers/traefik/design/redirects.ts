import { annotate, companion } from '@/lib/apis/ingress/design/companion';
import { entriesOf, type Ingress } from '@/lib/apis/ingress/paths';
import { unique } from '@/lib/base/collections/group';
import { change, setting, type Site, writtenAt } from '@/lib/editing/design/editor';
import { refuse } from '@/lib/editing/design/plan';
import {
  creating,
  placesOf,
  plainListener,
  type Redirector,
  sharesPlainHttp,
} from '@/lib/editing/design/redirector';
import { isSecure } from '@/lib/editing/design/route';
import { isEncrypted, isHttpsTarget } from '@/lib/editing/design/ways';
import type { Listener } from '@/lib/model/front-door';
import { ANY_HOST } from '@/lib/model/hostname';
import { label } from '@/lib/objects/snapshot/id';
import { matchOf, priorityOf } from './editor';
import { middlewareOn, routerKey } from './ingress';
import { isEntryPoint, NO_SERVICE } from './ingress-route';
import { hostsOnly } from './match-parts';
import { middlewareBeside } from './middleware';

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

export const ingressRoute: Redirector = {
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

export function traefikIngress(ingress: Ingress): Redirector {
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
