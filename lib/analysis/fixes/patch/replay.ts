import { isMapping, valueAt } from '@/lib/base/data';
import type { FieldPath } from '@/lib/base/field';
import { maskData } from '@/lib/objects/manifests/mask-data';
import type { Step, Test } from '@/lib/objects/manifests/patch';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { countAlike, listPath, passes, says, withStep, writtenData } from './step';

/** The steps that an object still lacks. Undefined if it has changed so that one no longer fits. */
export function stepsLeft(resource: Resource, steps: readonly Step[]): Step[] | undefined {
  const written = writtenData(resource);
  const left: Step[] = [];
  let data = maskData(resource.raw);
  for (const step of steps) {
    const lasting = step.tests.filter((test) => !steps.some((other) => alters(other, test)));
    if (!hasPlace(data, step) || !lasting.every((test) => passes(data, test))) {
      if (!isGoneWithItsMap(data, step)) return undefined;
    } else if (!isMade(data, written, step)) {
      if (!step.tests.every((test) => passes(data, test))) return undefined;
      left.push(step);
      data = withStep(data, step);
    }
  }
  return left;
}

function hasPlace(data: unknown, step: Step): boolean {
  const parent = valueAt(data, listPath(step));
  const isEntry = step.type === 'append' || typeof step.path.at(-1) === 'number';
  return isEntry ? Array.isArray(parent) : isMapping(parent);
}

/** The API server drops a map that loses its last key, as annotations or a selector do. */
function isGoneWithItsMap(data: unknown, { type, path }: Step): boolean {
  const isPlain = path.every((key) => typeof key === 'string');
  return type === 'remove' && isPlain && valueAt(data, path) === undefined;
}

function isMade(data: unknown, written: unknown, step: Step): boolean {
  const { type, path, value, alike } = step;
  if (alike !== undefined)
    return type === 'remove' ? countAlike(data, step) < alike : countAlike(data, step) > alike;
  // The API server may fill a removed field in again, with its default.
  return type === 'remove'
    ? valueAt(written, path) === undefined
    : says(valueAt(data, path), value);
}

function alters({ type, path }: Step, test: Test): boolean {
  return startsWith(path, test.path) || (type !== 'append' && startsWith(test.path, path));
}

function startsWith(path: FieldPath, start: FieldPath): boolean {
  return start.every((key, depth) => key === path[depth]);
}
