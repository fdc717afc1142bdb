import { valueAt } from '@/lib/base/data';
import type { FieldPath } from '@/lib/base/field';
import { type Id, idOf } from '@/lib/objects/snapshot/id';

/** Which of the source's own names would fit a field. */
export type Wanted =
  | { type: 'name'; kind: string; namespace: string }
  | { type: 'namespace' }
  | { type: 'port'; object: Id }
  | { type: 'listener'; object: Id }
  | { type: 'entry-point' };

/** The keys that hold references, with the kind that they mean unless they say otherwise. */
const REFERENCES = new Map([
  ['parentRefs', 'Gateway'],
  ['parentRef', 'Gateway'],
  ['backendRefs', 'Service'],
  ['backendRef', 'Service'],
  ['services', 'Service'],
  ['service', 'Service'],
  ['to', 'Service'],
  ['certificateRefs', 'Secret'],
  ['middlewares', 'Middleware'],
  ['extensionRef', 'Middleware'],
]);

/** The keys whose value is a name by itself. */
const NAMES = new Map([
  ['gatewayClassName', 'GatewayClass'],
  ['ingressClassName', 'IngressClass'],
  ['secretName', 'Secret'],
  ['secret', 'Secret'],
  ['cert-manager.io/cluster-issuer', 'ClusterIssuer'],
  ['cert-manager.io/issuer', 'Issuer'],
]);

export function wantedAt(object: unknown, path: FieldPath): Wanted | undefined {
  const textAt = (at: FieldPath) => {
    const value = valueAt(object, at);
    return typeof value === 'string' ? value : undefined;
  };
  const own = textAt(['metadata', 'namespace']) ?? 'default';
  const key = String(path.findLast((segment) => typeof segment === 'string'));
  const named = NAMES.get(key);
  if (named) return { type: 'name', kind: named, namespace: own };
  if (key === 'namespace') return { type: 'namespace' };
  if (key === 'entryPoints') return { type: 'entry-point' };

  // An Ingress writes its port one level deeper, as `port.number`.
  const reference = path.slice(0, key === 'number' ? -2 : -1);
  const usual = REFERENCES.get(
    String(reference.findLast((segment) => typeof segment === 'string')),
  );
  if (!usual) return undefined;
  const kind = textAt([...reference, 'kind']) ?? usual;
  const namespace = textAt([...reference, 'namespace']) ?? own;
  const id = idOf(kind, namespace, textAt([...reference, 'name']) ?? '');
  if (key === 'name') return { type: 'name', kind, namespace };
  if (key === 'sectionName') return { type: 'listener', object: id };
  return key === 'port' || key === 'number' ? { type: 'port', object: id } : undefined;
}
