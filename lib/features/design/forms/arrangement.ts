import { formatField } from '@/lib/base/field';
import type { FormField, Group } from '@/lib/editing/design/form';

type Leaf = Exclude<FormField, Group>;

const leavesOf = (fields: readonly FormField[]): Leaf[] =>
  fields.flatMap((field) => (field.control === 'group' ? leavesOf(field.fields) : field));

const keyOf = ({ path, label }: Leaf) => `${formatField(path)} ${label}`;

/**
 * A form may list first what is set, but a box must not move away while it is typed in. Gives
 * `fields` as `earlier` had them, unless they are other fields.
 */
export function arrangedAs(
  earlier: readonly FormField[],
  fields: readonly FormField[],
): FormField[] | undefined {
  const now = new Map(leavesOf(fields).map((leaf) => [keyOf(leaf), leaf]));
  const keys = new Set(leavesOf(earlier).map(keyOf));
  if (keys.size !== now.size || [...keys].some((key) => !now.has(key))) return undefined;
  const arrange = (field: FormField): FormField =>
    field.control === 'group'
      ? { ...field, fields: field.fields.map(arrange) }
      : (now.get(keyOf(field)) ?? field);
  return earlier.map(arrange);
}
