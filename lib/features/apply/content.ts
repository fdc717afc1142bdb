import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { NO_OBJECT } from '@/lib/analysis/fixes/read-diff';
import { deepEqual } from '@/lib/base/collections/equal';
import { isMapping, type Mapping, textsIn, valueAt, withValue } from '@/lib/base/data';
import { Kinds } from '@/lib/objects/kinds/kinds';
import { MASK, maskData, maskedYamlOf, maskText } from '@/lib/objects/manifests/mask';
import { LAST_APPLIED, resourceFrom } from '@/lib/objects/manifests/resource-from';
import { type Id, parseId } from '@/lib/objects/snapshot/id';

/** Controllers keep their books in these, so they stay unless the draft writes them. */
const KEPT = [
  ['metadata', 'finalizers'],
  ['metadata', 'ownerReferences'],
  ['metadata', 'annotations', LAST_APPLIED],
];

/** What an author writes: no status, and none of the metadata that the API server sets. */
export function contentOf({ status, metadata, ...rest }: Mapping): Mapping {
  const { name, namespace, labels, annotations, finalizers, ownerReferences } = isMapping(metadata)
    ? metadata
    : {};
  return {
    ...rest,
    metadata: { name, namespace, labels, annotations, finalizers, ownerReferences },
  };
}

export function isSameContent(a: Mapping | undefined, b: Mapping | undefined): boolean {
  return deepEqual(a && contentOf(a), b && contentOf(b));
}

/** The whole object as it is sent. It replaces `live`, and only that very version of it. */
export function bodyFor(id: Id, wanted: Mapping, live: Mapping | undefined): unknown {
  const body = withValue(contentOf(wanted), ['metadata', 'namespace'], parseId(id).namespace);
  return [...KEPT, ['metadata', 'resourceVersion'], ['metadata', 'uid']].reduce(
    (data, path) => withValue(data, path, valueAt(data, path) ?? valueAt(live, path)),
    body,
  );
}

/** An object as views show it, or '' for none. One object has several API versions, so that is left out. */
export function shownYaml(kinds: Kinds, object: Mapping | undefined): string {
  const resource = object && resourceFrom(kinds, object, 'cluster');
  return resource ? maskedYamlOf(resource).replace(/^apiVersion: .*\n/, '') : '';
}

export function unifiedDiff(id: Id, before: string, after: string): string {
  if (before === after) return '';
  const [from, to] = [before ? id : NO_OBJECT, after ? id : NO_OBJECT];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(from, to, before, after, undefined, undefined, options);
}

/** The API server quotes the values that it refuses, and one may be a credential that was masked. */
export function withoutCredentials(message: string, object: Mapping | undefined): string {
  const hidden = [...textsIn(maskData(object))].filter(([, text]) => text.includes(MASK));
  const plain = hidden.reduce((text, [path, shown]) => {
    const real = String(valueAt(object, path));
    return text
      .replaceAll(real, () => shown)
      .replaceAll(JSON.stringify(real).slice(1, -1), () => shown);
  }, message);
  return maskText(plain);
}
