import { deepEqual } from '@/lib/base/collections/equal';
import { isMapping, valueAt, withValue } from '@/lib/base/data';
import { parseYaml } from '@/lib/objects/manifests/kubectl-yaml';
import type { Step, Test } from '@/lib/objects/manifests/patch';
import { yamlOf } from '@/lib/objects/manifests/yaml-of';
import type { Resource } from '@/lib/objects/snapshot/resource';

/** An object as its author would write it: no status, and none of the API server's defaults. */
export function writtenData(resource: Resource): unknown {
  return parseYaml(yamlOf(resource));
}

export function withStep(data: unknown, step: Omit<Step, 'tests'>): unknown {
  const { type, path, value } = step;
  if (type === 'set' || type === 'remove')
    return withValue(data, path, type === 'set' ? value : undefined);
  const list = listOf(data, step);
  const at = type === 'append' ? list.length : Number(path.at(-1));
  return withValue(data, listPath(step), list.toSpliced(at, 0, value));
}

export function passes(data: unknown, { path, value }: Test): boolean {
  return deepEqual(valueAt(data, path) ?? null, value);
}

/** How many entries of the list that a step changes are like its value. */
export function countAlike(data: unknown, step: Omit<Step, 'tests'>): number {
  return listOf(data, step).filter((entry) => says(entry, step.value)).length;
}

/** Whether `actual` is `wanted`, but for further fields, such as the API server's defaults. */
export function says(actual: unknown, wanted: unknown): boolean {
  if (Array.isArray(wanted)) {
    if (!Array.isArray(actual) || actual.length !== wanted.length) return false;
    return wanted.every((item, index) => says(actual[index], item));
  }
  if (!isMapping(wanted)) return (actual ?? null) === wanted;
  return (
    isMapping(actual) &&
    Object.entries(wanted).every(([key, item]) => says(valueAt(actual, [key]), item))
  );
}

export function listPath({ type, path }: Pick<Step, 'type' | 'path'>) {
  return type === 'append' ? path : path.slice(0, -1);
}

function listOf(data: unknown, step: Pick<Step, 'type' | 'path'>): unknown[] {
  const list = valueAt(data, listPath(step));
  return Array.isArray(list) ? list : [];
}
