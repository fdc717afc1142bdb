import { admits, type Choice } from '@/lib/base/collections/choice';
import { remembered } from '@/lib/base/collections/remembered';
import { objectsOf, type Searchable, wordsOf } from '@/lib/features/text-filter/searchable';
import { textFilter } from '@/lib/features/text-filter/text-filter';
import type { Model } from '@/lib/model/model';
import { parseId } from '@/lib/objects/snapshot/id';
import type { Entry } from './entry';
import type { AuthState, Openness, Scope } from './filter-values';
import { standingOf } from './openness';
import type { RowState } from './row';
import type { Line } from './table';
import { withUnknown } from './with-unknown';

/** An empty or absent part admits every row. */
export interface ExposureFilter {
  /** For `textFilter`. */
  text?: string;
  /** The route's. */
  namespace?: Choice;
  door?: Choice;
  /** The route's. */
  kind?: Choice;
  state?: Choice<RowState>;
  scope?: Choice<Scope>;
  auth?: Choice<AuthState>;
  open?: Choice<Openness>;
}

const ENTRY: Searchable<Entry> = {
  words: remembered(({ rules, host }: Entry) => wordsOf(rules, [host])),
  objects: ({ rules }) => rules.flatMap(objectsOf),
  rules: ({ rules }) => rules,
  host: ({ host }) => host,
};

export function filtered(
  model: Model,
  lines: readonly Line[],
  filter: ExposureFilter,
): readonly Line[] {
  if (!Object.values(filter).some((part) => part?.length)) return lines;
  const { text, namespace, door, kind, state, scope, auth, open } = filter;
  const isSought = textFilter(model, text, ENTRY);
  return lines.filter((line) => {
    const [rule] = line.entry.rules;
    const route = parseId(rule.route);
    const standing = standingOf(model, line);
    return (
      admits(state, line.health.state) &&
      admits(door, rule.door) &&
      admits(kind, route.kind) &&
      admits(namespace, route.namespace) &&
      admits(scope, standing.scope) &&
      admits(auth, standing.auth) &&
      admits(open, standing.open) &&
      isSought(line.entry)
    );
  });
}

/** How many rows a filter leaves out only because their scope or authentication is unknown. */
export function unknownLeftOut(
  model: Model,
  lines: readonly Line[],
  filter: ExposureFilter,
): number {
  if (![filter.scope, filter.auth, filter.open].some((part) => part?.length)) return 0;
  const wider = filtered(model, lines, withUnknown(filter));
  return wider.length - filtered(model, wider, { ...filter, text: undefined }).length;
}
