import { isMapping, type Mapping } from '@/lib/base/data';
import type { FieldPath } from '@/lib/base/field';
import { countLines, type Span } from './documents';
import { parseYaml } from './kubectl-yaml';

/** One would-be Kubernetes object, and the text that it came from. */
export interface Found extends Span {
  data: unknown;
  /** Its place in the document: empty unless it is an item of a List or of a JSON array. */
  path: FieldPath;
}

const ITEMS_KEY = /\bitems["']?\s*:/;
const STARTS_AS_LIST = /^(?:\s*#.*\r?\n)*\s*[[-]/;
const MAX_INDENT = 200;

export interface Parsed {
  data: unknown;
  /** Call it only once aliases are known to be within limits. */
  objects: () => Found[];
}

/** Parses a document, which is one object or a list of them. Throws js-yaml's exception. */
export function parseObjects(document: Span, parse: (text: string) => unknown = parseYaml): Parsed {
  const { text, offset, line } = document;
  const mayBeList =
    STARTS_AS_LIST.test(text) ||
    (text.includes('items') && text.includes('List') && ITEMS_KEY.test(text));
  if (!mayBeList) {
    const data = parse(text);
    return { data, objects: () => [{ text, offset, line, data, path: [] }] };
  }

  const places = new Map<unknown, Span>();
  const opened: { position: number; line: number }[] = [];
  const data = parseYaml(text, (event, state) => {
    if (event === 'open') return void opened.push({ position: state.position, line: state.line });
    const start = opened.pop();
    const { result } = state;
    if (!start || !isMapping(result) || !('metadata' in result) || places.has(result)) return;
    places.set(result, itemSpan(document, start.position, state.position, start.line));
  });
  const objects = () =>
    itemsOf(data)?.map(({ item, written, path }) => ({
      ...(places.get(written) ?? { text: '', offset, line }),
      data: item,
      path,
    })) ?? [{ ...document, data, path: [] }];
  return { data, objects };
}

function itemsOf(
  data: unknown,
  at: FieldPath = [],
): { item: unknown; written: unknown; path: FieldPath }[] | undefined {
  const items = Array.isArray(data) ? data : isList(data) ? (data.items ?? []) : undefined;
  if (!Array.isArray(items)) return undefined;
  // The API server leaves the kind out of a typed list's items.
  const kind = isList(data) ? data.kind.slice(0, -'List'.length) : '';
  const inherited = kind && isList(data) ? { apiVersion: data.apiVersion, kind } : undefined;
  return items.flatMap((written, index) => {
    const path = Array.isArray(data) ? [...at, index] : [...at, 'items', index];
    const item = inherited && isMapping(written) ? { ...inherited, ...written } : written;
    return itemsOf(written, path) ?? [{ item, written, path }];
  });
}

function isList(data: unknown): data is Mapping & { kind: string } {
  return (
    isMapping(data) &&
    typeof data.kind === 'string' &&
    data.kind.endsWith('List') &&
    'items' in data
  );
}

/** An item's text, with spaces for what precedes it on its line, so that columns stay true. */
function itemSpan({ text, offset, line }: Span, from: number, to: number, fromLine: number): Span {
  const written = text.slice(from, to);
  const start = from + written.length - written.trimStart().length;
  const before = text.slice(Math.max(start - MAX_INDENT, 0), start);
  const indent = before.length - before.lastIndexOf('\n') - 1;
  const body = written.trim();
  return {
    text: ' '.repeat(indent) + body + (body.includes('\r\n') ? '\r\n' : '\n'),
    offset: offset + start - indent,
    line: line + fromLine + countLines(text, from, start),
  };
}
