import type { Resource } from './resource';

type Aged = Pick<Resource, 'created' | 'namespace' | 'name' | 'kind'>;

/** By code unit, as Go sorts strings; `localeCompare` would differ from the controllers. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Kubernetes' usual tie-break: the older object, then the first by namespace and name. */
export function oldestFirst(a: Aged, b: Aged): number {
  return (
    a.created - b.created ||
    (a.namespace === b.namespace
      ? compareText(a.name, b.name)
      : compareText(`${a.namespace}/`, `${b.namespace}/`)) ||
    compareText(a.kind, b.kind)
  );
}
