import { nearNames } from '@/lib/base/text/nearest';
import { listed } from '@/lib/base/text/sentence';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';

/** Input that gave nothing, so that silence about it would pass for a good result. */
export interface Emptiness {
  message: string;
  /** It can hardly be meant. */
  isMistake: boolean;
}

/** A command that fails, such as `helm template`, leaves an empty file or pipe. */
export function ofPaths(paths: readonly string[] = []): Emptiness[] {
  if (!paths.length) return [];
  const names = listed(paths.map((path) => (path === '-' ? 'standard input' : path)));
  const message = `There is no Kubernetes object in ${names}. Check the path, or the command that writes it.`;
  return [{ message, isMistake: true }];
}

export function ofObjects(snapshot: Snapshot): Emptiness[] {
  const { live, namespaces } = snapshot.coverage;
  if (namespaces) return ofNamespaces(snapshot, namespaces);
  const [first] = snapshot.all();
  if (first || live) return [];
  return [{ message: 'No object in the input bears on routing.', isMistake: false }];
}

function ofNamespaces(snapshot: Snapshot, asked: readonly string[]): Emptiness[] {
  const declared = snapshot.ofKind('Namespace').map(({ name }) => name);
  const missing = new Set(asked.filter((name) => !declared.includes(name)));
  for (const { namespace } of missing.size ? snapshot.all() : []) missing.delete(namespace);
  if (!missing.size) return [];
  const [first = ''] = missing;
  const names = `namespace ${listed([...missing], 'or')}`;
  const { live, unreadable } = snapshot.coverage;
  if (live && (!declared.length || unreadable.some(({ kind }) => kind === 'Namespace'))) {
    const message = `Nothing was found in ${names}. It is empty, or does not exist.`;
    return [{ message, isMistake: false }];
  }
  const [near] = nearNames(first, declared);
  const message = `There is no ${names} in the ${live ? 'cluster' : 'input'}.${near ? ` Did you mean ${near}?` : ''}`;
  return [{ message, isMistake: missing.size === asked.length }];
}
