import { listed } from '@/lib/base/text/sentence';
import type { PathChange } from '@/lib/model/filter';
import { execRegex } from '@/lib/routing/match/regex';
import { cleanedAsFile, nginxPath } from '@/lib/routing/request/normalize';
import { percentDecoded, percentEncoded } from '@/lib/routing/request/request';
import type { Exchange } from './exchange';
import { firstMatch, goEncoded, goEscaped, replaceAll } from './go-url';

export function changedPath(change: PathChange, exchange: Exchange): string {
  const { path } = exchange;
  switch (change.kind) {
    case 'full':
      return change.value || '/';
    case 'prepend':
      return rooted(goEscaped(change.value) + path);
    case 'strip':
    case 'strip-pattern': {
      const prefix = replacedPart(change, path);
      if (prefix === undefined) return path;
      const rest = rooted(afterDecoded(path, prefix));
      if (!rest) return change.kind === 'strip' && change.forceSlash ? '/' : '';
      return change.cleans ? cleanedAsFile(rest) : rest;
    }
    case 'substitute':
      return replaceAll(change.pattern, path, change.value);
    case 'prefix': {
      if (change.joins) {
        const decoded = percentDecoded(path);
        const rest = decoded.startsWith(change.prefix)
          ? decoded.slice(change.prefix.length)
          : decoded;
        const cleaned = cleanedAsFile(`${change.value}/${rest}`).replace(/(?<=.)\/$/, '');
        return goEncoded(decoded.endsWith('/') ? cleaned.replace(/\/?$/, '/') : cleaned);
      }
      const rest = path.slice(change.prefix.replace(/\/+$/, '').length);
      const joined = (rest ? change.value.replace(/\/+$/, '') : change.value) + rest;
      return joined.replace(/^\/?/, '/');
    }
    case 'template': {
      const decoded = nginxPath(path).matched;
      const groups = execRegex(change.pattern, decoded, exchange.runtime);
      if (groups === undefined) {
        exchange.assumptions.push(
          `The regex ${change.pattern.value} could not be run, so the path is shown unchanged.`,
        );
      }
      if (!groups) return path;
      const filled = change.value.replace(/\$(\d)/g, (_, n: string) => groups[Number(n)] ?? '');
      return filled.replace(/[^!-~]+|["#%<>?\\^`{|}]/g, percentEncoded);
    }
  }
}

/** The prefix or the path that a change replaces. Undefined if it leaves this path alone. */
export function replacedPart(change: PathChange, path: string): string | undefined {
  const decoded = percentDecoded(path);
  if (change.kind === 'strip') return change.prefixes.find((prefix) => decoded.startsWith(prefix));
  if (change.kind === 'strip-pattern') {
    const matches = change.patterns.map((pattern) => firstMatch(pattern, decoded));
    return matches.find((prefix) => prefix && decoded.startsWith(prefix));
  }
  const isMissed = change.kind === 'substitute' && firstMatch(change.pattern, path) === undefined;
  return isMissed ? undefined : path;
}

/** What follows a decoded prefix in an encoded path. */
function afterDecoded(path: string, prefix: string): string {
  const bytes = path.match(/%[\da-f]{2}|[^]/gi) ?? [];
  return bytes.slice(new TextEncoder().encode(prefix).length).join('');
}

function rooted(path: string): string {
  return path && path.replace(/^\/?/, '/');
}

export function describePathChange(change: PathChange): string {
  switch (change.kind) {
    case 'full':
      return `the path becomes ${change.value || '/'}`;
    case 'prefix':
      return `the prefix ${change.prefix} becomes ${change.value || '/'}`;
    case 'prepend':
      return `the path gets the prefix ${change.value}`;
    case 'strip':
      return `the prefix ${listed(change.prefixes, 'or')} is removed`;
    case 'strip-pattern':
      return `a prefix matching ${listed(
        change.patterns.map(({ value }) => value),
        'or',
      )} is removed`;
    case 'substitute':
      return `what matches ${change.pattern.value} in the path becomes ${change.value || 'nothing'}`;
    case 'template':
      return `a path matching ${change.pattern.value} becomes ${change.value}`;
  }
}
