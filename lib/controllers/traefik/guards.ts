import { valueAt } from '@/lib/base/data';
import { formatField } from '@/lib/base/field';
import type { Filter } from '@/lib/model/filter';
import { Model } from '@/lib/model/model';
import { parseId } from '@/lib/objects/snapshot/id';
import type { Finder } from '@/lib/routing/guards/unseen-guards';
import { hasDisputedOptions } from '@/lib/routing/walk/handshake';
import type { Way } from '@/lib/routing/walk/way';

const TLS_OPTIONS = [
  ['spec', 'tls', 'options', 'name'],
  ['metadata', 'annotations', 'traefik.ingress.kubernetes.io/router.tls.options'],
];

export const unseen: Finder = ({ snapshot }, { route, tls, uses = [] }) => {
  if (tls !== 'terminate' || uses.some((id) => id.startsWith('TLSOption') && snapshot.get(id)))
    return undefined;
  const path = TLS_OPTIONS.find(
    (one) => (valueAt(snapshot.get(route)?.raw, one) || 'default') !== 'default',
  );
  return (
    path && {
      at: { object: route, field: formatField(path) },
      why: "its TLS options can't be seen, and may ask for a client certificate.",
    }
  );
};

export function whyLoginMayFail(
  { origin }: Filter,
  { rule }: Way,
  model: Model,
): string | undefined {
  return parseId(origin.object).kind.startsWith('TLSOption') && hasDisputedOptions(model, rule)
    ? 'routes for this host disagree on TLS options, so Traefik uses its default ones'
    : undefined;
}
