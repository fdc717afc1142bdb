import { pathsLike, textAt } from '@/lib/base/data';
import { type FieldPath, formatField } from '@/lib/base/field';
import type { Edit } from '@/lib/objects/manifests/edit';
import { type Id, idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { designersOf, type Engine } from './designer';
import { assign } from './field-edits';
import { removal } from './removal';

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
export type ReferenceFields = [pattern: string, kind: string, crosses?: boolean][];

const GATEWAY_PLACES: ReferenceFields = [
  ['spec.parentRefs.#', 'Gateway', true],
  ['spec.parentRef', 'Gateway', true],
  ['spec.targetRefs.#', 'Service'],
  ['spec.listeners.#.tls.certificateRefs.#', 'Secret', true],
  ['spec.rules.#.backendRefs.#', 'Service', true],
  ...['spec.rules.#.filters.#', 'spec.rules.#.backendRefs.#.filters.#'].flatMap(
    (filter): ReferenceFields => [
      [`${filter}.extensionRef`, ''],
      [`${filter}.requestMirror.backendRef`, 'Service', true],
      [`${filter}.externalAuth.backendRef`, 'Service', true],
    ],
  ),
];

const PLACES: Record<string, ReferenceFields | undefined> = {
  Ingress: [
    ['spec.rules.#.http.paths.#.backend.service', 'Service'],
    ['spec.defaultBackend.service', 'Service'],
  ],
};

export function referencesOf(engine: Pick<Engine, 'controllers'>, from: Resource): Reference[] {
  const designers = designersOf(engine);
  const { raw, group, kind, namespace } = from;
  const places =
    group === 'gateway.networking.k8s.io'
      ? GATEWAY_PLACES
      : (PLACES[kind] ?? designers.flatMap(({ references }) => references?.[kind] ?? []));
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
  return [...fields, ...designers.flatMap((one) => one.annotatedReferences?.(from) ?? [])];
}

export function referencesTo(
  engine: Pick<Engine, 'controllers'>,
  objects: readonly Resource[],
  id: Id,
): Reference[] {
  return objects.flatMap((one) => referencesOf(engine, one)).filter(({ target }) => target === id);
}
