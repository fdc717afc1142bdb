import { uniqueBy } from '@/lib/base/collections/group';
import { MASK } from '@/lib/base/credentials';
import { type Mapping, valueAt } from '@/lib/base/data';
import { listed } from '@/lib/base/text/sentence';
import { Kinds } from '@/lib/objects/kinds/kinds';
import type { Reading } from '@/lib/objects/manifests/read';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import type { Change } from '@/lib/objects/snapshot/resource';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { twinId } from '@/lib/objects/snapshot/twins';

/** What one object is to become. */
export interface Intent {
  id: Id;
  group: string;
  version: string;
  plural: string;
  /** Absent: it is to be deleted. */
  wanted?: Mapping;
  /** Its masked YAML when its author last saw it, or '' if there was none. Absent: not known. */
  baseline?: string;
}

/** Names go into a URL's path, where `..` or an empty one would mean a whole collection. */
const NAME = /^[a-z\d]([a-z\d.-]{0,251}[a-z\d])?$/;

function isWellNamed(id: Id): boolean {
  const { name, namespace } = parseId(id);
  return NAME.test(name) && NAME.test(namespace);
}

/** Whether its path leads to one object of a kind that may be written. */
export function isWritable(kinds: Kinds, { id, group, version, plural }: Intent): boolean {
  const [own] = intentFor(kinds, id, group, version);
  return own?.group === group && own.plural === plural && NAME.test(version) && isWellNamed(id);
}

const idOf = (change: Change) => (change.type === 'put' ? change.resource.id : change.id);

/** Why a draft can't even be sent for a dry run. */
export function unsendable(
  kinds: Kinds,
  { changes, errors, passedOver }: Reading,
): string | undefined {
  const [error] = errors;
  if (error) return `The draft can't be read at line ${error.line}. ${error.message}`;
  const ids = changes.map(idOf);
  const foreign = ids.filter((id) => !kinds.writable.includes(parseId(id).kind)).map(label);
  if (foreign.length || passedOver) {
    const what = foreign.length ? listed(foreign, 'and', 3) : 'an object of another kind';
    return `routescope writes only routing objects, and the draft has ${what}. Use kubectl for that.`;
  }
  if (!changes.length) return 'The draft is empty.';
  const misnamed = changes.find((change) => {
    const isNamed = change.type === 'delete' || valueAt(change.resource.raw, ['metadata', 'name']);
    return !isNamed || !isWellNamed(idOf(change));
  });
  if (misnamed) return `${label(idOf(misnamed))} needs a valid name and namespace.`;
  const masked = changes.find(
    (change) => change.type === 'put' && JSON.stringify(change.resource.raw).includes(MASK),
  );
  return masked && `${label(idOf(masked))} has a masked value that can't be put back. Type it in.`;
}

export function invalidity({ changes }: Reading): string | undefined {
  for (const change of changes) {
    const [refusal] = change.type === 'put' ? change.resource.refusals : [];
    if (refusal)
      return `The draft is invalid: ${label(idOf(change))}, ${refusal.field}. ${refusal.message}`;
  }
  return undefined;
}

/** The writes that make the cluster what the draft, as an overlay, shows. */
export function intentsOf(changes: readonly Change[], live: Snapshot): Intent[] {
  const { kinds } = live;
  const intents = changes.flatMap((change) => {
    const id = idOf(change);
    const named = change.type === 'put' ? change.resource.group : change.group;
    const held = (named && live.get(twinId(id, named))) || live.get(id);
    const removal = intentFor(kinds, id, held?.group ?? named, held?.version);
    if (change.type === 'delete') return removal;
    const { group, version, raw } = change.resource;
    const put = intentFor(kinds, id, group, version).map((intent) => ({ ...intent, wanted: raw }));
    // An object replaces the one with its id even in Traefik's other API group.
    return held && held.group !== group ? [...put, ...removal] : put;
  });
  return inOrder(kinds, uniqueBy(intents.reverse(), ({ id, group }) => `${group} ${id}`).reverse());
}

function intentFor(
  kinds: Kinds,
  id: Id,
  group: string | undefined,
  version: string | undefined,
): Intent[] {
  const { kind } = parseId(id);
  const entry = kinds.get(kind, group);
  if (!entry?.writtenAs) return [];
  return [
    { id, group: entry.group, version: version || (entry.versions[0] ?? ''), plural: entry.plural },
  ];
}

/** No route is ever without what it refers to: writes go from the referred to, deletions towards it. */
export function inOrder(kinds: Kinds, intents: readonly Intent[]): Intent[] {
  const place = ({ id, wanted }: Intent) => {
    const rank = kinds.writable.indexOf(parseId(id).kind);
    return wanted ? rank : 2 * kinds.writable.length - rank;
  };
  return intents.toSorted((a, b) => place(a) - place(b));
}
