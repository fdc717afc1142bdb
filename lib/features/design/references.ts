import { GATEWAY_API } from '@/lib/apis/gateway-api/group';
import { pathsLike, textAt } from '@/lib/base/data';
import { type FieldPath, formatField } from '@/lib/base/field';
import {
  ANNOTATION_PREFIX,
  CRD_SUFFIX,
  internalName,
} from '@/lib/controllers/traefik/compile/names';
import type { Edit } from '@/lib/objects/manifests/edit';
import { type Id, idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { removal } from './removal';
import { assign } from './routes/reference';

/** A place where one object names another. It is read from the text, which may be half typed. */
export interface Reference {
  from: Resource;
  path: FieldPath;
  target: Id;
  /** It may name another namespace. */
  crosses: boolean;
  /** Names another object, from an object in the namespace `own`. */
  repoint(to: { namespace: string; name: string }, own?: string): Edit[];
  /** Takes out the reference, with the filter that it is. */
  remove(): Edit[];
}

/** Where references stand, with `#` for an index, the kind that they mean by default, and whether they cross namespaces. */
type Places = [pattern: string, kind: string, crosses?: boolean][];

const GATEWAY_PLACES: Places = [
  ['spec.parentRefs.#', 'Gateway', true],
  ['spec.parentRef', 'Gateway', true],
  ['spec.targetRefs.#', 'Service'],
  ['spec.listeners.#.tls.certificateRefs.#', 'Secret', true],
  ['spec.rules.#.backendRefs.#', 'Service', true],
  ...['spec.rules.#.filters.#', 'spec.rules.#.backendRefs.#.filters.#'].flatMap(
    (filter): Places => [
      [`${filter}.extensionRef`, ''],
      [`${filter}.requestMirror.backendRef`, 'Service', true],
      [`${filter}.externalAuth.backendRef`, 'Service', true],
    ],
  ),
];

const PLACES: Record<string, Places | undefined> = {
  Ingress: [
    ['spec.rules.#.http.paths.#.backend.service', 'Service'],
    ['spec.defaultBackend.service', 'Service'],
  ],
  IngressRoute: [
    ['spec.routes.#.services.#', 'Service'],
    ['spec.routes.#.middlewares.#', 'Middleware'],
    ['spec.tls.options', 'TLSOption'],
  ],
  IngressRouteTCP: [
    ['spec.routes.#.services.#', 'Service'],
    ['spec.routes.#.middlewares.#', 'MiddlewareTCP'],
  ],
  Middleware: [
    ['spec.chain.middlewares.#', 'Middleware'],
    ['spec.errors.service', 'Service'],
  ],
  TraefikService: [
    ['spec.weighted.services.#', 'Service'],
    ['spec.mirroring', 'Service'],
    ['spec.mirroring.mirrors.#', 'Service'],
  ],
};

const ANNOTATION = ['metadata', 'annotations', `${ANNOTATION_PREFIX}router.middlewares`];

export function referencesOf(from: Resource): Reference[] {
  const { raw, group, kind, namespace } = from;
  const places = group === GATEWAY_API ? GATEWAY_PLACES : (PLACES[kind] ?? []);
  const fields = places.flatMap(([pattern, usual, crosses = false]) =>
    pathsLike(raw, pattern).map((path): Reference => {
      const text = (key: string) => textAt(raw, [...path, key]);
      return {
        from,
        path,
        crosses,
        target: idOf(text('kind') || usual, text('namespace') || namespace, text('name')),
        repoint: (to, own = namespace) =>
          assign(from, formatField(path), {
            name: to.name,
            namespace: own === to.namespace ? undefined : to.namespace,
          }),
        remove: () => removal(from, path.at(-1) === 'extensionRef' ? path.slice(0, -1) : path, 2),
      };
    }),
  );
  return [...fields, ...(kind === 'Ingress' ? annotatedMiddlewares(from) : [])];
}

/** A name there does not show where its namespace ends, so only the Ingress's own are told. */
function annotatedMiddlewares(from: Resource): Reference[] {
  const names = textAt(from.raw, ANNOTATION)
    .split(',')
    .map((name) => name.trim());
  const prefix = `${from.namespace}-`;
  const writing = (list: string[]): Edit[] =>
    list.length
      ? [{ type: 'set', object: from.id, field: formatField(ANNOTATION), value: list.join(',') }]
      : removal(from, ANNOTATION);
  return names.flatMap((written, index): Reference | [] => {
    if (!written.startsWith(prefix) || !written.endsWith(CRD_SUFFIX)) return [];
    return {
      from,
      path: ANNOTATION,
      crosses: true,
      target: idOf('Middleware', from.namespace, written.slice(prefix.length, -CRD_SUFFIX.length)),
      repoint: (to) => writing(names.with(index, internalName(to.namespace, to.name) + CRD_SUFFIX)),
      remove: () => writing(names.toSpliced(index, 1)),
    };
  });
}

export function referencesTo(objects: readonly Resource[], id: Id): Reference[] {
  return objects.flatMap(referencesOf).filter(({ target }) => target === id);
}
