import type { Standing } from '@/lib/analysis/fixes/patch/trial';
import { groupBy } from '@/lib/base/collections/group';
import { capitalized, counted } from '@/lib/base/text/sentence';

/** The name of the draft's layer, and so the `file` of its objects and errors. */
export const DRAFT_LAYER = 'draft';

/** How the name of a tried fix's layer starts. */
export const FIX_LAYER = 'fix: ';

export const pasteName = (number: number) => `paste ${number}`;

/** Each is also the word for it on every screen. */
export type LayerKind = 'draft' | 'fix' | 'paste' | 'file';

interface Named {
  name: string;
}

export function kindOf({ name }: Named): LayerKind {
  if (name === DRAFT_LAYER) return 'draft';
  if (name.startsWith(FIX_LAYER)) return 'fix';
  return /^paste \d+$/.test(name) ? 'paste' : 'file';
}

/** A file's name stays as it is spelt. */
export function titleOf(layer: Named): string {
  return kindOf(layer) === 'file' ? layer.name : capitalized(layer.name);
}

/** `Trying 1 fix`, `Draft + 2 pastes`. `draft` is what to say of the draft, if there is one. */
export function summaryOf(
  others: readonly Named[],
  draft?: string,
  trials: Record<string, Standing> = {},
): string {
  const stateOf = ({ name }: Named) => trials[name]?.state ?? 'tried';
  const inForce = others.filter((layer) => stateOf(layer) === 'tried');
  if (others.length && !inForce.length && !draft) {
    const word = others.every((layer) => stateOf(layer) === 'applied') ? 'applied' : 'outdated';
    return counted(others.length, `${word} fix`, `${word} fixes`);
  }
  const kinds = [...groupBy(inForce, kindOf)];
  const counts = kinds.map(([kind, { length }]) =>
    counted(length, kind, kind === 'fix' ? 'fixes' : undefined),
  );
  const summary = [...(draft ? [draft] : []), ...counts].join(' + ');
  return !draft && kinds[0]?.[0] === 'fix' ? `Trying ${summary}` : summary;
}

/** What to call an object from these layers: by their kind, where they have only one. */
export function markOf(layers: readonly Named[]): string {
  const [kind, other] = new Set(layers.map(kindOf));
  return kind && !other ? capitalized(kind) : 'Overlay';
}
