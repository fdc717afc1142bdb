const KEY = String.raw`([A-Za-z][\w./-]*):(?: +(?! )|(?=\r?\n|$))`;
const PLAIN = String.raw`([\w/][!-9;-~]*(?:(?::(?=[!-~])| +(?=[!"$-~]))[!-9;-~]*)*)`;
const QUOTED = String.raw`("[ !#-[\]-~]*"|'[ -&(-~]*')`;
const END = String.raw` *(?:(?<![!-~])#[ -~]*)?(?:\r?\n)?$`;
const LINE = new RegExp(`^( *)(?! )(- +(?! ))?(?:${KEY})?(?:${PLAIN}|${QUOTED})?${END}`);

const MAX_REMEMBERED = 4096;

/** A line with at most one dash, one key and one ASCII scalar. */
export interface PlainLine {
  column: number;
  /** The width of the dash with its spaces, or 0. */
  dash: number;
  key: string | undefined;
  /** Undefined where there is none. */
  value: unknown;
}

/** Undefined for a line that is not plain. */
export type LineReader = (line: string) => PlainLine | undefined;

/**
 * Most lines of a big input have been there before, so it remembers them. They may be a Secret's:
 * keep it no longer than the input.
 */
export function lineReader(resolve: (scalar: string) => unknown): LineReader {
  const known = new Map<string, PlainLine>();
  return (text) => {
    let line = known.get(text);
    if (line) return line;
    const match = LINE.exec(text);
    if (!match) return undefined;
    const { 1: indent = '', 2: dash = '', 3: key, 4: plain, 5: quoted } = match;
    if (key && resolve(key) !== key) return undefined;
    const value = plain === undefined ? quoted?.slice(1, -1) : resolve(plain);
    if (known.size === MAX_REMEMBERED) known.clear();
    known.set(text, (line = { column: indent.length, dash: dash.length, key, value }));
    return line;
  };
}
