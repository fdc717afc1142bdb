import { listed, percent } from '@/lib/base/text/sentence';
import { describeBackend } from '@/lib/routing/filters/describe';
import { isDelivered } from '@/lib/routing/walk/walk';
import type { Side } from './side';

/** How the copies of a forwarded request differ, in a sentence. */
export function mirrorDifference(before: Side, after: Side): string | undefined {
  if (!before.effect.mirrors.length && !after.effect.mirrors.length) return undefined;
  const [old, now] = [copiesOf(before), copiesOf(after)];
  const isSame =
    old.size === now.size &&
    [...old].every(([target, share]) => Math.abs(share - (now.get(target) ?? 0)) < 1e-9);
  if (isSame) return undefined;
  if (!now.size) return `No copy goes to ${describe(old)} any more.`;
  return `A copy goes to ${describe(now)}${old.size ? `; before, to ${describe(old)}` : ''}.`;
}

/** For each mirror, the share of the forwarded requests that it gets. */
function copiesOf({ journey }: Side): Map<string, number> {
  const served = journey.deliveries.filter(isDelivered);
  const whole = served.reduce((sum, { backend }) => sum + backend.share, 0);
  const copies = new Map<string, number>();
  for (const { backend, runs } of served) {
    for (const { filter } of [...journey.runs, ...runs]) {
      if (filter.type !== 'mirror' || filter.percent <= 0 || filter.backend.fault) continue;
      const target = describeBackend(filter.backend);
      const share = (backend.share / whole) * (filter.percent / 100);
      copies.set(target, (copies.get(target) ?? 0) + share);
    }
  }
  return copies;
}

function describe(copies: ReadonlyMap<string, number>): string {
  return listed([...copies].map(([target, share]) => `${target} (${percent(share)})`).sort());
}
