import { httpMatch } from '@/lib/apis/gateway-api/matches';
import type { HttpMatch } from '@/lib/apis/gateway-api/schemas/matches';
import { covers } from '@/lib/model/hostname';
import { type Facts, holds } from '@/lib/routing/match/holds';
import { patternIn, type RegexStyle } from './pattern';

/** What one Gateway API match can ask of a request, with its hostname. Regexes are search patterns. */
export interface Shape {
  host?: string;
  path: PathShape;
  method?: HttpMatch['method'];
  headers?: readonly ValueShape[];
  queryParams?: readonly ValueShape[];
}

export interface PathShape {
  type: 'Exact' | 'PathPrefix' | 'RegularExpression';
  value: string;
}

export interface ValueShape {
  type?: 'RegularExpression';
  name: string;
  value: string;
}

export const EVERY_PATH: PathShape = { type: 'PathPrefix', value: '/' };

export function isEveryPath({ type, value }: PathShape): boolean {
  return type === 'PathPrefix' && value === '/';
}

export function takesWholeHost({ path, method, headers, queryParams }: Shape): boolean {
  return isEveryPath(path) && !method && !headers?.length && !queryParams?.length;
}

export function shapeKey(shape: Shape): string {
  return JSON.stringify([shape.host, matchOf(shape, SEARCH)]);
}

export function matchOf(
  { path, method, headers, queryParams }: Shape,
  style: RegexStyle,
): HttpMatch {
  const written = <Part extends { type?: string; value: string }>(part: Part): Part =>
    part.type === 'RegularExpression' ? { ...part, value: patternIn(style, part.value) } : part;
  return {
    path: written(path),
    ...(method && { method }),
    ...(headers?.length && { headers: headers.map(written) }),
    ...(queryParams?.length && { queryParams: queryParams.map(written) }),
  };
}

const SEARCH: RegexStyle = { anchor: 'none', flavour: 'pcre' };

export function takes(shape: Shape, host: string, facts: Facts): boolean {
  return (
    covers(shape.host, host) && holds(httpMatch(matchOf(shape, SEARCH), '', SEARCH), facts) === true
  );
}
