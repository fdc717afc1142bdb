import { valueAt } from '@/lib/base/data';
import { installations } from '@/lib/controllers/traefik/compile/installation';
import type { Fault } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { resourceFrom } from '@/lib/objects/manifests/resource-from';
import { label } from '@/lib/objects/snapshot/id';
import type { Change, Resource } from '@/lib/objects/snapshot/resource';
import type { Manifest } from '../emit/manifest';
import { loss } from '../loss';
import { OLD_ROUTE_KINDS } from '../selection';
import { isOldGatewayApi, OLD_GATEWAY_KINDS } from './gateway-api';
import { isOldTraefik } from './traefik';
import { upgradeOf, withCompanions } from './upgrade';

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
  // of today's Gateways is no such cluster, and Traefik's old group is traced as it is written.
  const isCurrent = snapshot.ofKind('Gateway').some((one) => !isOldGatewayApi(snapshot, one));
  const isTakenAsServed = (old: Resource) =>
    OLD_GATEWAY_KINDS.includes(old.kind) ? !isCurrent : !isOldTraefik(old);
  for (const old of withCompanions(model, chosen)) {
    const { id, kind, raw } = old;
    // A Traefik that still reads an old route has compiled it, and its priority rests on the old text.
    if (
      OLD_ROUTE_KINDS.includes(kind) &&
      model.rulesOf(id).some(({ fault }) => !fault) &&
      hasVersion(model)
    )
      continue;
    const data = upgradeOf(model, old);
    const resource = data && resourceFrom(data, 'overlay');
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
    if (!OLD_ROUTE_KINDS.includes(kind))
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

/** With no image in sight, Traefik's version follows from the objects' group, and so changes with it. */
function hasVersion({ cluster }: Model): boolean {
  return installations(cluster).some(({ tag }) => tag);
}
