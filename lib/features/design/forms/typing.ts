import { formatField } from '@/lib/base/field';
import type { Engine } from '@/lib/editing/design/designer';
import type { Input } from '@/lib/editing/design/form';
import type { Id } from '@/lib/objects/snapshot/id';
import { editWithDependents, objectsIn } from '../dependents/follow';
import type { Unshared } from '../dependents/unshared';
import { formEdits } from './edits';

/** What one box of a form says now. */
export interface Entry {
  object: Id;
  input: Input;
  value: unknown;
}

/**
 * Each key stroke is made on the draft as it was when typing began. So what was typed on the way
 * leaves no trace: a line that went with an emptied box is back, with its comment and its dependents.
 */
export interface Typing {
  start: string;
  /** One for each field: the one that is typed in, and before it any since one was left empty. */
  entries: Entry[];
  /** The draft with them. */
  text: string;
}

const fieldKey = ({ object, input }: Entry) => `${object} ${formatField(input.path)}`;

/** Several boxes may each show a part of one field. */
export const boxKey = (entry: Entry) => `${fieldKey(entry)} ${entry.input.label}`;

/** `earlier` goes on if nothing else has changed the draft since. */
export function typeIn(
  engine: Engine,
  draft: string,
  entry: Entry,
  earlier: Typing | undefined,
  unshared: readonly Unshared[],
): Typing {
  const isThisField = (each: Entry) => fieldKey(each) === fieldKey(entry);
  const goesOn =
    earlier?.text === draft &&
    earlier.entries.some((each) => isThisField(each) || each.value === undefined);
  const { start, entries: before } = goesOn ? earlier : { start: draft, entries: [] };
  const { input } = before.find((each) => boxKey(each) === boxKey(entry)) ?? entry;
  const entries = [...before.filter((each) => !isThisField(each)), { ...entry, input }];
  const write = (text: string, { object, input: { path, kept, written }, value }: Entry) => {
    const resource = objectsIn(engine.kinds, text).find(({ id }) => id === object);
    const edits = resource ? formEdits(resource, [[path, written?.(value) ?? value]], kept) : [];
    return editWithDependents(engine, text, edits, unshared);
  };
  return { start, entries, text: entries.reduce(write, start) };
}
