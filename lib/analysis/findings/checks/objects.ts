import type { Index } from '@/lib/base/collections/indexes';
import { KINDS } from '@/lib/objects/schemas/catalogue';
import { label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { type Flaw, NO_FLAWS, warning } from '../flaw';

const UNMODELLED = new Set(KINDS.filter(({ role }) => role === 'routing').map(({ kind }) => kind));

export const noteworthy: Index<Resource> = {
  name: 'noteworthy',
  keys: (one) => (one.warnings.length || UNMODELLED.has(one.kind) ? [''] : []),
};

/** What only some clusters accept. Beside a refusal it would be noise. */
export function schemaWarnings({ id, warnings, refusals }: Resource): readonly Flaw[] {
  if (refusals.length) return NO_FLAWS;
  return warnings.map(({ field, message }) =>
    warning({
      code: 'object-not-portable',
      origin: { object: id, field },
      message: `Not every cluster accepts ${label(id)}. ${message}`,
      root: { key: message },
    }),
  );
}

export function unmodelledKind({ id, kind }: Resource): readonly Flaw[] {
  if (!UNMODELLED.has(kind)) return NO_FLAWS;
  const origin = { object: id, field: 'kind' };
  const consequence = 'is missing from the exposure list, from traces and from these checks.';
  const message = `The kind ${kind} routes traffic, and is not modelled. What its objects expose ${consequence}`;
  return [
    {
      code: 'kind-not-modelled',
      severity: 'info',
      origin,
      message: `${label(id)} routes traffic, and its kind is not modelled. What it exposes ${consequence}`,
      root: { key: kind, whole: { origin, message } },
    },
  ];
}
