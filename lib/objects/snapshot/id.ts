/** `Kind/namespace/name`, or `Kind/name` for a cluster-scoped object. */
export type Id = string;

export interface IdParts {
  /** With its API group where another kind has the same name: `Gateway.networking.istio.io`. */
  kind: string;
  /** Empty for a cluster-scoped object. */
  namespace: string;
  name: string;
}

export function idOf(kind: string, namespace: string, name: string): Id {
  return namespace ? `${kind}/${namespace}/${name}` : `${kind}/${name}`;
}

export function parseId(id: Id): IdParts {
  const first = id.indexOf('/');
  if (first < 0) return { kind: id, namespace: '', name: '' };
  const second = id.indexOf('/', first + 1);
  const namespace = second < 0 ? '' : id.slice(first + 1, second);
  return { kind: id.slice(0, first), namespace, name: id.slice(Math.max(first, second) + 1) };
}

/** `shop/cart` */
export function qualifiedName(id: Id): string {
  return id.slice(id.indexOf('/') + 1);
}

/** As sentences name an object: `HTTPRoute shop/cart`. */
export function label(id: Id): string {
  return id.replace('/', ' ');
}
