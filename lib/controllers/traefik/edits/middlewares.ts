import { annotationField } from '@/lib/base/field';
import { listed } from '@/lib/base/text/sentence';
import { type Amender, at, type Site, written } from '@/lib/editing/amender';
import type { Remedy } from '@/lib/model/fault';
import type { Filter } from '@/lib/model/filter';
import { stemsOf } from '@/lib/model/path-index';
import { removing, setting, together } from '@/lib/model/remedy';
import { labelsForCopy } from '@/lib/objects/manifests/managed-by';
import { compileRe2, quoteRegex } from '@/lib/routing/match/regex';
import { isVersion2 } from './rule';

const NGINX_REWRITE = 'nginx.ingress.kubernetes.io/rewrite-target';
const MIDDLEWARES = 'traefik.ingress.kubernetes.io/router.middlewares';

export const isTraefik = ({ model, rule }: Site) =>
  model.door(rule.door)?.dialect.controller === 'traefik';

/** What is written in Middlewares, whatever the kind of route that uses them. */
export const traefikMiddleware: Amender = {
  handles: isTraefik,
  redirectToUsualPort: (_, { origin }) =>
    origin.object.startsWith('Middleware/')
      ? [
          removing('Leave the port out of the redirect', {
            ...origin,
            field: 'spec.redirectScheme.port',
          }),
        ]
      : [],
  keepRestOfPath,
  redirectToHttps,
  adoptAnnotation: (site, key) => (key === NGINX_REWRITE ? adoptRewrite(site) : []),
};

/** The Middleware that puts `replacement` in the place of a prefix. */
function replacingPrefix(prefix: string, replacement: string) {
  return replacement
    ? {
        replacePathRegex: {
          regex: `^${quoteRegex(prefix)}(.*)`,
          replacement: `${replacement}\${1}`,
        },
      }
    : { stripPrefix: { prefixes: [prefix] } };
}

function keepRestOfPath({ model, rule }: Site, filter: Filter): Remedy[] {
  const { object } = filter.origin;
  const change = filter.type === 'rewrite' ? filter.path : undefined;
  if (!object.startsWith('Middleware/')) return [];
  const undoubling = (field: string, text: string) =>
    text.includes('$$')
      ? [
          setting(
            'Write $ once',
            { object, field },
            text.replace(/\$\$/g, () => '$'),
          ),
        ]
      : [];
  if (filter.type === 'redirect-pattern')
    return undoubling('spec.redirectRegex.replacement', filter.replacement);
  if (!change) return [];
  if (change.kind === 'strip') {
    const prefixes = change.prefixes.map((one) => one.replace(/^\/?/, '/'));
    return [
      setting(
        `Strip ${listed(prefixes, 'or')}`,
        { object, field: 'spec.stripPrefix.prefixes' },
        prefixes,
      ),
    ];
  }
  if (change.kind === 'substitute') {
    if (change.value.includes('$$'))
      return undoubling('spec.replacePathRegex.replacement', change.value);
    const compiled = compileRe2(change.pattern.value);
    const last = typeof compiled === 'string' ? 0 : compiled.groupCount();
    const value = change.value.replace(/\$\{?\d\}?(?!.*\$)|$/, () => `\${${last}}`);
    return last
      ? [
          setting(
            `Replace by ${value}`,
            { object, field: 'spec.replacePathRegex.replacement' },
            value,
          ),
        ]
      : [];
  }
  const [prefix] = stemsOf(rule.match);
  const isShared = model.rulesUsing(object).some((other) => stemsOf(other.match)[0] !== prefix);
  if (change.kind !== 'full' || !prefix || isShared) return [];
  const spec = replacingPrefix(prefix, change.value.replace(/\/?(\$.*)?$/, ''));
  return [setting(`Replace only the prefix ${prefix}`, { object, field: 'spec' }, spec)];
}

/** A Middleware in the place of ingress-nginx's rewrite-target. */
export function adoptRewrite(site: Site): Remedy[] {
  const { model, route, rule } = site;
  const target = route.annotations[NGINX_REWRITE];
  const path = written(site, `${rule.origin.field}.path`);
  const name = `${route.name}-rewrite`;
  const isTaken = model.snapshot.get(`Middleware/${route.namespace}/${name}`);
  if (target === undefined || typeof path !== 'string' || isTaken || route.annotations[MIDDLEWARES])
    return [];
  const spec = path.includes('(')
    ? { replacePathRegex: { regex: `^${path}`, replacement: target } }
    : replacingPrefix(path.replace(/\/$/, ''), target.replace(/\/?(\$.*)?$/, ''));
  const title = 'Rewrite with a Middleware';
  const reference = setting(
    title,
    at(site, annotationField(MIDDLEWARES)),
    `${route.namespace}-${name}@kubernetescrd`,
  );
  return [together(title, reference, creatingMiddleware(site, name, spec))];
}

function creatingMiddleware(site: Site, name: string, spec: object): Remedy {
  const apiVersion = `${isVersion2(site) ? 'traefik.containo.us' : 'traefik.io'}/v1alpha1`;
  const metadata = { name, namespace: site.route.namespace, ...labelsForCopy(site.route) };
  const manifest = { apiVersion, kind: 'Middleware', metadata, spec };
  return { title: `Create Middleware ${name}`, edits: [{ type: 'create', manifest }] };
}

/** A redirectScheme Middleware at the head of the router's list. Behind TLS it passes requests on. */
function redirectToHttps(site: Site): Remedy[] {
  const { model, route, rule } = site;
  const name = `${route.name}-to-https`;
  if (model.snapshot.get(`Middleware/${route.namespace}/${name}`)) return [];
  const title = 'Redirect to HTTPS before the login';
  const field = `${rule.origin.field}.middlewares`;
  const used = [written(site, field) ?? []].flat();
  const references = [`${route.namespace}-${name}@kubernetescrd`, route.annotations[MIDDLEWARES]];
  const reference =
    route.kind === 'Ingress'
      ? setting(title, at(site, annotationField(MIDDLEWARES)), references.filter(Boolean).join())
      : setting(title, at(site, field), [{ name }, ...used]);
  const spec = { redirectScheme: { scheme: 'https', permanent: true } };
  return route.kind.startsWith('Ingress')
    ? [together(title, reference, creatingMiddleware(site, name, spec))]
    : [];
}
