import { deepEqual } from '@/lib/base/collections/equal';
import { isMapping, valueAt } from '@/lib/base/data';
import { Kinds } from '@/lib/objects/kinds/kinds';
import { documentsIn } from '@/lib/objects/manifests/documents';
import { tryParseYaml } from '@/lib/objects/manifests/kubectl-yaml';
import { unwrap } from '@/lib/objects/manifests/unwrap';
import { objectsWrittenIn, withSpan } from '@/lib/objects/manifests/written';

const KEPT =
  '# The draft had this version of the object below. Delete it once you have compared the two.';

/**
 * Adds a fix's or a migration's manifests to the draft, and loses nothing of it. A new version of
 * a drafted object takes the old one's place. If it lacks anything of the old one, that stays in
 * view as a comment, unless `builtOnDraft` says that it was computed from the draft.
 */
export function mergeIntoDraft(
  kinds: Kinds,
  draft: string,
  manifests: string,
  { builtOnDraft = false } = {},
): string {
  return [...documentsIn(unwrap(manifests))]
    .filter(({ text }) => text.trim())
    .reduce(
      (merged, { text }) => mergeDocument(kinds, merged, `${text.trimEnd()}\n`, builtOnDraft),
      draft,
    );
}

function mergeDocument(
  kinds: Kinds,
  draft: string,
  incoming: string,
  builtOnDraft: boolean,
): string {
  const [added] = objectsWrittenIn(kinds, incoming);
  const old = objectsWrittenIn(kinds, draft).findLast(
    ({ resource }) => resource.id === added?.resource.id && resource.group === added.resource.group,
  );
  // Of two objects with one id the later counts, so an item of a List can stay where it is.
  if (!added || !old || old.path.length || added.path.length) return appended(draft, incoming);
  if (deepEqual(old.data, added.data)) return draft;
  const keepsAll =
    builtOnDraft ||
    (contains(tryParseYaml(incoming), old.data) && keepsComments(incoming, old.span.text));
  return withSpan(
    draft,
    old.span,
    keepsAll ? incoming : `${KEPT}\n${commented(old.span.text)}${incoming}`,
  );
}

function appended(draft: string, incoming: string): string {
  if (!draft.trim()) return incoming;
  return `${draft.trimEnd().replace(/\n---$/, '')}\n---\n${incoming}`;
}

function contains(whole: unknown, part: unknown): boolean {
  if (Array.isArray(part))
    return part.every((item, index) => contains(valueAt(whole, [index]), item));
  if (!isMapping(part)) return whole === part;
  return Object.entries(part).every(([key, item]) => contains(valueAt(whole, [key]), item));
}

function keepsComments(incoming: string, old: string): boolean {
  return (old.match(/(?<=^|\s)#.*/gm) ?? []).every((comment) => incoming.includes(comment));
}

function commented(text: string): string {
  return `${text.trimEnd().replace(/^/gm, '# ')}\n`;
}
