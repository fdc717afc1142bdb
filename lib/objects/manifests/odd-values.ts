import { MASK } from '@/lib/base/credentials';
import { textsIn } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import type { Objection } from '@/lib/objects/kinds/kind';
import { Kinds } from '@/lib/objects/kinds/kinds';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { WORKLOADS } from './resource-from';

/** Values that are fine as YAML, and are hardly ever what their author meant. */
const ODDITIES = [
  {
    pattern: /^[“”„‘’].*[“”‘’"']$|\([“‘][^)]*[”’]\)/,
    message:
      'The typographic quotes (“ ” or ‘ ’) are part of this value. Replace them with plain ones.',
  },
  {
    pattern: /\{\{-? *(\.(Values|Release|Chart)\b|include |template |tpl )/,
    message:
      'This value is a template: {{ }} has not been rendered. Read the output of "helm template" instead.',
  },
];

const MASKED = 'This value is masked. Type the real one before you apply it.';
const SUSPECT = /\{\{|[“”„‘’•]/;

/** Adds what the API server would not notice. `text` only serves to skip the search. */
export function withOddValues(kinds: Kinds, resource: Resource, text: string): Resource {
  if (resource.kind === 'Secret' || !SUSPECT.test(text)) return resource;
  const refusals: Objection[] = [...resource.refusals];
  const warnings: Objection[] = [...resource.warnings];
  const holdsFreeText = resource.kind === 'ConfigMap' || WORKLOADS.has(resource.kind);
  for (const [path, value] of textsIn(resource.raw)) {
    const field = formatField(path);
    if (value.includes(MASK)) {
      // A mask must never be applied. An inline private key is gone for good, but routing does without it.
      const isKey = field === formatField(kinds.get(resource.kind)?.keyField ?? []);
      (isKey ? warnings : refusals).push({ field, message: MASKED });
      continue;
    }
    const message = holdsFreeText
      ? undefined
      : ODDITIES.find(({ pattern }) => pattern.test(value))?.message;
    if (!message) continue;
    const refused = refusals.findIndex((refusal) => refusal.field === field);
    if (refused < 0) warnings.push({ field, message });
    else refusals[refused] = { field, message };
  }
  return { ...resource, refusals, warnings };
}
