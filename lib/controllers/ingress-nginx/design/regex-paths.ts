import type { Entry } from '@/lib/apis/ingress/paths';
import { unique } from '@/lib/base/collections/group';
import { beyond } from '@/lib/editing/design/paths';
import { quoteRegex } from '@/lib/routing/match/regex';

/** ingress-nginx's usual way to capture all that follows a prefix, as `$2`. */
const REST = '(/|$)(.*)';

/** What `sparing` puts between a prefix and REST. */
const SPARED = /\(\?!.*\)$/;

export const headOf = ({ path }: Entry) =>
  path.endsWith(REST) ? path.slice(0, -REST.length) : path;

export const stemOf = (entry: Entry) =>
  entry.path.endsWith(REST) ? headOf(entry).replace(SPARED, '') : entry.path;

/** A regex for `prefix` and then `rest`, whose second group is what follows the prefix. */
export function capturing(prefix: string, rest: string, isExact: boolean): string {
  const tail = quoteRegex(rest.replace(/^\/|\/$/g, ''));
  if (isExact) return `${prefix}(/|$)(${tail})$`;
  return tail ? `${prefix}(/|$)(${tail}(/.*)?)$` : prefix + REST;
}

/** A regex for the prefix, but not where one of these paths within it follows. */
export function sparing(prefix: string, inner: readonly Entry[]): string {
  const tails = inner.map((entry) => {
    const stem = stemOf(entry);
    const tail = quoteRegex(beyond(stem, prefix));
    if (entry.type === 'Exact') return `${tail}$`;
    const isBySegments = stem !== entry.path || (entry.type === 'Prefix' && !stem.endsWith('/'));
    return isBySegments ? `${tail}(?:/|$)` : tail;
  });
  return `${prefix}(?!${unique(tails).join('|')})`;
}
