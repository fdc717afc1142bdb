import { deepEqual } from '@/lib/base/collections/equal';
import { listed } from '@/lib/base/text/sentence';
import { freeAddress } from '@/lib/editing/design/address';
import type { Drafting } from '@/lib/editing/design/editor';
import { refuse } from '@/lib/editing/design/plan';
import { listenerAt } from '@/lib/editing/design/route';
import { waysThrough } from '@/lib/editing/design/ways';
import { covers } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import { maskData } from '@/lib/objects/manifests/mask-data';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import { listenerCard } from '../cards';
import { publish } from '../gestures/publish';
import type { StarterChoices } from '../part';
import { sampleOf } from '../samples';
import { NEW_ROUTE, type Starter, type StarterId, STARTERS, suggestedPath } from './catalogue';
import { compare, type Comparison } from './proof';
import { expose } from './recipes/expose';
import { https } from './recipes/https';
import { passThrough, passthrough } from './recipes/passthrough';
import { protect } from './recipes/protect';
import type { Recipe, Result } from './recipes/recipe';
import { canary, header } from './recipes/second-service';
import { strip } from './recipes/strip';
import { newlyOpen, takenFromOthers } from './side-effects';
import { servingRoutes, siteAt } from './site';

const RECIPES: Record<StarterId, Recipe> = {
  expose,
  canary,
  header,
  https,
  strip,
  protect,
  passthrough,
};

export interface Started {
  comparisons: Comparison[];
  cautions: string[];
}

/** Runs a starter on the route that serves the Service, or on a new one, and traces what it did. */
export function start(drafting: Drafting, id: string, choices: StarterChoices): Started {
  const starter = STARTERS.find((each) => each.id === id) ?? refuse(`There is no starter "${id}".`);
  const { service } = choices;
  const before = drafting.workspace.model;
  const draft = keepingMasks(drafting);
  const route = choices.route ?? onlyRoute(before, starter, choices);
  const {
    requests,
    cautions = [],
    focus = {},
    later,
  } = route === NEW_ROUTE
    ? onNewRoute(draft, starter, choices)
    : RECIPES[starter.id](draft, siteAt(before, route, service), choices, false);

  const { model: after, drafted } = draft.workspace;
  const changed = drafted
    .map((each) => each.id)
    .filter((each) => !deepEqual(before.snapshot.get(each)?.raw, after.snapshot.get(each)?.raw));
  return {
    comparisons: compare(requests, [
      ['Before', before],
      ['After', after],
      ...(later ? [later] : []),
    ]),
    cautions: [
      ...cautions,
      ...takenFromOthers(before, after, [...changed, route], service, focus),
      ...newlyOpen(before, after, service),
    ],
  };
}

/** Where none is named: the one that serves the Service, at the listener and host if they are given. */
function onlyRoute(
  model: Model,
  starter: Starter,
  { service, listener, hostname }: StarterChoices,
): Id {
  if (starter.id === 'expose' && listener) return NEW_ROUTE;
  const routes = servingRoutes(model, service)
    .filter(({ trouble, listeners }) => !trouble && (!listener || listeners.includes(listener)))
    .filter(
      ({ places }) =>
        !hostname ||
        starter.id === 'expose' ||
        places.some((place) => covers(place.split('/')[0], hostname)),
    )
    .map((each) => each.id);
  if (routes.length > 1)
    refuse(`${listed(routes.map(label))} serve ${label(service)}. Choose one.`);
  return routes[0] ?? NEW_ROUTE;
}

function onNewRoute(draft: Drafting, starter: Starter, choices: StarterChoices): Result {
  const { model } = draft.workspace;
  const { service } = choices;
  const listener = listenerAt(
    model,
    choices.listener ?? refuse('Choose a listener for the new route.'),
  );
  if (!starter.fits(listenerCard(model, listener)))
    refuse(`"${starter.title}" can't start from listener ${listener.name}.`);
  const free = freeAddress(model, listener, parseId(service).name);
  const hostname = choices.hostname || free.hostname;
  if (starter.id === 'passthrough') return passThrough(draft, listener, service, hostname);

  const needsHttp =
    !['expose', 'canary'].includes(starter.id) && listener.supportedKinds?.includes('HTTPRoute');
  const root = choices.hostname ? '/' : free.path;
  const path =
    starter.id === 'protect' ? root : choices.path || suggestedPath(starter.id, '') || root;
  const plan = publish(model, listener, service, {
    hostname,
    path,
    kind: needsHttp ? 'HTTPRoute' : choices.kind,
  });
  draft.carryOut(plan);
  const now = draft.workspace.model;
  if (starter.id !== 'expose')
    return RECIPES[starter.id](draft, siteAt(now, plan.route, service), choices, true);
  // A route that its listener does not admit yet is still worth drafting: Problems offers the mend.
  const rules = now.rulesOf(plan.route);
  const requests = [
    ...waysThrough(now, rules).map(({ request }) => request),
    ...rules.flatMap((rule) => sampleOf(now, rule) ?? []),
  ];
  return { requests: requests.slice(0, 1) };
}

/** Starters copy parts of a route, and the source's credentials in them must not reach the browser. */
function keepingMasks(draft: Drafting): Drafting {
  const masked = (edit: Edit): Edit => {
    if (edit.type === 'create' && !deepEqual(maskData(edit.manifest), edit.manifest))
      refuse(
        'This starter would have to copy a credential of the route into a new object. Credentials stay masked, so make this change in your own files.',
      );
    if (edit.type !== 'set' && edit.type !== 'append') return edit;
    const source = draft.workspace.base.snapshot.get(edit.object)?.raw;
    const hasCredentials = source && !deepEqual(maskData(source), source);
    return hasCredentials ? { ...edit, value: maskData(edit.value) } : edit;
  };
  return {
    get workspace() {
      return draft.workspace;
    },
    carryOut: (plan) => draft.carryOut({ ...plan, edits: plan.edits.map(masked) }),
  };
}
