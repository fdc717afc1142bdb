import { unique } from '@/lib/base/collections/group';
import {
  compiledOf,
  type Editor,
  HEADER,
  mainRule,
  setting,
  type Site,
  splitRules,
  writtenAt,
} from '@/lib/editing/design/editor';
import { appended } from '@/lib/editing/design/field-edits';
import { isUnder, joinPaths } from '@/lib/editing/design/paths';
import { refuse } from '@/lib/editing/design/plan';
import type { RouteRule } from '@/lib/editing/design/route';
import { targetOf } from '@/lib/editing/design/target';
import type { Edit } from '@/lib/objects/manifests/edit';
import { label } from '@/lib/objects/snapshot/id';
import { serviceRef } from './ingress-route';
import {
  exceptPaths,
  onlyPaths,
  type Paths,
  readMatch,
  withHeaders,
  withHosts,
  withPaths,
} from './match-parts';
import { middlewareBeside } from './middleware';

export const matchOf = (rule: RouteRule) => rule.matches[0]?.text ?? '';

export const priorityOf = (site: Site, rule: RouteRule) =>
  compiledOf(site, rule)[0]?.priority?.value ?? 0;

export function ingressRouteEditor(site: Site): Editor {
  const { model, route, ways } = site;
  const { resource } = route;

  /** Traefik ranks by a rule's length, so one whose text grows would overtake its neighbours. */
  const pinned = (rule: RouteRule) =>
    setting(site, `${rule.field}.priority`, priorityOf(site, rule));
  const rewritten = (rule: RouteRule, match: string) => [
    setting(site, `${rule.field}.match`, match),
    pinned(rule),
  ];
  const copyOf = (rule: RouteRule, changes: object): Edit[] => {
    const { kind, match, priority, middlewares, ...rest } = writtenAt(site, rule.field);
    return appended(resource, 'spec.routes', {
      kind,
      match,
      priority,
      middlewares,
      ...rest,
      ...changes,
    }).edits;
  };
  const middlewaresOf = (rule: RouteRule) =>
    rule.filters.map(({ field }) => writtenAt(site, field));

  return {
    addHost(hostname) {
      const { host } = ways[0].journey.request;
      const edits = route.rules.flatMap((rule) => {
        const { hosts } = readMatch(matchOf(rule));
        return hosts?.includes(host)
          ? rewritten(rule, withHosts(matchOf(rule), [...hosts, hostname]))
          : [];
      });
      return edits.length
        ? edits
        : refuse(
            `${label(resource.id)} does not list its hosts plainly. Add this one in its rule text.`,
          );
    },

    split: (second) => splitRules(site, second),

    routeHeader(second) {
      const services = [serviceRef(resource.namespace, targetOf(model.snapshot, second, 'http'))];
      return site.rules.flatMap((rule) => {
        const headers = { ...readMatch(matchOf(rule)).headers, [HEADER.name]: HEADER.value };
        const match = withHeaders(matchOf(rule), headers, rule.syntax === 'v2' ? 'v2' : 'v3');
        // Zero stands for no priority at all.
        const priority = priorityOf(site, rule) + 1 || 1;
        return [pinned(rule), ...copyOf(rule, { match, priority, services })];
      });
    },

    strip(prefix) {
      const { name, edit } = middlewareBeside(model, resource, 'strip', {
        stripPrefix: { prefixes: [prefix] },
      });
      const own = site.rules.filter(({ paths }) => paths.some((path) => isUnder(path, prefix)));
      const added = (rule: RouteRule) => {
        if (!readMatch(matchOf(rule)).paths)
          refuse(
            `The paths of ${label(resource.id)} are not plain prefixes. Add ${prefix} in its rule text first.`,
          );
        const match = withPaths(matchOf(rule), { exact: [], prefixes: [prefix] });
        const isOutranked =
          match.length <= priorityOf(site, rule) || 'priority' in writtenAt(site, rule.field);
        return copyOf(rule, {
          match,
          priority: isOutranked ? priorityOf(site, rule) + 1 || 1 : undefined,
          middlewares: [...middlewaresOf(rule), { name }],
        });
      };
      const edits = own.length
        ? own.flatMap(({ field }) => appended(resource, `${field}.middlewares`, { name }).edits)
        : mainRule(site).flatMap(added);
      return [...edits, edit];
    },

    protect(rules, paths, guard) {
      if (!('secret' in guard))
        refuse('Traefik checks passwords itself, and needs no sign-in proxy.');
      const { name, edit } = middlewareBeside(model, resource, 'basic-auth', { basicAuth: guard });
      const edits = rules.flatMap((rule) => {
        const middlewares = [{ name }, ...middlewaresOf(rule)];
        const match = guardedMatch(matchOf(rule), paths);
        if (!match) return [];
        if (match === matchOf(rule))
          return [setting(site, `${rule.field}.middlewares`, middlewares)];
        // Traefik drops a router whose Secret is missing, and the open one must not step in for it.
        return [
          ...rewritten(rule, exceptPaths(matchOf(rule), bySegments(paths))),
          ...copyOf(rule, { match, priority: priorityOf(site, rule), middlewares }),
        ];
      });
      return [...edits, edit];
    },
  };
}

/** PathPrefix compares text, so /admin alone would take /administrators too. */
function bySegments(paths: readonly string[]): Paths {
  return {
    exact: paths.filter((path) => path !== '/'),
    prefixes: paths.map((path) => joinPaths(path, '/')),
  };
}

/** The rule for only what it takes under these paths. Undefined where that is nothing. */
function guardedMatch(match: string, paths: readonly string[]): string | undefined {
  if (paths.includes('/')) return match;
  const own = readMatch(match).paths;
  const all = own && [...own.exact, ...own.prefixes];
  // A placeholder of the older syntax stands for paths that can't be listed.
  if (!all || all.some((path) => path.includes('{'))) return onlyPaths(match, bySegments(paths));
  const isInside = (path: string) => paths.some((each) => isUnder(path, each));
  if (all.length && all.every(isInside)) return match;
  const covered = bySegments(
    paths.filter((path) => !all.length || own.prefixes.some((each) => path.startsWith(each))),
  );
  const exact = unique([...covered.exact, ...own.exact.filter(isInside)]);
  const prefixes = unique([
    ...covered.prefixes,
    ...own.prefixes.filter((each) => isInside(each) && !exact.includes(each)),
  ]);
  return exact.length || prefixes.length ? withPaths(match, { exact, prefixes }) : undefined;
}
