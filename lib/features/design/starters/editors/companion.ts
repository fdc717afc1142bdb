import { CLASS_ANNOTATION } from '@/lib/apis/ingress/class';
import { entriesOf, type Entry, type Ingress } from '@/lib/apis/ingress/paths';
import { groupBy } from '@/lib/base/collections/group';
import { annotationField } from '@/lib/base/field';
import { ANNOTATION_PREFIX as NGINX_PREFIX } from '@/lib/controllers/ingress-nginx/compile/annotations';
import {
  ANNOTATION_PREFIX as TRAEFIK_PREFIX,
  CRD_SUFFIX,
  internalName,
} from '@/lib/controllers/traefik/compile/names';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { MiddlewareSpec } from '@/lib/objects/schemas/kinds';
import { freeName } from '../../naming';
import { middlewareBeside } from '../../routes/middleware';
import type { Site } from '../site';
import { setting } from './editor';

// Annotations hold for a whole Ingress, so paths that need others get an Ingress of their own.

export type Annotations = Record<string, string | undefined>;

export const forNginx = (values: Annotations): Annotations =>
  Object.fromEntries(
    Object.entries(values).map(([key, value]) => [`${NGINX_PREFIX}/${key}`, value]),
  );

export const routerKey = (key: string) => `${TRAEFIK_PREFIX}router.${key}`;

/** A new Middleware, and the annotation that runs it before or after the Ingress's others. */
export function middlewareOn(
  { model }: Site,
  ingress: Ingress,
  purpose: string,
  spec: MiddlewareSpec,
  place: 'first' | 'last' | 'alone',
) {
  const { name, edit } = middlewareBeside(model, ingress, purpose, spec);
  const key = routerKey('middlewares');
  const own = internalName(ingress.namespace, name) + CRD_SUFFIX;
  const others = place === 'alone' ? undefined : ingress.annotations[key];
  const names = place === 'last' ? [others, own] : [own, others];
  return { edit, annotations: { [key]: names.filter(Boolean).join(',') } };
}

export function annotate(site: Site, annotations: Annotations): Edit[] {
  return Object.entries(annotations).map(([key, value]) =>
    setting(site, annotationField(key), value),
  );
}

/** Those that say how requests are served. Those of a whole host stay with its first Ingress. */
const isInherited = (key: string) =>
  key === CLASS_ANNOTATION ||
  ((key.startsWith(NGINX_PREFIX) || key.startsWith(TRAEFIK_PREFIX)) &&
    !/\/server-(snippet|alias)$/.test(key));

export function companion(
  { model }: Site,
  ingress: Ingress,
  purpose: string,
  entries: readonly Entry[],
  added: Annotations,
): Edit {
  const { namespace, kind, body, raw } = ingress;
  const name = freeName(model.snapshot, kind, namespace, `${ingress.name}-${purpose}`);
  // ingress-nginx serves a canary by the main Ingress's settings.
  const isCanary = `${NGINX_PREFIX}/canary` in added;
  const inherited = Object.entries(ingress.annotations).filter(
    ([key]) => isInherited(key) && !(isCanary && key.startsWith(NGINX_PREFIX)),
  );
  const rules = [...groupBy(entries, ({ host }) => host)].map(([host, own]) => ({
    host: host || undefined,
    http: { paths: own.map(({ path, type, backend }) => ({ path, pathType: type, backend })) },
  }));
  const { ingressClassName, tls } = body.spec;
  const metadata = { name, namespace, annotations: { ...Object.fromEntries(inherited), ...added } };
  const spec = { ingressClassName, tls: isCanary ? undefined : tls, rules };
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
