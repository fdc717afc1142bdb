import { isCollection } from 'yaml';
import type { FieldPath } from '@/lib/base/field';
import {
  type Collection,
  columnOf,
  cut,
  entriesOf,
  type Entry,
  entryAt,
  lineEnd,
  lineStart,
  startsLine,
} from './entries';
import { styleOf } from './write-yaml';

const COMMENT_LINE = /^( *)#/;

/**
 * An entry with the comments that are about it: those right above, the one beside, and those below
 * that stand further in. It ends before a line break.
 */
export function extentOf(text: string, parent: Collection, entry: Entry) {
  const column = columnOf(text, entry.start);
  const indentAt = (offset: number) =>
    COMMENT_LINE.exec(text.slice(offset, lineEnd(text, offset)))?.[1]?.length;

  let end = lineEnd(text, entry.end);
  const nextLine = () => text.indexOf('\n', end) + 1;
  while (nextLine() && (indentAt(nextLine()) ?? 0) > column) end = lineEnd(text, nextLine());
  if (!startsLine(text, entry.start)) return { start: entry.start, end };

  const isFirst = entriesOf(parent, text)[0]?.start === entry.start;
  const own = lineStart(text, entry.start);
  let start = own;
  while (start) {
    const indent = indentAt(lineStart(text, start - 1));
    if (indent === undefined || (indent > column && !isFirst)) break;
    start = lineStart(text, start - 1);
  }
  // What stands above a document's first entry is about the whole document.
  return { start: text.slice(0, start).trim() ? start : own, end };
}

/** The comments of an entry, or of one inside it. */
export interface Comments {
  /** From the outermost entry. */
  path: FieldPath;
  above: string[];
  /** With the space before it, or empty. */
  beside: string;
}

export function commentsOn(text: string, path: FieldPath): Comments[] {
  const collect = (parent: Collection, entry: Entry, at: FieldPath): Comments[] => {
    const { start, end } = extentOf(text, parent, entry);
    const below = at.length ? '' : text.slice(lineEnd(text, entry.end), end);
    const above = (text.slice(start, entry.start) + below).match(/#.*/g) ?? [];
    const beside = /^ *,?( +#.*)/.exec(restOfLine(text, entry))?.[1] ?? '';
    const { node } = entry;
    const inner = isCollection(node)
      ? entriesOf(node, text).flatMap((each) => collect(node, each, [...at, each.key]))
      : [];
    return above.length || beside ? [{ path: at, above, beside }, ...inner] : inner;
  };
  const found = entryAt(text, path);
  return found ? collect(found.parent, found.entry, []) : [];
}

/** Gives the entry at `path` another one's comments. Those without a place in it go above it. */
export function withComments(text: string, path: FieldPath, all: readonly Comments[]): string {
  const { newline } = styleOf(text);
  return all.reduce((before, { path: inner, above, beside }) => {
    const own = entryAt(before, [...path, ...inner])?.entry;
    const entry = own ?? entryAt(before, path)?.entry;
    if (!entry) return before;
    const fits = own && /^ *,? *$/.test(restOfLine(before, own));
    const end = lineEnd(before, commentPlace(before, entry));
    const line = lineStart(before, entry.start);
    const indent = /^ */.exec(before.slice(line))?.[0];
    const lines = [...above, ...(beside && !fits ? [beside.trim()] : [])];
    const heading = lines.map((comment) => `${indent}${comment}${newline}`).join('');
    return cut(cut(before, end, end, fits ? beside : ''), line, line, heading);
  }, text);
}

/** After a value of one line, or else after the colon or dash. */
function commentPlace(text: string, { afterIndicator, end, node }: Entry): number {
  const isBlock = isCollection(node) && !node.flow;
  return isBlock || text.slice(afterIndicator, end).includes('\n') ? afterIndicator : end;
}

function restOfLine(text: string, entry: Entry): string {
  const place = commentPlace(text, entry);
  return text.slice(place, lineEnd(text, place));
}
