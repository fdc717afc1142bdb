import { deepEqual } from '@/lib/base/collections/equal';
import { isMapping, valueAt, withValue } from '@/lib/base/data';
import { type FieldPath, formatField } from '@/lib/base/field';
import type { Input } from '@/lib/editing/design/form';
import { removal } from '@/lib/editing/design/removal';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Resource } from '@/lib/objects/snapshot/resource';

/** Writes values into an object. Undefined removes a field, with what it leaves empty below `kept`. */
export function formEdits(
  { id, raw }: Pick<Resource, 'id' | 'raw'>,
  sets: readonly [FieldPath, unknown][],
  kept: number,
): Edit[] {
  const edits: Edit[] = [];
  let now: unknown = raw;
  for (const [path, value] of sets) {
    if (deepEqual(valueAt(now, path), value)) continue;
    if (value !== undefined)
      edits.push({ type: 'set', object: id, field: formatField(path), value });
    else if (isMapping(now)) edits.push(...removal({ id, raw: now }, path, kept));
    now = withValue(now, path, value);
  }
  return edits;
}

/** An input's value as its box shows it. */
export function typedOf({ control, value }: Input): string {
  if (control === 'texts' && Array.isArray(value)) return value.join(', ');
  if (control === 'map' && isMapping(value)) {
    return Object.entries(value)
      .map(([key, item]) => `${key}: ${String(item)}`)
      .join('\n');
  }
  if (value === undefined || value === null) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** What the text in a box stands for. Text in a box for a number stays text, and is then refused. */
export function valueOf(input: Input, typed: string): unknown {
  if (!typed.trim()) return undefined;
  switch (input.control) {
    case 'text':
    case 'flag':
      return typed;
    case 'number':
    case 'port':
      return /^\s*-?\d{1,15}\s*$/.test(typed) ? Number(typed) : typed;
    case 'texts':
      return typed
        .split(',')
        .map((item) => item.trim())
        .filter(Boolean);
    case 'map': {
      const lines = typed.split('\n').filter((line) => line.trim());
      return Object.fromEntries(
        lines
          .map((line) => line.split(/:(.*)/).map((part) => part.trim()))
          .map(([key, item = '']) => [key, item]),
      );
    }
  }
}

/** A list or map whose items would not survive being shown in a box, and so is edited as YAML. */
export function fitsBox(input: Input): boolean {
  const { value, control } = input;
  if (value === undefined || value === null || (control !== 'texts' && control !== 'map')) {
    return typeof value !== 'string' || !value.includes('\n');
  }
  return deepEqual(valueOf(input, typedOf(input)) ?? (control === 'map' ? {} : []), value);
}
