import { isMapping, type Mapping } from '@/lib/base/data';
import { each, mapping, respelt } from '@/lib/editing/old-spelling';
import type { Resource } from '@/lib/objects/snapshot/resource';

export function isOldIngress({ kind, version, refusals, raw }: Resource): boolean {
  return (
    kind === 'Ingress' &&
    refusals.length > 0 &&
    (version === 'v1beta1' || JSON.stringify(raw.spec ?? {}).includes('"serviceName"'))
  );
}

/** A path without a type meant what ImplementationSpecific means now. */
export function upgradedIngress(resource: Resource): Mapping {
  const { backend, ...spec } = mapping(resource.raw.spec);
  const paths = (http: unknown) =>
    each(mapping(http).paths, ({ backend: old, ...path }) => ({
      ...path,
      pathType: path.pathType ?? 'ImplementationSpecific',
      backend: backendOf(old),
    }));
  return respelt(resource, 'networking.k8s.io/v1', {
    ...spec,
    defaultBackend: backendOf(backend ?? spec.defaultBackend),
    rules: each(spec.rules, (rule) =>
      rule.http ? { ...rule, http: { paths: paths(rule.http) } } : rule,
    ),
  });
}

function backendOf(old: unknown): unknown {
  if (!isMapping(old) || old.serviceName === undefined) return old;
  const { serviceName: name, servicePort: port } = old;
  return {
    service: { name, port: /^\d+$/.test(String(port)) ? { number: Number(port) } : { name: port } },
  };
}
