import { FIRST_PERCENT } from '@/lib/editing/design/backends';
import { change, HEADER, type Site } from '@/lib/editing/design/editor';
import { refuse } from '@/lib/editing/design/plan';
import { follow, pathAt, signedIn } from '@/lib/editing/design/ways';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import { insist, told } from '../proof';
import { alsoDiverted } from '../side-effects';
import { editorOf, type Recipe } from './recipe';

export function secondOf({ service }: Site, second?: Id): Id {
  if (second === service) refuse(`Choose a second Service that is not ${label(service)} itself.`);
  return second ?? refuse('Choose the second Service.');
}

export const canary: Recipe = (draft, site, choices) => {
  const second = secondOf(site, choices.second);
  const done = `Gave ${parseId(second).name} ${FIRST_PERCENT}% of the traffic of ${label(site.route.resource.id)}`;
  const after = change(draft, site, done, editorOf(site).split(second));
  const requests = site.ways.map(signedIn);
  insist(after, requests, (journey) => [site.service, second].every((id) => pathAt(journey, id)));
  return { requests: requests.slice(0, 1), cautions: alsoDiverted(site, after, second) };
};

export const header: Recipe = (draft, site, choices) => {
  const second = secondOf(site, choices.second);
  const headers = { [HEADER.name]: HEADER.value };
  const plain = site.ways.map(signedIn);
  const marked = plain.map((request) => ({
    ...request,
    headers: { ...request.headers, ...headers },
  }));
  const decided = marked.find(
    (request, index) =>
      plain[index]?.headers?.[HEADER.name] || !pathAt(follow(site.model, request), site.service),
  );
  if (decided) refuse(`${HEADER.name} is routed already. ${told(site.model, decided)}`);

  const done = `Sent the requests of ${label(site.route.resource.id)} that have ${HEADER.name}: ${HEADER.value} to ${parseId(second).name}`;
  const after = change(draft, site, done, editorOf(site).routeHeader(second));
  insist(
    after,
    marked,
    (journey) => Boolean(pathAt(journey, second)) && !pathAt(journey, site.service),
  );
  insist(after, plain, (journey) => Boolean(pathAt(journey, site.service)));
  return {
    requests: [...marked.slice(0, 1), ...plain.slice(0, 1)],
    focus: { headers },
    cautions: alsoDiverted(site, after, second, { headers }),
  };
};
