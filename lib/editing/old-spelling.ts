import { isMapping, type Mapping } from '@/lib/base/data';
import type { Resource } from '@/lib/objects/snapshot/resource';

/** An old spelling has no schema here, so it is read loosely, and the result is validated. */
export const mapping = (value: unknown): Mapping => (isMapping(value) ? value : {});

export const mappings = (value: unknown): Mapping[] =>
  Array.isArray(value) ? value.filter(isMapping) : [];

/** Changes each item of a list. Anything else stays as it is. */
export function each(
  value: unknown,
  change: (item: Mapping, position: number) => unknown,
): unknown {
  return Array.isArray(value)
    ? value.map((item, n) => (isMapping(item) ? change(item, n) : item))
    : value;
}

/** The object under another apiVersion and spec, without what a server wrote into it. */
export function respelt({ raw }: Resource, apiVersion: string, spec: unknown): Mapping {
  const { name, namespace, labels, annotations } = mapping(raw.metadata);
  return JSON.parse(
    JSON.stringify({
      apiVersion,
      kind: raw.kind,
      metadata: { name, namespace, labels, annotations },
      spec,
    }),
  );
}
