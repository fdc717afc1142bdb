import { pathSetting } from '@/lib/apis/ingress/amender';
import { annotationField } from '@/lib/base/field';
import { type Amender, at, type Site, written } from '@/lib/editing/amender';
import type { Remedy } from '@/lib/model/fault';
import { removing, setting, together } from '@/lib/model/remedy';
import { isKind } from '@/lib/objects/snapshot/resource';
import { compileRe2 } from '@/lib/routing/match/regex';
import { installationAt } from './compile/installation';

const USE_REGEX = 'nginx.ingress.kubernetes.io/use-regex';
const SSL_REDIRECT = 'nginx.ingress.kubernetes.io/ssl-redirect';
const REWRITE_TARGET = 'nginx.ingress.kubernetes.io/rewrite-target';

export const amender: Amender = {
  handles: ({ model, rule, route }) =>
    route.kind === 'Ingress' && model.door(rule.door)?.dialect.controller === 'ingress-nginx',
  replacePath(site, _, path) {
    if (path.kind !== 'regex') return [];
    const title = `Turn on use-regex, to match ${path.value} as a regex`;
    return pathSetting(site, site.rule.origin.field, path).map((remedy) =>
      together(title, remedy, annotating(site, USE_REGEX, 'true')),
    );
  },
  keepRestOfPath,
  outrank,
  redirectToHttps: (site) => [
    ...(SSL_REDIRECT in site.route.annotations
      ? [
          removing(
            'Stop turning the redirect to HTTPS off',
            at(site, annotationField(SSL_REDIRECT)),
          ),
        ]
      : []),
    annotating(site, SSL_REDIRECT, 'true'),
    annotating(site, 'nginx.ingress.kubernetes.io/force-ssl-redirect', 'true'),
  ],
  trustBalancer({ model, rule }) {
    const { configMap: object } = installationAt(model.cluster, rule.door);
    const field = 'data.use-forwarded-headers';
    return object ? [setting('Turn on use-forwarded-headers', { object, field }, 'true')] : [];
  },
  adoptAnnotation(site, key) {
    const own = key.replace(/^(traefik\.)?ingress\./, 'nginx.ingress.');
    if (!/\/(rewrite-target|app-root)$/.test(key)) return [];
    const title = `Rename it to ${own}`;
    return [
      together(
        title,
        annotating(site, own, site.route.annotations[key] ?? ''),
        removing(title, at(site, annotationField(key))),
      ),
    ];
  },
};

/** Among regexes the longer text wins, so spelling out where a prefix ends can be enough. */
function outrank(site: Site): Remedy[] {
  const { field } = site.rule.origin;
  const path = written(site, `${field}.path`);
  if (typeof path !== 'string' || /[(*$]/.test(path)) return [];
  const end = written(site, `${field}.pathType`) === 'Exact' ? '(?:$)' : '(?:/.*)?$';
  const value = path.replace(/\/$/, '') + end;
  const title = `Write the path as the longer regex ${value}`;
  return [together(title, ...pathSetting(site, field, { kind: 'regex', value }))];
}

function annotating(site: Site, key: string, value: string): Remedy {
  return setting(`Set ${key} to ${value}`, at(site, annotationField(key)), value);
}

function groupsIn(path: string): number {
  const compiled = compileRe2(path);
  return typeof compiled === 'string' ? 0 : compiled.groupCount();
}

/** One target serves all the paths of an Ingress, so each of them must capture the rest alike. */
function keepRestOfPath(site: Site): Remedy[] {
  const { route, rule } = site;
  const target = route.annotations[REWRITE_TARGET];
  if (target === undefined || !isKind(route, 'Ingress')) return [];
  const entries = (route.body.spec?.rules ?? []).flatMap(({ http }, block) =>
    (http?.paths ?? []).map(({ path = '/', pathType }, position) => ({
      path,
      pathType,
      field: `spec.rules[${block}].http.paths[${position}]`,
    })),
  );
  const own = entries.find(({ field }) => field === rule.origin.field);
  if (!own) return [];
  const named = Number(/\$(\d)(?!.*\$\d)/.exec(target)?.[1] ?? 2);
  const group = groupsIn(own.path) || Math.min(named, 2);
  const stem = target.replace(/\/?(\$\d(?!.*\$\d).*)?$/, '');
  const mended = `${stem}${/\(\/\.[*+]\)\??\$?$/.test(own.path) ? '' : '/'}$${group}`;

  const capturing = (path: string) => {
    const prefix = path.replace(/\/?(\.?\*)?$/, '');
    if (group === 1) return prefix ? `${prefix}(?:/|$)(.*)` : '/(.*)';
    return prefix ? `${prefix}(/|$)(.*)` : '/()(.*)';
  };
  const repathed = entries
    .filter(({ path, pathType }) => !groupsIn(path) && pathType !== 'Exact' && group <= 2)
    .flatMap(({ path, field }) =>
      pathSetting(site, field, { kind: 'regex', value: capturing(path) }),
    );
  const title = groupsIn(own.path)
    ? `Rewrite to ${mended}`
    : `Capture the rest of the path with ${capturing(own.path)}, and rewrite to ${mended}`;
  const regexOn = repathed.length ? [annotating(site, USE_REGEX, 'true')] : [];
  return [together(title, ...repathed, ...regexOn, annotating(site, REWRITE_TARGET, mended))];
}
