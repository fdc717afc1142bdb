import {
  guardAnnotations,
  ignoredGuard,
  SOUNDS_LIKE_A_GUARD,
} from '@/lib/analysis/diagnosis/ignored-guard';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import { isGuard } from '@/lib/routing/filters/guard';
import { isSameRule } from '@/lib/routing/walk/served';
import type { Journey } from '@/lib/routing/walk/walk';

/** A request that had to pass a check before now reaches a backend without one. */
export function opensUp(before: Journey, after: Journey): boolean {
  const isGuarded = ({ runs }: Journey) => runs.some(({ filter }) => isGuard(filter));
  return (
    isGuarded(before) &&
    !isGuarded(after) &&
    ['forwarded', 'unmodelled'].includes(after.ending.type)
  );
}

/** A rule of these routes asked for a check, even a broken one, and now serves without. */
export function losesGuard(before: Model, after: Model, routes: readonly Id[]): boolean {
  const asksForGuard = (rule: Rule) =>
    rule.filters.some(isGuard) ||
    // No controller reads the annotations of an Ingress that none takes, and another class may ignore them.
    (rule.fault !== undefined && guardAnnotations(before.snapshot.get(rule.route)).length > 0) ||
    ignoredGuard(before, rule) !== undefined ||
    rule.uses?.some(
      (id) =>
        /^(Middleware|Secret)/.test(id) && !before.snapshot.get(id) && SOUNDS_LIKE_A_GUARD.test(id),
    );
  const isOpen = ({ fault, filters }: Rule) =>
    !fault &&
    !filters.some(
      (one) => isGuard(one) || one.type === 'respond' || (one.type === 'opaque' && one.uncertain),
    );
  return routes.some((route) => {
    const open = after.rulesOf(route).filter(isOpen);
    return before
      .rulesOf(route)
      .some((old) => asksForGuard(old) && open.some((rule) => isSameRule(old, rule)));
  });
}
