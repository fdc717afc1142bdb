import { isMapping } from '@/lib/base/data';
import type { Model } from '@/lib/model/model';
import { byTarget } from '@/lib/model/policy';
import { maskData } from '@/lib/objects/manifests/mask';
import { compareText } from '@/lib/objects/snapshot/age';
import type { Id } from '@/lib/objects/snapshot/id';

export interface PolicySummary {
  id: Id;
  /** Its spec on one line, less its targets: `retryConstraint.budget.percent: 20, …`. */
  settings: string;
}

const MAX_SETTINGS = 8;

/** Those that name the object as their target. */
export function policiesOf({ snapshot }: Model, id: Id): PolicySummary[] {
  return snapshot
    .lookup(byTarget, id)
    .toSorted((a, b) => compareText(a.id, b.id))
    .map((policy) => {
      const all = settingsIn(maskData(policy.raw.spec), '').filter(
        (one) => !one.startsWith('targetRef'),
      );
      return {
        id: policy.id,
        settings: all.slice(0, MAX_SETTINGS).join(', ') + (all.length > MAX_SETTINGS ? ', …' : ''),
      };
    });
}

function settingsIn(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => settingsIn(item, path));
  if (!isMapping(value)) return [`${path}: ${String(value).slice(0, 80)}`];
  return Object.entries(value).flatMap(([key, item]) =>
    settingsIn(item, path ? `${path}.${key}` : key),
  );
}
