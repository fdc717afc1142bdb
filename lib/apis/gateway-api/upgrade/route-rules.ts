import { isMapping, type Mapping, valueAt } from '@/lib/base/data';
import { each, mapping } from '@/lib/editing/old-spelling';
import { idOf } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';

/** The rules of a route in the Gateway API's first draft, as they are written today. */
export function upgradedRules(
  snapshot: Snapshot,
  { kind, namespace }: Resource,
  rules: unknown,
): unknown {
  const reference = ({ serviceName, backendRef, port }: Mapping) => {
    if (serviceName === undefined)
      return { ...mapping(backendRef), port: port ?? mapping(backendRef).port };
    const service = snapshot.get(idOf('Service', namespace, String(serviceName)));
    return {
      name: serviceName,
      port: port ?? valueAt(service?.raw, ['spec', 'ports', 0, 'port']) ?? 80,
    };
  };
  const filters = (old: unknown) =>
    each(old, ({ requestHeaderModifier, requestMirror, ...filter }) => {
      const { set, add, remove } = mapping(requestHeaderModifier);
      return {
        ...filter,
        requestHeaderModifier: requestHeaderModifier && {
          set: pairs(set),
          add: pairs(add),
          remove,
        },
        requestMirror: requestMirror && { backendRef: reference(mapping(requestMirror)) },
      };
    });
  return each(rules, ({ forwardTo, matches, ...rule }) => ({
    matches: kind === 'HTTPRoute' ? each(matches, matchOf) : undefined,
    ...rule,
    filters: filters(rule.filters),
    backendRefs:
      each(forwardTo, (old) => ({
        ...reference(old),
        weight: old.weight,
        filters: filters(old.filters),
      })) ?? rule.backendRefs,
  }));
}

function matchOf({ path, headers, queryParams, ...match }: Mapping): Mapping {
  const { type } = mapping(path);
  const isPrefix = type === 'Prefix' || type === 'ImplementationSpecific';
  const values = (old: unknown) => {
    if (!isMapping(old)) return old;
    return pairs(old.values, old.type === 'RegularExpression' ? { type: old.type } : {});
  };
  return {
    path: isPrefix ? { ...mapping(path), type: 'PathPrefix' } : path,
    ...match,
    headers: values(headers),
    queryParams: values(queryParams),
  };
}

/** `{ a: b }` gives `[{ name: a, value: b }]`. */
function pairs(old: unknown, more: Mapping = {}): unknown {
  return isMapping(old)
    ? Object.entries(old).map(([name, value]) => ({ ...more, name, value: String(value) }))
    : old;
}
