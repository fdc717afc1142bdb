import { isCollection, isScalar, Scalar } from 'yaml';
import { extentOf } from './comments';
import {
  type Collection,
  columnOf,
  cut,
  entriesOf,
  type Entry,
  lineEnd,
  startsLine,
} from './entries';
import { type Style, styleOf, writeInline, writeYaml } from './write-yaml';

// The three changes that can be made to a mapping or a list, each as a cut in the source text.

/** A new key goes before those that follow it here, as people write them. Others go last. */
const CUSTOMARY_ORDER =
  'apiVersion kind metadata name namespace labels annotations spec ingressClassName entryPoints parentRefs hostnames matches match middlewares filters backendRefs services rules routes status'.split(
    ' ',
  );

/** An entry in block form. Its first line is not indented. */
function blockEntry(key: string | number, value: unknown, column: number, style: Style): string {
  const written = writeYaml(typeof key === 'number' ? [value] : { [key]: value }, style);
  return written
    .slice(0, -style.newline.length)
    .replace(/\n(?=[^\r\n])/g, `\n${' '.repeat(column)}`);
}

function inlineLike(entry: Entry, value: unknown, style: Style): string | undefined {
  const quote = isScalar(entry.node) ? entry.node.type : undefined;
  if (typeof value !== 'string' || /[^ -~•]/.test(value)) return undefined;
  if (quote === Scalar.QUOTE_DOUBLE || style.json) return JSON.stringify(value);
  return quote === Scalar.QUOTE_SINGLE ? `'${value.replaceAll("'", "''")}'` : undefined;
}

export function replaceEntry(
  text: string,
  parent: Collection,
  entry: Entry,
  value: unknown,
): string {
  const style = styleOf(text);
  const { node, afterIndicator, end } = entry;
  const isFlow =
    parent.flow ||
    (isCollection(node) && node.flow && node.items.length > 0 && typeof value === 'object');
  const inline =
    inlineLike(entry, value, style) ?? (isFlow ? writeInline(value, style) : undefined);
  const start = node?.range?.[0];
  if (inline !== undefined)
    return start === undefined ? cut(text, end, end, ` ${inline}`) : cut(text, start, end, inline);

  // Written under a one-letter key, whose two characters are then left out.
  const isItem = typeof entry.key === 'number';
  const written = blockEntry(isItem ? 0 : 'k', value, columnOf(text, entry.start), style).slice(
    isItem ? 1 : 2,
  );
  const [first = '', ...rest] = written.split(style.newline);
  const isOneLine = !text.slice(afterIndicator, end).includes('\n');
  if (isOneLine && !rest.length && start !== undefined)
    return cut(text, start, end, first.trimStart());

  // A comment on the entry's first line stays there.
  const firstLineEnd = lineEnd(text, afterIndicator);
  const comment = isOneLine
    ? text.slice(end, firstLineEnd)
    : (/^(?: +(?:&\S+|[|>]\S*))?( +#.*)$/.exec(text.slice(afterIndicator, firstLineEnd))?.[1] ??
      '');
  return cut(
    text,
    afterIndicator,
    lineEnd(text, end),
    [first + comment, ...rest].join(style.newline),
  );
}

/**
 * The collection must have an entry already. A number is the new item's index. A key goes right
 * after the one that it `succeeds`.
 */
export function insertEntry(
  text: string,
  parent: Collection,
  key: string | number,
  value: unknown,
  succeeds?: string | number,
): string {
  const style = styleOf(text);
  const entries = entriesOf(parent, text);
  const position =
    typeof key === 'number'
      ? key
      : entries.findIndex((entry) => entry.key === succeeds) + 1 || placeOf(key, entries);
  const [first] = entries;
  const previous = entries[position - 1];
  if (!first) return text;
  const column = columnOf(text, first.start);
  const newLine = style.newline + ' '.repeat(column);

  const written = parent.flow
    ? (typeof key === 'number' ? '' : `${writeInline(key, style)}: `) + writeInline(value, style)
    : blockEntry(key, value, column, style);

  if (!isLineByLine(text, parent)) {
    const comma = startsLine(text, first.start) ? `,${newLine}` : ', ';
    return previous
      ? cut(text, previous.end, previous.end, comma + written)
      : cut(text, first.start, first.start, written + comma);
  }
  const comma = parent.flow ? ',' : '';
  if (!previous) {
    if (!startsLine(text, first.start))
      return cut(text, first.start, first.start, written + newLine);
    const { start } = extentOf(text, parent, first);
    return cut(text, start, start, ' '.repeat(column) + written + comma + style.newline);
  }
  const { end } = extentOf(text, parent, previous);
  return hasComma(text, previous)
    ? cut(text, end, end, newLine + written + comma)
    : cut(cut(text, end, end, newLine + written), previous.end, previous.end, comma);
}

/** Whether no two entries share a line, so that each can have comments of its own. */
function isLineByLine(text: string, parent: Collection): boolean {
  const hasOwnLines = ({ start, end }: Entry) =>
    startsLine(text, start) && /^ *,? *(#.*)?$/.test(text.slice(end, lineEnd(text, end)));
  return !parent.flow || entriesOf(parent, text).every(hasOwnLines);
}

function hasComma(text: string, { end }: Entry): boolean {
  return /^ *,/.test(text.slice(end, lineEnd(text, end)));
}

function placeOf(key: string, entries: Entry[]): number {
  const rank = CUSTOMARY_ORDER.indexOf(key);
  const later = entries.findIndex((entry) => CUSTOMARY_ORDER.indexOf(String(entry.key)) > rank);
  return rank >= 0 && later > 0 ? later : entries.length;
}

/** With its comments. The collection must have another entry. */
export function removeEntry(text: string, parent: Collection, entry: Entry): string {
  const entries = entriesOf(parent, text);
  const index = entries.findIndex(({ start }) => start === entry.start);
  const [previous, next] = [entries[index - 1], entries[index + 1]];
  if (!isLineByLine(text, parent)) {
    return next
      ? cut(text, entry.start, next.start)
      : cut(text, previous?.end ?? entry.start, entry.end);
  }
  const { start, end } = extentOf(text, parent, entry);
  if (startsLine(text, entry.start)) {
    const rest = cut(text, start, text.indexOf('\n', end) + 1 || text.length);
    // JSON allows no comma after the last entry.
    return previous && hasComma(text, previous) && !hasComma(text, entry)
      ? cut(rest, previous.end, text.indexOf(',', previous.end) + 1)
      : rest;
  }
  // It shares its line with a dash, which passes to the next entry unless a comment lies between.
  const isAdjacent = next && !text.slice(end, next.start).trim();
  return isAdjacent ? cut(text, entry.start, next.start) : cut(text, entry.start - 1, end);
}
