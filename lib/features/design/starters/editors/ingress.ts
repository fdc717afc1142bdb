import { type Annotator, annotatorOf, isRegex } from '@/lib/apis/ingress/design/annotator';
import { serviceBackend, setApart } from '@/lib/apis/ingress/design/companion';
import { entriesOf, type Entry, type Ingress } from '@/lib/apis/ingress/paths';
import { uniqueBy } from '@/lib/base/collections/group';
import { type Editor, mainRule, setting, type Site } from '@/lib/editing/design/editor';
import { appended } from '@/lib/editing/design/field-edits';
import { isUnder } from '@/lib/editing/design/paths';
import { refuse } from '@/lib/editing/design/plan';
import type { RouteRule } from '@/lib/editing/design/route';
import { targetOf } from '@/lib/editing/design/target';
import { type Id, label } from '@/lib/objects/snapshot/id';

export function ingressEditor(site: Site, ingress: Ingress): Editor {
  const { model } = site;
  const annotator = annotatorOf(site);
  const stemOf = (entry: Entry) => annotator?.capturing?.stemOf(entry) ?? entry.path;
  const cannot = (what: string) =>
    refuse(
      `${label(ingress.id)} can't ${what}: an Ingress has no field for it, and routescope knows no annotation of its controller that does. An HTTPRoute can, and Migrate writes one.`,
    );
  const backendOf = (service: Id) =>
    serviceBackend(ingress.namespace, targetOf(model.snapshot, service, 'http'));

  function entriesIn(rules: readonly RouteRule[]): Entry[] {
    const entries = entriesOf(ingress).filter(({ origin }) =>
      rules.some(({ field }) => field === origin.field),
    );
    if (entries.length) return entries;
    return refuse(`${label(ingress.id)} serves this as its default backend. Give it a path first.`);
  }

  const canary = (second: Id, by: 'weight' | 'header') =>
    annotator?.canary?.(
      site,
      ingress,
      entriesIn(site.rules).map((entry) => ({ ...entry, backend: backendOf(second) })),
      by,
    );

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

    split: (second) => canary(second, 'weight') ?? cannot('split traffic'),
    routeHeader: (second) => canary(second, 'header') ?? cannot('match a header'),

    strip(prefix) {
      if (!annotator) return cannot('strip a prefix');
      const moved = entriesIn(site.rules).filter((entry) => isUnder(stemOf(entry), prefix));
      const entries = moved.length
        ? moved
        : entriesIn(mainRule(site)).map((entry): Entry => ({
            ...entry,
            path: prefix,
            type: 'Prefix',
          }));
      return annotator.strip(site, ingress, prefix, moved, entries);
    },

    protect(rules, paths, guard) {
      const own = entriesIn(rules);
      const inside = own.filter((entry) => paths.some((path) => isUnder(stemOf(entry), path)));
      const narrowed = uniqueBy(
        own
          .filter((entry) => !inside.includes(entry))
          .sort((a, b) => b.path.length - a.path.length)
          .flatMap((entry) =>
            paths.flatMap((path) => narrowedTo(entry, path, annotator?.capturing) ?? []),
          ),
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
      const { annotations, edits } =
        annotator?.password(site, ingress, guard.secret) ?? cannot('ask for a password');
      return [
        ...setApart(site, ingress, 'protected', inside, [...inside, ...narrowed], annotations),
        ...edits,
      ];
    },
  };
}

/** The entry for only this path, which the backend still gets as it did. */
function narrowedTo(
  entry: Entry,
  path: string,
  capturing: Annotator['capturing'],
): Entry | undefined {
  const stem = capturing?.stemOf(entry) ?? entry.path;
  if (isRegex(entry, stem))
    refuse(
      `The regex ${entry.path} may take requests under ${path}, and can't be divided. Make it a prefix first.`,
    );
  // Some controllers compare prefixes as text, not by segments.
  if (entry.type === 'Exact' || !path.startsWith(stem)) return undefined;
  if (!capturing || stem === entry.path) return { ...entry, path, type: 'Prefix' };
  return isUnder(path, stem) ? { ...entry, path: capturing.narrowed(entry, path) } : undefined;
}
