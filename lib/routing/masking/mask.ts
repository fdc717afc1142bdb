import { unique } from '@/lib/base/collections/group';
import type { Index } from '@/lib/base/collections/indexes';
import { cookiesIn, MASK, withoutScheme } from '@/lib/base/credentials';
import { isMapping } from '@/lib/base/data';
import type { TraceRequest } from '@/lib/model/request';
import { looksLikeManifests } from '@/lib/objects/manifests/looks';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { percentDecoded } from '@/lib/routing/request/request';
import { credentialsIn, type Occurrence } from './known-credentials';

/** A fix's edits are made from masked objects, and a further mask in them would be applied. */
const TO_APPLY = ['command', 'patches'];

/** A shorter value may be anything's: a port, a word, a part of a name. */
const MIN_DISTINCTIVE = 6;
/** How far before a common value its name may stand. */
const MAX_GAP = 80;

/** A word, a number, an address, a path, a host name, a URL or an id. */
const COMMON =
  /^([A-Z]?[a-z]{1,14}|[\d.:/]{1,11}|[\d./]+\.[\d./]+|\/[a-z\d/._-]*|(https?:\/\/)?[a-z\d.-]+\.[a-z]+([:/][a-z\d/._-]*)?|([A-Z][A-Za-z]+\/)?[a-z\d-]+\/[a-z\d.-]+)$/;

const byName: Index<Resource> = {
  name: 'name or namespace',
  keys: ({ name, namespace }) => unique([name, namespace]),
};

/**
 * What leaves the engine passes through here: any data, with the credentials of these snapshots'
 * objects masked wherever they stand in it. The sender of the request `own` knows what that holds.
 */
export function maskOutput<Data>(
  data: Data,
  snapshots: readonly Snapshot[],
  own?: TraceRequest,
): Data;
export function maskOutput(
  data: unknown,
  snapshots: readonly Snapshot[],
  own?: TraceRequest,
): unknown {
  const known = unique(snapshots.map(credentialsIn)).filter(({ isEmpty }) => !isEmpty);
  if (!known.length) return data;
  const sent = new Set(own && valuesIn(own));

  // Masking a common value everywhere would garble the output, and show by the gaps what it is.
  const isDistinctive = (value: string) =>
    value.length >= MIN_DISTINCTIVE &&
    !COMMON.test(value) &&
    !snapshots.some((snapshot) => snapshot.lookup(byName, value).length);

  return mapTexts(data, '', (text, key) => {
    const found = known.flatMap((credentials) => credentials.occurrencesIn(text));
    if (!found.length || isDocument(text)) return text;
    return withMasks(
      text,
      found.filter(
        (one) => !sent.has(one.value) && (isDistinctive(one.value) || followsName(one, text, key)),
      ),
    );
  });
}

/** Manifests and their diffs get their masks from `maskYaml`, by field, so that `unmask` can undo them. */
function isDocument(text: string): boolean {
  return looksLikeManifests(text) || /^@@ -\d/m.test(text);
}

/** Whether it stands as a whole word after its name, which may be the key that holds the text. */
function followsName({ start, value, names }: Occurrence, text: string, key: string): boolean {
  const before = text.slice(Math.max(0, start - MAX_GAP), start);
  const after = text.slice(start + value.length);
  if (/\w[/.-]$/.test(before) || /^[/.-]?\w/.test(after)) return false;
  const context = `${key} ${before}`.toLowerCase();
  return [...names].some((name) => context.includes(name));
}

function withMasks(text: string, occurrences: Occurrence[]): string {
  let result = '';
  let position = 0;
  for (const { start, value } of occurrences.sort((a, b) => a.start - b.start)) {
    if (start >= position) result += text.slice(position, start) + MASK;
    position = Math.max(position, start + value.length);
  }
  return result + text.slice(position);
}

function valuesIn({ url, headers = {} }: TraceRequest): string[] {
  const inQuery = Array.from(url.matchAll(/[?&][^=&]*=([^&#]*)/g), ([, value = '']) => value);
  return [
    ...inQuery,
    ...inQuery.map(percentDecoded),
    ...Object.values(headers).flatMap((header) => [
      withoutScheme(header.trim()),
      ...cookiesIn(header).map(({ value }) => value),
    ]),
  ];
}

function mapTexts(data: unknown, key: string, map: (text: string, key: string) => string): unknown {
  if (typeof data === 'string') return map(data, key);
  if (Array.isArray(data)) return data.map((item) => mapTexts(item, key, map));
  if (!isMapping(data)) return data;
  const copy = { ...data };
  for (const name in copy) {
    if (key === 'fix' && TO_APPLY.includes(name)) continue;
    const holder = name === 'value' && typeof data.name === 'string' ? data.name : name;
    copy[name] = mapTexts(copy[name], holder, map);
  }
  return copy;
}
