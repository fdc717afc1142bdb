import type { Regex } from '@/lib/model/match';
import { compileRe2 } from '@/lib/routing/match/regex';
import { percentDecoded, percentEncoded } from '@/lib/routing/request/request';

/** A decoded path as Go writes it into a request line. */
export function goEncoded(decoded: string): string {
  return decoded.replace(/[^\w.~$&+,/:;=@-]+/g, percentEncoded);
}

/** Go keeps the encoding of a path if all of it is valid, and otherwise encodes it anew. */
export function goEscaped(path: string): string {
  return /^[\w.~$&+,/:;=@!'()*[\]%-]*$/.test(path) ? path : goEncoded(percentDecoded(path));
}

/** The first match, with its place. */
export function firstMatch({ value, ignoreCase }: Regex, text: string) {
  const compiled = compileRe2(value, ignoreCase);
  const matcher = typeof compiled === 'string' ? undefined : compiled.matcher(text);
  return matcher?.find() ? (matcher.group(0) ?? '') : undefined;
}

/**
 * Go's ReplaceAllString. A reference takes every letter and digit after its `$`, so `$1x` names a
 * group `1x`, and is empty.
 */
export function replaceAll({ value, ignoreCase }: Regex, text: string, template: string): string {
  const compiled = compileRe2(value, ignoreCase);
  if (typeof compiled === 'string') return text;
  const matcher = compiled.matcher(text);
  const group = (name: string) => {
    if (/^(0|[1-9]\d*)$/.test(name))
      return Number(name) <= matcher.groupCount() ? matcher.group(Number(name)) : '';
    return Object.hasOwn(compiled.namedGroups(), name) ? matcher.group(name) : '';
  };
  let result = '';
  let end = -1;
  while (matcher.find()) {
    // An empty match right after another is none.
    if (matcher.end() === end) continue;
    result += text.slice(Math.max(end, 0), matcher.start());
    result += template.replace(
      /\$(?:\$|\{(\w+)\}|(\w+))/g,
      (_, braced?: string, plain?: string) => {
        const name = braced ?? plain;
        return name === undefined ? '$' : (group(name) ?? '');
      },
    );
    end = matcher.end();
  }
  return result + text.slice(Math.max(end, 0));
}
