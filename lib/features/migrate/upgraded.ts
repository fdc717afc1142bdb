import { loss } from '@/lib/apis/gateway-api/migration/loss';
import type { Manifest } from '@/lib/apis/gateway-api/migration/manifest';
import { isOldGatewayApi, OLD_GATEWAY_KINDS } from '@/lib/apis/gateway-api/upgrade/objects';
import { valueAt } from '@/lib/base/data';
import { upgradeOf, upgraderOf, withCompanions } from '@/lib/editing/upgrade';
import type { Fault } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { resourceFrom } from '@/lib/objects/manifests/resource-from';
import { label } from '@/lib/objects/snapshot/id';
import type { Change, Resource } from '@/lib/objects/snapshot/resource';
import { oldRouteKinds } from './selection';

export interface Upgraded {
  /** The source with these objects in today's spelling. */
  model: Model;
  /** What the result is compared with: the source, with the upgrades of what is taken to be served. */
  baseline: Model;
  /** Those of them that outlive the migration. */
  manifests: Manifest[];
  losses: Fault[];
}

/** A migration's first step. */
export function upgraded(model: Model, chosen: readonly Resource[]): Upgraded {
  const changes: Change[] = [];
  const meant: Change[] = [];
  const manifests: Manifest[] = [];
  const losses: Fault[] = [];
  const { snapshot } = model;
  // A spelling that is refused today was written for a cluster that served it. But a source with one
  // of today's Gateways is no such cluster, and a superseded group is traced as it is written.
  const isCurrent = snapshot.ofKind('Gateway').some((one) => !isOldGatewayApi(snapshot, one));
  const isTakenAsServed = (old: Resource) =>
    OLD_GATEWAY_KINDS.includes(old.kind)
      ? !isCurrent
      : !snapshot.kinds.get(old.kind, old.group)?.isSuperseded;
  for (const old of withCompanions(model, chosen)) {
    const { id, kind, raw } = old;
    if (
      oldRouteKinds(model).includes(kind) &&
      model.rulesOf(id).some(({ fault }) => !fault) &&
      upgraderOf(model, old)?.staysAsWritten?.(model)
    )
      continue;
    const data = upgradeOf(model, old);
    const resource = data && resourceFrom(model.snapshot.kinds, data, 'overlay');
    if (!data || resource?.id !== id) continue;
    const [refusal] = resource.refusals;
    if (refusal) {
      const message = `${label(id)} is not upgraded, since the API server would still refuse it. ${refusal.message}`;
      losses.push(loss('migration-rule-lost', { object: id, field: refusal.field }, message));
      continue;
    }
    const change: Change = { type: 'put', resource };
    changes.push(change);
    if (isTakenAsServed(old)) {
      meant.push(change);
      if (!kind.startsWith('Gateway')) losses.push(comparedAsUpgraded(old));
    }
    if (!oldRouteKinds(model).includes(kind))
      manifests.push({
        id,
        data,
        from: id,
        notes: [`Upgraded from the spelling of ${sourceOf(old)}.`],
      });
    if (OLD_GATEWAY_KINDS.includes(kind) && valueAt(raw, ['spec', 'tls', 'certificateRef']))
      losses.push(
        loss(
          'migration-setting-lost',
          { object: id, field: 'spec.tls' },
          `${label(id)} loses its certificate, since a route no longer has one. Name it in a listener of the Gateway.`,
        ),
      );
  }
  const now = model.overlay(changes);
  const baseline = meant.length === changes.length ? now : model.overlay(meant);
  return { model: now, baseline, manifests, losses };
}

function comparedAsUpgraded({ id }: Resource): Fault {
  const message = `${label(id)} has a spelling that today's clusters do not serve. The comparison takes it as served, so if it is not, its requests are newly let in.`;
  return loss('migration-spelling-upgraded', { object: id, field: 'apiVersion' }, message);
}

const sourceOf = ({ group, version }: Resource) =>
  group === 'gateway.networking.k8s.io' ? 'networking.x-k8s.io/v1alpha1' : `${group}/${version}`;
