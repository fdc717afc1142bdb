import { pathsLike, textAt } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import type { Reference, ReferenceFields } from '@/lib/editing/design/references';
import { removal } from '@/lib/editing/design/removal';
import type { Edit } from '@/lib/objects/manifests/edit';
import { idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { ANNOTATION_PREFIX, CRD_SUFFIX, internalName } from '../compile/names';
import { valuesAskedFor } from './match-parts';

const ANNOTATION = ['metadata', 'annotations', `${ANNOTATION_PREFIX}router.middlewares`];

/** A name there does not show where its namespace ends, so only the Ingress's own are told. */
export function annotatedMiddlewares(from: Resource): Reference[] {
  if (from.kind !== 'Ingress') return [];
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

export const references: Record<string, ReferenceFields> = {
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

export function hostsByRule({ kind, raw }: Resource): string[][] {
  const matcher = kind === 'IngressRouteTCP' ? 'HostSNI' : 'Host';
  return pathsLike(raw, 'spec.routes.#.match').map((match) =>
    valuesAskedFor(matcher, textAt(raw, match)),
  );
}
