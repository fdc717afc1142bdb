import type { Regex } from '@/lib/model/match';

export type RegexStyle = Pick<Regex, 'anchor' | 'flavour'>;

const ANY_CASE = '(?i)';
const END = /(?<!\\)\$$/;

/** A regex as a search pattern: one that says all its anchors and flags itself. */
export function searchPattern({ value, anchor, ignoreCase }: Regex): string {
  const flags = ignoreCase || value.startsWith(ANY_CASE) ? ANY_CASE : '';
  const body = withoutFlags(value);
  if (anchor === 'none') return flags + body;
  if (anchor === 'start') return `${flags}^${body.replace(/^\^/, '')}`;
  return `${flags}^${hasChoice(body) ? `(?:${body})` : body.replace(/^\^/, '').replace(END, '')}$`;
}

/** A search pattern for a controller that adds anchors of its own. */
export function patternIn({ anchor }: RegexStyle, pattern: string): string {
  if (anchor === 'none') return pattern;
  const flags = pattern.startsWith(ANY_CASE) ? ANY_CASE : '';
  const body = hasChoice(pattern) ? `(?:${withoutFlags(pattern)})` : withoutFlags(pattern);
  const started = body.startsWith('^') ? body.slice(1) : `.*${body.replace(/^\.\*(?![?+])/, '')}`;
  if (anchor === 'start') return flags + started;
  if (END.test(started)) return flags + started.slice(0, -1);
  return flags + started + (/(?<!\\)\.\*$|\(\.\*\)$/.test(started) ? '' : '.*');
}

export function searchFor(value: string): Regex {
  return { kind: 'regex', value, anchor: 'none', flavour: 're2' };
}

/** Whether every text that starts with a match matches too. */
export function isOpenEnded(pattern: string): boolean {
  return !/(?<!\\)\$|\\[zZbB]/.test(pattern);
}

/** Whether a match may start anywhere, with no flag or choice that a prefix would disturb. */
export function isFloating(pattern: string): boolean {
  return !/(?<![\\[])\^|\(\?[a-z]+\)/.test(pattern) && !hasChoice(pattern);
}

export function withoutFlags(pattern: string): string {
  return pattern.startsWith(ANY_CASE) ? pattern.slice(ANY_CASE.length) : pattern;
}

/** Whether it has a `|` outside all groups. */
export function hasChoice(pattern: string): boolean {
  let rest = pattern.replace(/\\.|\[\^?\]?(?:\\.|[^\]\\])*\]/g, '');
  while (/\([^()]*\)/.test(rest)) rest = rest.replace(/\([^()]*\)/g, '');
  return rest.includes('|');
}
