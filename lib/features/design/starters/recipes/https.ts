import { uniqueBy } from '@/lib/base/collections/group';
import { change } from '@/lib/editing/design/editor';
import { refuse } from '@/lib/editing/design/plan';
import { isSecure, listenerAt } from '@/lib/editing/design/route';
import { follow, isHttpsTarget, locationOf, type Way } from '@/lib/editing/design/ways';
import type { Model } from '@/lib/model/model';
import type { TraceRequest } from '@/lib/model/request';
import { label } from '@/lib/objects/snapshot/id';
import { portOddness } from '@/lib/routing/walk/sample';
import type { Journey } from '@/lib/routing/walk/walk';
import { redirectorOf } from '../editors/redirects';
import { insist, inWords, told } from '../proof';
import { siteAt } from '../site';
import type { Recipe } from './recipe';

const asPlain = (request: TraceRequest): TraceRequest => ({
  ...request,
  url: request.url.replace(/^https(:\/\/[^/:]+)(:\d+)?/, 'http$1'),
});

export const https: Recipe = (draft, start, _choices, isNewRoute) => {
  const { id, kind } = start.route.resource;
  if (start.route.traffic !== 'http') refuse(`A ${kind} has no redirects.`);
  const redirector = redirectorOf(start);

  const secured = redirector.secure(start);
  if (secured.edits.length) change(draft, start, `Put ${label(id)} on HTTPS alone`, secured.edits);
  const site = siteAt(draft.workspace.model, id, start.service);
  const oddness = ({ request, rule }: Way) =>
    2 * portOddness(request) + Number(!isSecure(listenerAt(site.model, rule.listener ?? '')));
  const targets = site.ways.filter(isHttpsTarget).sort((a, b) => oddness(a) - oddness(b));
  const encrypted = uniqueBy(
    targets.map(({ request }) => request),
    inWords,
  );
  const [main] = encrypted;
  if (!main)
    refuse(
      `${label(id)} is not served over HTTPS, so a redirect would lead nowhere. Give it TLS first.`,
    );
  const plain = encrypted.map(asPlain);
  const leadsThere = (journey: Journey) => {
    const location = locationOf(journey) ?? '';
    const target = URL.canParse(location) ? new URL(location) : undefined;
    return (
      target?.hostname === journey.request.host &&
      encrypted.some(({ url }) => new URL(url).origin === target.origin)
    );
  };
  const isRedirected = (model: Model) =>
    plain.every((request) => leadsThere(follow(model, request)));

  if (!isRedirected(site.model))
    redirector.redirect(draft, site, Number(new URL(main.url).port) || undefined);
  else if (!isNewRoute && !secured.edits.length)
    refuse(
      `Plain HTTP is redirected already, so there is nothing to add. ${told(site.model, asPlain(main))}`,
    );
  const after = draft.workspace.model;
  insist(after, plain, leadsThere);
  insist(after, encrypted, (journey) => journey.winner?.route === id && !locationOf(journey));
  return { requests: [asPlain(main), main], cautions: secured.cautions };
};
