import { uniqueBy } from '@/lib/base/collections/group';
import { MASK } from '@/lib/base/credentials';
import { isMapping, valueAt } from '@/lib/base/data';
import type { FieldPath } from '@/lib/base/field';
import type { Step, Test } from '@/lib/objects/manifests/patch';
import { says } from './step';

/** The fields by which people tell a list's entries apart. */
const NAMING = ['name', 'namespace', 'sectionName', 'host', 'path', 'match', 'matches'];

export const hasMask = (value: unknown) => JSON.stringify(value ?? null).includes(MASK);

/** What must hold for a step to change the right field. `data` is masked, and no test has a mask. */
export function testsFor(data: unknown, { type, path }: Pick<Step, 'type' | 'path'>): Test[] {
  const isOverwritten = type === 'set' || type === 'remove';
  const entries = path.flatMap((key, depth) => {
    const at = path.slice(0, depth + 1);
    if (typeof key !== 'number' || (isOverwritten && depth === path.length - 1)) return [];
    const identity = identityOf(data, at);
    if (!isMapping(identity)) return testsOf(at, identity);
    return Object.entries(identity).flatMap(([name, value]) => testsOf([...at, name], value));
  });
  const own = isOverwritten ? testsOf(path, valueAt(data, path) ?? null) : [];
  return uniqueBy([...entries, ...own], (test) => JSON.stringify(test.path));
}

/** The naming fields of a list's entry, or all of it where those fit another entry too. */
export function identityOf(data: unknown, path: FieldPath): unknown {
  const [list, entry] = [valueAt(data, path.slice(0, -1)), valueAt(data, path)];
  if (!Array.isArray(list) || !isMapping(entry)) return entry;
  const names = Object.entries(entry).filter(([key]) => NAMING.includes(key));
  const identity = Object.fromEntries(names);
  const isUnique = list.filter((other) => says(other, identity)).length === 1;
  return names.length && isUnique ? identity : entry;
}

function testsOf(path: FieldPath, value: unknown): Test[] {
  if (!hasMask(value)) return [{ path, value }];
  if (Array.isArray(value)) return value.flatMap((item, index) => testsOf([...path, index], item));
  if (!isMapping(value)) return [];
  return Object.entries(value).flatMap(([key, item]) => testsOf([...path, key], item));
}
