import { change } from '@/lib/editing/design/editor';
import { beyond, isUnder, typedPath } from '@/lib/editing/design/paths';
import { refuse } from '@/lib/editing/design/plan';
import { atPath, follow, pathAt, rulesTo, signedIn, waysThrough } from '@/lib/editing/design/ways';
import type { Model } from '@/lib/model/model';
import { label } from '@/lib/objects/snapshot/id';
import { suggestedPath } from '../catalogue';
import { insist, told } from '../proof';
import { widened } from '../side-effects';
import { prefixOf } from '../site';
import { editorOf, type Recipe } from './recipe';

export const strip: Recipe = (draft, site, choices) => {
  const { model, service, route, ways } = site;
  const prefix = typedPath(choices.path || suggestedPath('strip', prefixOf(ways[0].rule)));
  if (prefix === '/') refuse('Name the prefix to strip, such as /api.');
  const path = `${prefix}/items`;
  const requestsOf = (now: Model, isOwn: (id: string) => boolean) => {
    const rules = rulesTo(now, service).filter((rule) => isOwn(rule.route));
    return [...waysThrough(now, rules, path), ...waysThrough(now, rules)]
      .filter(({ journey }) => isUnder(journey.request.path, prefix))
      .map(signedIn);
  };
  const { id } = route.resource;
  const rewritten = requestsOf(model, (each) => each === id).find((request) => {
    const journey = follow(model, request);
    return (pathAt(journey, service) ?? journey.request.path) !== journey.request.path;
  });
  if (rewritten) refuse(`This path is rewritten already. ${told(model, rewritten)}`);

  const after = change(
    draft,
    site,
    `Stripped ${prefix} from the requests of ${label(id)}`,
    editorOf(site).strip(prefix),
  );
  const requests = requestsOf(after, (each) => each === id || !model.snapshot.get(each));
  const usual = signedIn(ways[0]);
  if (!requests.length) requests.push(atPath(usual, path));
  insist(
    after,
    requests,
    (journey) => pathAt(journey, service) === (beyond(journey.request.path, prefix) || '/'),
  );
  return { requests: requests.slice(0, 1), focus: { path }, cautions: widened(site, after) };
};
