import { groupBy } from '@/lib/base/collections/group';
import { annotationField } from '@/lib/base/field';
import { setting, type Site } from '@/lib/editing/design/editor';
import { freeName } from '@/lib/editing/design/naming';
import { refuse } from '@/lib/editing/design/plan';
import type { Target } from '@/lib/editing/design/target';
import { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import { CLASS_ANNOTATION } from '../class';
import { entriesOf, type Entry, type Ingress } from '../paths';

// Annotations hold for a whole Ingress, so paths that need others get an Ingress of their own.

export type Annotations = Record<string, string | undefined>;

export function annotate(site: Site, annotations: Annotations): Edit[] {
  return Object.entries(annotations).map(([key, value]) =>
    setting(site, annotationField(key), value),
  );
}

/** Those that say how requests are served. Those of a whole host stay with its first Ingress. */
function isInherited({ controllers }: Model, key: string): boolean {
  const isOwn = controllers.some(
    ({ annotations }) => annotations?.prefix && key.startsWith(annotations.prefix),
  );
  return isOwn && !/\/server-(snippet|alias)$/.test(key);
}

export function companion(
  { model }: Site,
  ingress: Ingress,
  purpose: string,
  entries: readonly Entry[],
  added: Annotations,
  /** It is served by the main Ingress's settings, and has none of its own. */
  isBare = false,
): Edit {
  const { namespace, kind, body, raw } = ingress;
  const name = freeName(model.snapshot, kind, namespace, `${ingress.name}-${purpose}`);

  const inherited = Object.entries(ingress.annotations).filter(
    ([key]) => key === CLASS_ANNOTATION || (!isBare && isInherited(model, key)),
  );
  const rules = [...groupBy(entries, ({ host }) => host)].map(([host, own]) => ({
    host: host || undefined,
    http: { paths: own.map(({ path, type, backend }) => ({ path, pathType: type, backend })) },
  }));
  const { ingressClassName, tls } = body.spec;
  const metadata = { name, namespace, annotations: { ...Object.fromEntries(inherited), ...added } };
  const spec = { ingressClassName, tls: isBare ? undefined : tls, rules };
  return { type: 'create', manifest: { apiVersion: raw.apiVersion, kind, metadata, spec } };
}

/** Gives annotations to `entries`, which take the place of `moved`. The Ingress's others stay without. */
export function setApart(
  site: Site,
  ingress: Ingress,
  purpose: string,
  moved: readonly Entry[],
  entries: readonly Entry[],
  annotations: Annotations,
): Edit[] {
  const all = entriesOf(ingress);
  const isMoved = ({ origin }: Entry) => moved.some((each) => each.origin.field === origin.field);
  if (all.every(isMoved) && entries.length === all.length && !ingress.body.spec.defaultBackend) {
    const paths = entries.flatMap(({ origin, path, type }) => [
      setting(site, `${origin.field}.path`, path),
      setting(site, `${origin.field}.pathType`, type),
    ]);
    return [...paths, ...annotate(site, annotations)];
  }
  const fields = [...groupBy(all, ({ hostField }) => hostField)].flatMap(([hostField, own]) =>
    own.every(isMoved)
      ? [hostField.replace(/\.host$/, '')]
      : own.filter(isMoved).map(({ origin }) => origin.field),
  );
  return [
    ...fields.reverse().map((field): Edit => ({ type: 'remove', object: ingress.id, field })),
    companion(site, ingress, purpose, entries, annotations),
  ];
}

export function serviceBackend(own: string, { namespace, name, port }: Target) {
  if (own !== namespace) refuse(`An Ingress reaches only Services in its namespace, ${own}.`);
  return { service: { name, port: { number: port } } };
}
