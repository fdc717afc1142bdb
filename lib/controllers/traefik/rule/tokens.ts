import type { Span } from '@/lib/model/match';

export interface Token extends Span {
  type: 'name' | 'text' | '(' | ')' | ',' | '!' | '&&' | '||' | 'line-end' | 'end';
  /** A name, or a text without its quotes. */
  value: string;
}

/** Why Traefik can't read a rule. The message is a clause without a full stop. */
export class RuleError extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

const SYMBOLS = ['(', ')', ',', '!', '&&', '||'] as const;
const TOKEN = /\s+|\/\/.*|\/\*[^]*?\*\/|[A-Za-z_]\w*|`[^`]*`|"(?:[^"\\\n]|\\.)*"|&&|\|\||[^]/gu;
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|[0-3][0-7]{2}|.)/g;
const CONTROLS = new Map(
  Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }),
);

/** A rule is a Go expression, so a line break after a value or `)` ends it. */
export function tokensOf(rule: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: text, index: start } of rule.matchAll(TOKEN)) {
    const span = { start, end: start + text.length };
    if (!/^(?:[ \t\r\n]+$|\/[/*])/.test(text)) tokens.push(tokenOf(text, span));
    else if (text.includes('\n') && ['name', 'text', ')'].includes(tokens.at(-1)?.type ?? ''))
      tokens.push({ type: 'line-end', value: '', ...span });
  }
  if (tokens.at(-1)?.type === 'line-end') tokens.pop();
  return tokens;
}

function tokenOf(text: string, span: Span): Token {
  const symbol = SYMBOLS.find((one) => one === text);
  if (symbol) return { type: symbol, value: text, ...span };
  if (/^[A-Za-z_]/.test(text)) return { type: 'name', value: text, ...span };
  if (!/^[`"][^]/.test(text)) throw new RuleError(stray(text), span);
  const inner = text.slice(1, -1);
  const value = text.startsWith('`') ? inner.replaceAll('\r', '') : unescaped(inner, span);
  return { type: 'text', value, ...span };
}

function unescaped(text: string, { start }: Span): string {
  return text.replace(ESCAPE, (escape, at: number) => {
    const code = escape.slice(1);
    if (code === '\\' || code === '"') return code;
    if (/^[xu]./.test(code)) return String.fromCharCode(parseInt(code.slice(1), 16));
    if (code.length > 1) return String.fromCharCode(parseInt(code, 8));
    const control = CONTROLS.get(code);
    if (control) return control;
    throw new RuleError(`${escape} is no escape between double quotes, so use backticks`, {
      start: start + 1 + at,
      end: start + 3 + at,
    });
  });
}

function stray(character: string): string {
  if (character === '`' || character === '"') return `the quote ${character} is never closed`;
  if (/['‘’“”´]/.test(character)) return `values go between backticks, not ${character}`;
  if (character === '&' || character === '|')
    return `${character} must be doubled: ${character.repeat(2)}`;
  if (/\s/.test(character)) return 'it has a space that is no plain one, as pasted text may';
  return `${character} has no meaning outside backticks`;
}
