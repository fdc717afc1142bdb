import { quoteRegex } from '@/lib/routing/match/regex';

/** Whether a value has a version 2 placeholder, such as `{id}` or `{id:[0-9]+}`. */
export function hasPlaceholder(value: string): boolean {
  return /(?<!\\[pPx])\{[A-Za-z_][\w-]*[:}]/.test(value);
}

/**
 * The regex, without anchors, for a version 2 template. `usual` is what a placeholder without a
 * pattern takes. Undefined if its braces don't pair up, or a placeholder lacks a part.
 */
export function templatePattern(template: string, usual: string): string | undefined {
  let pattern = '';
  let depth = 0;
  let from = 0;
  for (const { 0: brace, index } of template.matchAll(/[{}]/g)) {
    depth += brace === '{' ? 1 : -1;
    if (depth < 0) return undefined;
    if (depth !== Number(brace === '{')) continue;
    const part = template.slice(from, index);
    from = index + 1;
    if (brace === '{') {
      pattern += quoteRegex(part);
      continue;
    }
    const [, name, own = usual] = /^([^:]*)(?::([^]*))?$/.exec(part) ?? [];
    if (!name || !own) return undefined;
    pattern += own.includes('|') ? `(?:${own})` : own;
  }
  return depth ? undefined : pattern + quoteRegex(template.slice(from));
}
