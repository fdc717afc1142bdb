import { stemsOf } from '@/lib/model/path-index';
import type { Rule } from '@/lib/model/rule';
import { refuse } from './plan';

export const withoutFinalSlash = (path: string) => path.replace(/\/+$/, '');

/** By whole segments: `/a` and `/a/b` are under `/a`, and `/ab` is not. */
export function isUnder(path: string, prefix: string): boolean {
  return `${path}/`.startsWith(`${withoutFinalSlash(prefix)}/`);
}

export const joinPaths = (prefix: string, rest: string) => withoutFinalSlash(prefix) + rest || '/';

/** What follows the prefix in a path that is under it. It may be empty. */
export const beyond = (path: string, prefix: string) =>
  path.slice(withoutFinalSlash(prefix).length);

/** False only where it is certain that the rule takes nothing under the path. */
export function mayTake({ match }: Rule, path: string): boolean {
  const own = withoutFinalSlash(path).toLowerCase();
  return stemsOf(match).some((stem) => own.startsWith(stem) || stem.startsWith(own));
}

export function typedPath(typed: string): string {
  const path = withoutFinalSlash(typed) || '/';
  if (!/^(\/|(\/(?!\.\.?(\/|$))[\w.~:@+=-]+)+)$/.test(path)) {
    refuse(`"${typed}" is not a plain path. Write one such as /admin, with no pattern or query.`);
  }
  return path;
}
