import { InputError } from '@/lib/base/errors';

/** What HTTP allows in a method or a header's name. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** Headers from lines such as `X-Env: beta`. A repeated name's values are joined, as proxies do. */
export function parseHeaderLines(lines: Iterable<string>): Record<string, string> {
  const headers = new Map<string, [string, string]>();
  for (const line of lines) {
    if (!line.trim()) continue;
    const colon = line.indexOf(':');
    const name = line.slice(0, Math.max(colon, 0)).trim();
    const value = line.slice(colon + 1).trim();
    if (!TOKEN.test(name)) {
      // Only its first word is quoted, since the rest may be a credential.
      const start = line.trim().split(/\s/, 1)[0]?.slice(0, 40);
      throw new InputError(`The header that starts with "${start}" is not written as Name: value.`);
    }
    if (/[\0-\x08\n-\x1f\x7f]/.test(value)) {
      throw new InputError(`The header ${name} has a line break or a control character in it.`);
    }
    const key = name.toLowerCase();
    const earlier = headers.get(key);
    const separator = key === 'cookie' ? '; ' : ', ';
    headers.set(key, earlier ? [earlier[0], earlier[1] + separator + value] : [name, value]);
  }
  return Object.fromEntries(headers.values());
}

export function headerLines(headers: Record<string, string> = {}): string[] {
  return Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
}
