import { InputError } from '@/lib/base/errors';

/** The words of the first command in a text, as a POSIX shell or Windows' cmd would pass them on. */
export function shellWords(text: string): string[] {
  const lines = text.replace(/\r\n?/g, '\n');
  return /^[^']*?\s\^["\n]/.test(lines) ? windowsWords(lines) : posixWords(lines);
}

/** One word of a POSIX command. No shell reads anything inside single quotes. */
export function shellQuote(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return `'${word.replaceAll("'", "'\\''")}'`;
}

class Words {
  private readonly done: string[] = [];
  private current?: string;

  get between(): boolean {
    return this.current === undefined;
  }

  add(text: string): void {
    this.current = (this.current ?? '') + text;
  }

  end(): string[] {
    if (this.current !== undefined) this.done.push(this.current);
    this.current = undefined;
    return this.done;
  }
}

function posixWords(text: string): string[] {
  const words = new Words();
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '\\') {
      // A one-line field turns a continuation's line break into a space.
      const next = text.charAt(++at);
      if (next !== '\n' && !(next === ' ' && words.between)) words.add(next);
    } else if (character === "'") {
      const end = text.indexOf("'", at + 1);
      if (end < 0) throw unclosed("'");
      words.add(text.slice(at + 1, end));
      at = end;
    } else if (character === '"') {
      const end = closing(text, at + 1, '"');
      words.add(text.slice(at + 1, end).replace(/\\(?:\n|([$`"\\]))/g, '$1'));
      at = end;
    } else if (text.startsWith("$'", at)) {
      const end = closing(text, at + 2, "'");
      words.add(unescapeAnsi(text.slice(at + 2, end)));
      at = end;
    } else if (/\s/.test(character)) {
      words.end();
    } else if (words.between && /^(?:[|;&#>]|\d>)/.test(text.slice(at, at + 2))) {
      break;
    } else {
      words.add(character);
    }
  }
  return words.end();
}

function closing(text: string, from: number, quote: string): number {
  for (let at = from; at < text.length; at++) {
    if (text[at] === quote) return at;
    if (text[at] === '\\') at++;
  }
  throw unclosed(quote);
}

const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t' }));

function unescapeAnsi(text: string): string {
  return text.replace(
    /\\(x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|[0-7]{1,3}|[^])/g,
    (_, code: string) => {
      if (/^[xu]./.test(code)) return String.fromCharCode(parseInt(code.slice(1), 16));
      if (/^[0-7]/.test(code)) return String.fromCharCode(parseInt(code, 8));
      return ESCAPES.get(code) ?? code;
    },
  );
}

/** cmd removes the carets; the C runtime then splits at spaces outside double quotes. */
function windowsWords(text: string): string[] {
  const words = new Words();
  let quoted = false;
  const plain = text.replace(/\^(?:\n|([^]))/g, '$1');
  for (const [token, slashes] of plain.matchAll(/(\\*)"|\\+|[^]/g)) {
    if (slashes !== undefined) {
      words.add('\\'.repeat(slashes.length >> 1));
      if (slashes.length % 2) words.add('"');
      else quoted = !quoted;
    } else if (!quoted && /\s/.test(token)) words.end();
    else words.add(token);
  }
  if (quoted) throw unclosed('"');
  return words.end();
}

function unclosed(quote: string): InputError {
  return new InputError(`The command opens a ${quote} quote and never closes it. Copy all of it.`);
}
