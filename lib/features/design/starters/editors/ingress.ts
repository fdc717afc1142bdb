import { entriesOf, type Entry, type Ingress } from '@/lib/apis/ingress/paths';
import { unique, uniqueBy } from '@/lib/base/collections/group';
import { ANY_HOST } from '@/lib/model/hostname';
import type { Edit } from '@/lib/objects/manifests/edit';
import { isKind } from '@/lib/objects/schemas/kinds';
import { type Id, label } from '@/lib/objects/snapshot/id';
import { quoteRegex } from '@/lib/routing/match/regex';
import { FIRST_PERCENT } from '../../gestures/rules';
import { refuse } from '../../plan';
import { backend } from '../../routes/ingress';
import { appended } from '../../routes/reference';
import type { RouteRule } from '../../routes/route';
import { targetOf } from '../../target';
import { beyond, isUnder } from '../paths';
import { controllerOf, type Site } from '../site';
import {
  type Annotations,
  companion,
  forNginx,
  middlewareOn,
  routerKey,
  setApart,
} from './companion';
import { type Editor, HEADER, mainRule, setting } from './editor';

/** ingress-nginx's usual way to capture all that follows a prefix, as `$2`. */
const REST = '(/|$)(.*)';

/** What `sparing` puts between a prefix and REST. */
const SPARED = /\(\?!.*\)$/;

const headOf = ({ path }: Entry) => (path.endsWith(REST) ? path.slice(0, -REST.length) : path);

const stemOf = (entry: Entry) =>
  entry.path.endsWith(REST) ? headOf(entry).replace(SPARED, '') : entry.path;

