import { deepEqual } from '@/lib/base/collections/equal';
import { MASK, maskValue } from '@/lib/base/credentials';
import { textsIn, valueAt, withValue } from '@/lib/base/data';
import type { FieldPath } from '@/lib/base/field';
import type { Objects } from '@/lib/objects/snapshot/snapshot';
import type { Span } from './documents';
import { rewriteYaml } from './edit-yaml';
import { hideInData, maskData, nameBeside } from './mask-data';
import { objectsWrittenIn, withSpan } from './written';

/** Characters before a mask that must be unchanged for it to stand for the same value. */
const CONTEXT = 16;

/**
 * Puts the real values back for the masks in `edited`, from the unmasked objects. A mask
 * whose value is not certain stays, and `readManifests` refuses an object that has one.
 */
export function unmask(edited: string, original: Objects): string {
  if (!edited.includes(MASK)) return edited;

  const bySpan = new Map<Span, unknown>();
  for (const { resource, span, data, path } of objectsWrittenIn(original.kinds, edited)) {
    const real = span.text.includes(MASK) ? original.get(resource.id)?.raw : undefined;
    if (real)
      bySpan.set(
        span,
        withValue(bySpan.get(span) ?? data, path, restore(valueAt(data, path), real)),
      );
  }
  return [...bySpan].reduceRight(
    (text, [span, data]) => withSpan(text, span, rewriteYaml(span.text, data)),
    edited,
  );
}

/** A stored draft may also have masks for values that give nothing away, such as a switch. */
function restore(edited: unknown, real: unknown): unknown {
  return [maskData(real), hideInData(real, maskValue)].reduce(
    (data, masked) => restoreFrom(data, real, masked),
    edited,
  );
}

function restoreFrom(edited: unknown, real: unknown, masked: unknown): unknown {
  const hidden = [...textsIn(masked)].filter(([, text]) => text.includes(MASK));
  let result = edited;
  for (const [path, text] of textsIn(edited)) {
    if (!text.includes(MASK)) continue;
    const candidates = hidden.flatMap(([at, shown]) => {
      const value =
        roleOf(masked, at) === roleOf(edited, path) && fill(text, shown, String(valueAt(real, at)));
      return value ? [{ value, likeness: likeness(edited, path, masked, at) }] : [];
    });
    const best = Math.max(...candidates.map((each) => each.likeness));
    const [value, ...others] = new Set(
      candidates.filter((each) => each.likeness === best).map((each) => each.value),
    );
    if (value && !others.length) result = withValue(result, path, value);
  }
  return result;
}

/** What a value is for, whichever rule it has moved to. */
function roleOf(data: unknown, path: FieldPath): string {
  const name = nameBeside(valueAt(data, path.slice(0, -1)), String(path.at(-1)));
  return [...path.filter((key) => typeof key === 'string'), name?.toLowerCase()].join(' ');
}

/** How much of the surroundings of two values is the same. Their position only breaks a tie. */
function likeness(edited: unknown, path: FieldPath, masked: unknown, at: FieldPath): number {
  let score = 0;
  let isInPlace = true;
  for (let depth = 0; depth < path.length; depth++) {
    const here = valueAt(edited, path.slice(0, depth));
    const there = valueAt(masked, at.slice(0, depth));
    if (Array.isArray(here) && Array.isArray(there))
      isInPlace &&= here.length === there.length && path[depth] === at[depth];
    else
      score += Object.entries(here ?? {}).filter(([key, value]) =>
        deepEqual(value, valueAt(there, [key])),
      ).length;
  }
  return score + (isInPlace ? 0.5 : 0);
}

/** `edited` with the parts of `real` that `shown` hides, if the text before each mask still agrees. */
function fill(edited: string, shown: string, real: string): string | undefined {
  if (edited === shown) return real;
  const [parts, known] = [edited.split(MASK), shown.split(MASK)];
  if (parts.length !== known.length) return undefined;
  let result = '';
  let position = 0;
  for (const [index, before] of known.slice(0, -1).entries()) {
    const part = parts[index] ?? '';
    const after = known[index + 1] ?? '';
    if (part.slice(-CONTEXT) !== before.slice(-CONTEXT) || !after !== !parts[index + 1])
      return undefined;
    const start = position + before.length;
    position =
      index === known.length - 2 ? real.length - after.length : real.indexOf(after, start + 1);
    result += part + real.slice(start, position);
  }
  return result + parts.at(-1);
}
