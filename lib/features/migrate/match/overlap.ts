import { covers } from '@/lib/model/hostname';
import { passes } from '@/lib/routing/match/holds';
import { quoteRegex } from '@/lib/routing/match/regex';
import { regexPath } from './paths';
import { hasChoice, isFloating, isOpenEnded, searchFor } from './pattern';
import { isEveryPath, type PathShape, type Shape, type ValueShape } from './shape';

const finds = (pattern: string, text: string) => passes(searchFor(pattern), text, {}) === true;

/** The requests that both take, or a part of them. Undefined: none, or no match can say which. */
export function intersection(a: Shape, b: Shape): Shape | undefined {
  const takesHosts = (wide: Shape, narrow: Shape) =>
    !wide.host || (narrow.host && covers(wide.host, narrow.host));
  if (!takesHosts(a, b) && !takesHosts(b, a)) return undefined;
  if (a.method && b.method && a.method !== b.method) return undefined;
  const path = commonPath(a.path, b.path);
  const headers = commonValues(a.headers, b.headers, (name) => name.toLowerCase());
  const queryParams = commonValues(a.queryParams, b.queryParams, (name) => name);
  const host = takesHosts(a, b) ? b.host : a.host;
  return (
    path &&
    headers &&
    queryParams && { host, path, method: a.method ?? b.method, headers, queryParams }
  );
}

function commonPath(a: PathShape, b: PathShape): PathShape | undefined {
  if (coversPath(a, b)) return b;
  if (coversPath(b, a)) return a;
  return followedBy(a, b) ?? followedBy(b, a);
}

/** `/api` and `\.json$` give `^/api/.*\.json$`. */
function followedBy(start: PathShape, end: PathShape): PathShape | undefined {
  if (end.type !== 'RegularExpression' || !isFloating(end.value) || start.type === 'Exact')
    return undefined;
  const opening = start.type === 'PathPrefix' ? `^${quoteRegex(start.value)}/` : start.value;
  const isPlain = opening.startsWith('^') && isOpenEnded(opening) && !hasChoice(opening);
  return isPlain ? regexPath(`${opening}.*${end.value}`) : undefined;
}

/** Sure if it says yes. */
function coversPath(wide: PathShape, narrow: PathShape): boolean {
  if (isEveryPath(wide) || (wide.type === narrow.type && wide.value === narrow.value)) return true;
  const stem = narrow.type === 'RegularExpression' ? stemOf(narrow.value) : narrow.value;
  switch (wide.type) {
    case 'Exact':
      return false;
    case 'PathPrefix':
      return `${stem}${narrow.type === 'RegularExpression' ? '' : '/'}`.startsWith(
        `${wide.value}/`,
      );
    case 'RegularExpression':
      return (narrow.type === 'Exact' || isOpenEnded(wide.value)) && finds(wide.value, stem);
  }
}

/** What every path that a pattern takes starts with. */
function stemOf(pattern: string): string {
  return hasChoice(pattern) ? '' : (/^\^((?:[\w/~-](?![*?{]))*)/.exec(pattern)?.[1] ?? '');
}

function commonValues(
  a: readonly ValueShape[] = [],
  b: readonly ValueShape[] = [],
  keyOf: (name: string) => string,
): ValueShape[] | undefined {
  const byName = new Map(b.map((one) => [keyOf(one.name), one]));
  for (const one of a) {
    const other = byName.get(keyOf(one.name)) ?? one;
    const narrower = coversValue(one, other) ? other : coversValue(other, one) ? one : undefined;
    if (!narrower) return undefined;
    byName.set(keyOf(one.name), narrower);
  }
  return [...byName.values()];
}

function coversValue(wide: ValueShape, narrow: ValueShape): boolean {
  if (wide.type === narrow.type) return wide.value === narrow.value;
  return wide.type === 'RegularExpression' && finds(wide.value, narrow.value);
}

/** The same requests in a longer regex, which controllers rank higher. */
export function promoted(shape: Shape): Shape | undefined {
  const { type, value } = shape.path;
  if (type === 'Exact') return undefined;
  if (type === 'PathPrefix')
    return { ...shape, path: regexPath(value === '/' ? '^/.*' : `^${quoteRegex(value)}(/.*)?$`) };
  return isOpenEnded(value) && !value.endsWith('.*')
    ? { ...shape, path: regexPath(`${value}.*$`) }
    : undefined;
}
