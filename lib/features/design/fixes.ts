import type { Flaw } from '@/lib/analysis/findings/flaw';
import { isInputError } from '@/lib/base/errors';
import { formatField } from '@/lib/base/field';
import { faultKey, type Remedy } from '@/lib/model/fault';
import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { label, parseId } from '@/lib/objects/snapshot/id';
import { attach } from './gestures/publish';
import { isWithin } from './plan';
import { referencesOf } from './references';
import { attachmentFaultsOf, remediesOf } from './remedies';
import { readRoute } from './routes/apis';
import type { Parent, Route } from './routes/route';
import { follow } from './starters/ways';
import { changesOf, type Workspace } from './workspace';

/** The compiler's remedies for these change the Gateway or the host name, never the listener. */
const MOVABLE = ['namespace-not-allowed', 'hostname-mismatch'];

/** Each costs a compilation of the route. */
const MOST_TRIED = 8;

/** What mends a flaw. A move to another listener comes first, since it needs nobody's consent. */
export function fixesFor(workspace: Workspace, flaw: Flaw): (Remedy & { done?: string })[] {
  const move = moveFor(workspace, flaw);
  return [
    ...(move ? [move] : []),
    ...removalsFor(workspace, flaw),
    ...prioritiesFor(workspace, flaw),
    ...remediesOf(workspace.model, flaw),
  ];
}

/** A reference to a Middleware that is gone can go too. */
function removalsFor({ model }: Workspace, { origin, related = [] }: Flaw): Remedy[] {
  const resource = model.snapshot.get(origin.object);
  return (resource ? referencesOf(resource) : [])
    .filter(({ target }) => related.includes(target) && target.startsWith('Middleware/'))
    .filter(({ target }) => !model.snapshot.get(target))
    .filter(({ path }) => isWithin(origin.field, formatField(path)))
    .map(({ target, remove }) => ({ title: `Do without ${label(target)}`, edits: remove() }));
}

/** Traefik ranks by a rule's length, so one whose text grows may hide a narrower one. */
function prioritiesFor(
  { base, model, drafted }: Workspace,
  { code, rule, request }: Flaw,
): Remedy[] {
  if (code !== 'rule-shadowed' || !rule?.priority || !request) return [];
  const { winner } = follow(model, request);
  if (!winner?.priority || winner.layer !== rule.layer) return [];
  const ranking = ({ route, origin }: Rule, value: number): Remedy[] => {
    const position = /^spec\.routes\[(\d+)\]$/.exec(origin.field)?.[1];
    // Zero stands for no priority at all.
    if (!position || !value || !drafted.some(({ id }) => id === route)) return [];
    const title = `Give rule ${Number(position) + 1} of ${parseId(route).name} priority ${value}`;
    return [
      { title, edits: [{ type: 'set', object: route, field: `${origin.field}.priority`, value }] },
    ];
  };
  // Its rank in the source keeps its order with every other neighbour too.
  const earlier = base
    .rulesOf(winner.route)
    .find(({ origin }) => origin.field === winner.origin.field);
  const below = Math.min(earlier?.priority?.value ?? Infinity, rule.priority.value - 1);
  return [...ranking(winner, below), ...ranking(rule, winner.priority.value + 1)];
}

/** To the first other listener of the same Gateway that is seen to take the route. */
function moveFor(workspace: Workspace, { code, origin, related = [] }: Flaw) {
  if (!MOVABLE.includes(code)) return undefined;
  const { model, drafted } = workspace;
  const resource = drafted.find(({ id }) => id === origin.object);
  const route = resource && readRoute(model, resource);
  const parent =
    route?.parents.find(({ field }) => isWithin(origin.field, field)) ??
    route?.parents.find(({ door }) => related.includes(door));
  if (!route || !parent) return undefined;

  const others = new Set(
    attachmentFaultsOf(model, origin.object)
      .filter((fault) => fault.code !== code || fault.origin.field !== origin.field)
      .map(faultKey),
  );
  const isSecure = Boolean(model.listener(parent.listener ?? '')?.tls);
  return model
    .listenersOf(parent.door)
    .filter(({ tls }) => tls ?? !isSecure)
    .flatMap((listener) => moveTo(model, route, parent, listener))
    .slice(0, MOST_TRIED)
    .find(({ edits }) => {
      const preview = model.preview(changesOf(workspace, edits), []);
      return attachmentFaultsOf(preview, origin.object).every((fault) =>
        others.has(faultKey(fault)),
      );
    });
}

function moveTo(model: Model, route: Route, parent: Parent, listener: Listener) {
  try {
    const { done, edits } = attach(model, route, listener, parent.field);
    return [{ title: `Move to listener ${listener.name}`, done, edits }];
  } catch (error) {
    if (!isInputError(error)) throw error;
    return [];
  }
}
