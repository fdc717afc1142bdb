import type { Index } from '@/lib/base/collections/indexes';
import type { Fragment } from '@/lib/model/fragment';
import { type ConditionPair, conditionsOf } from '@/lib/model/reported-status';
import { isKind } from '@/lib/objects/schemas/kinds';
import { type Id, idOf, label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { type Flaw, NO_FLAWS, warning } from '../flaw';
import type { Survey } from '../survey';

const COMPARED = ['Accepted', 'ResolvedRefs', 'Programmed'];

const drafts: Index<Resource> = {
  name: 'drafts',
  keys: ({ provenance }) => (provenance === 'overlay' ? [''] : []),
};

/** What a controller wrote into `status`, held against what follows from the specs. */
export function reportedStatus({ conditions: [first] }: Fragment, survey: Survey): readonly Flaw[] {
  const { live } = survey.model.snapshot.coverage;
  // The fragment changes with its own object, so this needs no reading.
  const resource = first && survey.model.snapshot.get(first.object);
  if (!resource || resource.provenance === 'overlay' || !(live || resource.raw.status))
    return NO_FLAWS;
  const pairs = conditionsOf(survey.model, resource).filter(({ type }) => COMPARED.includes(type));
  const flaw =
    stale(resource, pairs) ??
    disagreeing(resource, pairs, survey) ??
    (live && absent(resource, pairs, survey));
  return flaw ? [flaw] : NO_FLAWS;
}

/** The API server fills in a new Gateway's conditions as Unknown, before any controller has. */
const isAnswered = ({ reported }: ConditionPair) =>
  Boolean(reported && reported.status !== 'Unknown');

function subjectOf({ id }: Resource, { parent, listener }: ConditionPair): string {
  if (listener) return `listener ${listener} of ${label(id)}`;
  return parent ? `${label(id)} on ${label(parent)}` : label(id);
}

function stale(resource: Resource, pairs: ConditionPair[]): Flaw | undefined {
  // A report for a parent that the route has since left is only a leftover.
  const pair = pairs.find((one) => one.outdated && one.computed && isAnswered(one));
  if (!pair) return undefined;
  return warning({
    code: 'status-stale',
    origin: { object: resource.id, field: 'status' },
    message: `The status of ${subjectOf(resource, pair)} describes an earlier generation, so the controller has not taken up the latest change. If this lasts, check that it is running.`,
    root: { key: pair.parent ?? resource.id },
  });
}

function disagreeing(resource: Resource, pairs: ConditionPair[], survey: Survey): Flaw | undefined {
  const differing = pairs.filter(
    (one) =>
      isAnswered(one) &&
      one.computed &&
      ![one.reported?.status, 'Unknown'].includes(one.computed.status),
  );
  const pair = differing.find(({ reported }) => reported?.status === 'False') ?? differing[0];
  // No controller has seen a draft, or what follows from it.
  if (!pair || survey.objects(drafts, '').length) return undefined;
  const { type, reported, computed, parent } = pair;
  const said = [reported?.reason, reported?.message?.replace(/\.$/, '')].filter(Boolean).join(': ');
  const view =
    reported?.status === 'False'
      ? `(${said || 'no reason given'}), though the objects look right. It knows something that they don't show, so trust it over a trace.`
      : `though by the objects it is False (${computed?.reason}). The controller is more lenient than the specification, or has missed a change.`;
  return warning({
    code: 'status-disagrees',
    origin: { object: resource.id, field: 'status' },
    related: parent ? [parent] : [],
    message: `The controller reports ${type}=${reported?.status} for ${subjectOf(resource, pair)} ${view}`,
    root: { key: `${parent ?? resource.id} ${type} ${said}` },
  });
}

function absent(resource: Resource, pairs: ConditionPair[], survey: Survey): Flaw | undefined {
  const pair = pairs.find(
    (one) =>
      one.type === 'Accepted' &&
      !one.listener &&
      one.computed?.status === 'True' &&
      !isAnswered(one),
  );
  if (!pair || pairs.some((one) => one.parent === pair.parent && isAnswered(one))) return undefined;
  if (pair.parent && survey.object(pair.parent)?.provenance === 'overlay') return undefined;
  const silent = highestSilent(resource, pair.parent, survey);
  const advice = silent.id.startsWith('Gateway')
    ? 'Its controller is not running, or does not watch it.'
    : "Its parent's controller does not watch this kind or namespace, or may not write its status.";
  return warning({
    code: 'status-absent',
    origin: { object: silent.id, field: 'status' },
    affects: [resource.id],
    message: `No controller has reported on ${label(silent.id)}, so it may not be in effect. ${advice}`,
    root: { key: silent === resource ? (pair.parent ?? resource.id) : silent.id },
  });
}

/** A controller that is down is one finding: on the class or the Gateway, not on each route. */
function highestSilent(resource: Resource, parent: Id | undefined, survey: Survey): Resource {
  const id = isKind(resource, 'Gateway')
    ? idOf('GatewayClass', '', resource.body.spec.gatewayClassName)
    : parent;
  const above = id === undefined ? undefined : survey.object(id);
  const isSilent = (one: Resource) =>
    survey.once(`silent ${one.id}`, () => !conditionsOf(survey.model, one).some(isAnswered));
  return above && isSilent(above) ? highestSilent(above, undefined, survey) : resource;
}