const isRegex = (entry: Entry) =>
  entry.type === 'ImplementationSpecific' && /[(*+?[{|^$]/.test(stemOf(entry));

export function ingressEditor(site: Site, ingress: Ingress): Editor {
  const { model } = site;
  const isNginx = controllerOf(site) === 'ingress-nginx';
  const isTraefik = controllerOf(site).startsWith('Traefik');
  const cannot = (what: string) =>
    refuse(
      `${label(ingress.id)} can't ${what}: an Ingress has no field for it, and routescope knows no annotation of its controller that does. An HTTPRoute can, and Migrate writes one.`,
    );
  const backendOf = (service: Id) =>
    backend(ingress.namespace, targetOf(model.snapshot, service, 'http'));

  function entriesIn(rules: readonly RouteRule[]): Entry[] {
    const entries = entriesOf(ingress).filter(({ origin }) =>
      rules.some(({ field }) => field === origin.field),
    );
    if (entries.length) return entries;
    return refuse(`${label(ingress.id)} serves this as its default backend. Give it a path first.`);
  }

  function canary(second: Id, annotations: Annotations): Edit[] {
    const other = site.ways
      .flatMap(({ rule }) =>
        model.rulesOf(rule.route).filter(({ origin }) => origin.field === rule.origin.field),
      )
      .flatMap(({ backends }) => backends.flatMap(({ through = [] }) => through))
      .find((id) => id.startsWith('Ingress/'));
    if (other)
      refuse(
        `ingress-nginx takes one canary for a path, and ${label(other)} is that already. Edit it instead.`,
      );
    const entries = entriesIn(site.rules).map((entry) => ({
      ...entry,
      backend: backendOf(second),
    }));
    return [
      companion(site, ingress, 'canary', entries, forNginx({ canary: 'true', ...annotations })),
    ];
  }

  /** The plain paths within this one, of any Ingress that serves its host at this front door. */
  function entriesWithin(outer: Entry): Entry[] {
    const origins = model
      .rulesForHost(outer.host || ANY_HOST)
      .filter(({ door, fault }) => door === site.ways[0].rule.door && !fault)
      .map(({ origin }) => origin);
    return unique(origins.map(({ object }) => object))
      .flatMap((id) => {
        const other = model.snapshot.get(id);
        return other && isKind(other, 'Ingress') ? entriesOf(other) : [];
      })
      .filter(
        (entry) =>
          entry.host === outer.host &&
          !isRegex(entry) &&
          isUnder(stemOf(entry), stemOf(outer)) &&
          (entry.type === 'Exact' || !isUnder(stemOf(outer), stemOf(entry))) &&
          origins.some(
            ({ object, field }) => object === entry.origin.object && field === entry.origin.field,
          ),
      );
  }

  /** A priority that is set holds for the companion too, which would then tie. */
  function outranking(): Annotations {
    const own = ingress.annotations[routerKey('priority')];
    return own ? { [routerKey('priority')]: `${Number(own) + 1 || 1}` } : {};
  }

  return {
    addHost(hostname) {
      const [{ host = '' } = {}] = entriesIn(mainRule(site));
      if (!host) refuse(`${label(ingress.id)} names no host, so it takes all of them already.`);
      const { rules = [], tls = [] } = ingress.body.spec;
      const paths = rules.flatMap((rule) => (rule.host === host && rule.http?.paths) || []);
      const secured = tls.findIndex(({ hosts }) => hosts?.includes(host));
      return [
        ...appended(ingress, 'spec.rules', { host: hostname, http: { paths } }).edits,
        ...(secured < 0 ? [] : appended(ingress, `spec.tls[${secured}].hosts`, hostname).edits),
      ];
    },

    split: (second) =>
      isNginx ? canary(second, { 'canary-weight': `${FIRST_PERCENT}` }) : cannot('split traffic'),

    routeHeader: (second) =>
      isNginx
        ? canary(second, {
            'canary-by-header': HEADER.name,
            'canary-by-header-value': HEADER.value,
          })
        : cannot('match a header'),

    strip(prefix) {
      if (!isNginx && !isTraefik) cannot('strip a prefix');
      const moved = entriesIn(site.rules).filter((entry) => isUnder(stemOf(entry), prefix));
      const entries = moved.length
        ? moved
        : entriesIn(mainRule(site)).map((entry): Entry => ({
            ...entry,
            path: prefix,
            type: 'Prefix',
          }));
      if (isTraefik) {
        const { edit, annotations } = middlewareOn(
          site,
          ingress,
          'strip',
          { stripPrefix: { prefixes: [prefix] } },
          'last',
        );
        return [
          ...setApart(site, ingress, 'strip', moved, entries, { ...annotations, ...outranking() }),
          edit,
        ];
      }
      const captured = entries.map((entry): Entry => {
        if (isRegex(entry)) refuse(`A prefix can't be stripped from the regex ${entry.path}.`);
        const from = (head: string) =>
          capturing(head, beyond(stemOf(entry), prefix), entry.type === 'Exact');
        const isStaying = ({ origin }: Entry) =>
          origin.object !== ingress.id || !moved.some((each) => each.origin.field === origin.field);
        const inner = entry.type === 'Exact' ? [] : entriesWithin(entry).filter(isStaying);
        // ingress-nginx tries the longest path first, and the regex is longer than what it replaces.
        const outranks = inner.some(({ path }) => path.length <= from(prefix).length);
        // A lookahead that can't be run here can't be proved either. The starter then warns.
        const path = from(outranks && model.runtime.backtrack ? sparing(prefix, inner) : prefix);
        return { ...entry, path, type: 'ImplementationSpecific' };
      });
      return setApart(
        site,
        ingress,
        'strip',
        moved,
        captured,
        forNginx({ 'use-regex': 'true', 'rewrite-target': '/$2' }),
      );
    },

    protect(rules, paths, guard) {
      const own = entriesIn(rules);
      const inside = own.filter((entry) => paths.some((path) => isUnder(stemOf(entry), path)));
      const narrowed = uniqueBy(
        own
          .filter((entry) => !inside.includes(entry))
          .sort((a, b) => b.path.length - a.path.length)
          .flatMap((entry) => paths.flatMap((path) => narrowedTo(entry, path) ?? [])),
        ({ host, path }) => host + path,
      );
      if ('proxy' in guard) {
        const proxy = backendOf(guard.proxy);
        return [
          ...inside.map(({ origin }) => setting(site, `${origin.field}.backend`, proxy)),
          ...narrowed.flatMap(
            ({ origin, path, type }) =>
              appended(ingress, origin.field.replace(/\[\d+\]$/, ''), {
                path,
                pathType: type,
                backend: proxy,
              }).edits,
          ),
        ];
      }
      const guarded = (annotations: Annotations) =>
        setApart(site, ingress, 'protected', inside, [...inside, ...narrowed], annotations);
      if (isNginx) return guarded(forNginx({ 'auth-type': 'basic', 'auth-secret': guard.secret }));
      const { edit, annotations } = middlewareOn(
        site,
        ingress,
        'basic-auth',
        { basicAuth: guard },
        'first',
      );
      return [...guarded({ ...annotations, ...outranking() }), edit];
    },
  };
}

/** A regex for `prefix` and then `rest`, whose second group is what follows the prefix. */
function capturing(prefix: string, rest: string, isExact: boolean): string {
  const tail = quoteRegex(rest.replace(/^\/|\/$/g, ''));
  if (isExact) return `${prefix}(/|$)(${tail})$`;
  return tail ? `${prefix}(/|$)(${tail}(/.*)?)$` : prefix + REST;
}

/** A regex for the prefix, but not where one of these paths within it follows. */
function sparing(prefix: string, inner: readonly Entry[]): string {
  const tails = inner.map((entry) => {
    const stem = stemOf(entry);
    const tail = quoteRegex(beyond(stem, prefix));
    if (entry.type === 'Exact') return `${tail}$`;
    const isBySegments = stem !== entry.path || (entry.type === 'Prefix' && !stem.endsWith('/'));
    return isBySegments ? `${tail}(?:/|$)` : tail;
  });
  return `${prefix}(?!${unique(tails).join('|')})`;
}

/** The entry for only this path, which the backend still gets as it did. */
function narrowedTo(entry: Entry, path: string): Entry | undefined {
  if (isRegex(entry))
    refuse(
      `The regex ${entry.path} may take requests under ${path}, and can't be divided. Make it a prefix first.`,
    );
  const stem = stemOf(entry);
  // Traefik and ingress-nginx's regexes compare prefixes as text, not by segments.
  if (entry.type === 'Exact' || !path.startsWith(stem)) return undefined;
  if (stem === entry.path) return { ...entry, path, type: 'Prefix' };
  return isUnder(path, stem)
    ? { ...entry, path: capturing(headOf(entry), beyond(path, stem), false) }
    : undefined;
}
