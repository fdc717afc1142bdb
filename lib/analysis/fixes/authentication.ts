import { ignoredGuard } from '@/lib/analysis/findings/mistakes/ignored-guard';
import type { Filter } from '@/lib/model/filter';
import { isGuard, isUnmodelledGuard } from '@/lib/model/guard';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import { guardAnnotations, isNamedAsGuard } from '@/lib/routing/guards/names';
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

function alwaysAnswers(filter: Filter): boolean {
  if (filter.type === 'redirect') return !filter.when && !filter.unlessThere;
  return filter.type === 'respond';
}

/** A rule of these routes asked for a check, even a broken one, and now serves without. */
export function losesGuard(before: Model, after: Model, routes: readonly Id[]): boolean {
  const asksForGuard = (rule: Rule) =>
    rule.filters.some(isGuard) ||
    // No controller reads the annotations of an Ingress that none takes, and another class may ignore them.
    (rule.fault !== undefined && guardAnnotations(before.snapshot.get(rule.route)).length > 0) ||
    ignoredGuard(before, rule) !== undefined ||
    rule.uses?.some(
      (id) => /^(Middleware|Secret)/.test(id) && !before.snapshot.get(id) && isNamedAsGuard(id),
    );
  const isOpen = ({ fault, filters }: Rule) =>
    !fault && !filters.some((one) => isGuard(one) || alwaysAnswers(one) || isUnmodelledGuard(one));
  return routes.some((route) => {
    const open = after.rulesOf(route).filter(isOpen);
    return before
      .rulesOf(route)
      .some((old) => asksForGuard(old) && open.some((rule) => isSameRule(old, rule)));
  });
}
