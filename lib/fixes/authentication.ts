import { isSameRule } from '@/lib/diagnosis/served';
import { isGuard } from '@/lib/filters/guard';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import type { Id } from '@/lib/snapshot/id';
import type { Resource } from '@/lib/snapshot/resource';
import type { Journey } from '@/lib/trace/walk';

/** Of an object that is missing, only the name tells what it was for. */
const SOUNDS_LIKE_A_GUARD = /auth|sso|oidc|jwt|login|passw|allowlist|whitelist|protect/i;

/** No controller reads the annotations of an Ingress that none takes, and another class may ignore them. */
function annotatesGuard(route?: Resource): boolean {
  return Object.entries(route?.annotations ?? {}).some(
    ([key, value]) =>
      /\/auth-(type|url)$/.test(key) ||
      (key.endsWith('.middlewares') && SOUNDS_LIKE_A_GUARD.test(value)),
  );
}

/** A request that had to pass a check before now reaches a backend without one. */
export function opensUp(before: Journey, after: Journey): boolean {
  const isGuarded = ({ runs }: Journey) => runs.some(({ filter }) => isGuard(filter));
  return isGuarded(before) && !isGuarded(after) && after.ending.type === 'forwarded';
}

/** A rule of these routes asked for a check, even a broken one, and now serves without. */
export function losesGuard(before: Model, after: Model, routes: readonly Id[]): boolean {
  const asksForGuard = ({ route, fault, filters, uses = [] }: Rule) =>
    filters.some(isGuard) ||
    (fault !== undefined && annotatesGuard(before.snapshot.get(route))) ||
    uses.some(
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
