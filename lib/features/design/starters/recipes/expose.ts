import { change } from '@/lib/editing/design/editor';
import { refuse } from '@/lib/editing/design/plan';
import { pathAt, signedIn } from '@/lib/editing/design/ways';
import { label } from '@/lib/objects/snapshot/id';
import { insist, inWords } from '../proof';
import { editorOf, type Recipe } from './recipe';

/** One more host name for a route, which so keeps its filters and its logins. */
export const expose: Recipe = (draft, site, { hostname }) => {
  const { route, service, ways } = site;
  const name = label(route.resource.id);
  if (!hostname)
    refuse(
      `${name} exposes it already, at ${inWords(ways[0].request)}. Type a further host name for that route, or choose a new route.`,
    );
  if (route.hosts.includes(hostname)) refuse(`${name} has the host name ${hostname} already.`);
  if (route.traffic === 'tcp' || route.traffic === 'udp')
    refuse(`A ${route.resource.kind} has no host names.`);
  const old = signedIn(ways[0]);
  const request = {
    ...old,
    url: old.url.replace(/(?<=:\/\/)[^/:]+/, () => hostname.replace('*', 'any')),
  };
  const after = change(
    draft,
    site,
    `Gave ${name} the host name ${hostname}`,
    editorOf(site).addHost(hostname),
  );
  insist(after, [request], (journey) => Boolean(pathAt(journey, service)));
  const isShared = route.rules.length > site.rules.length;
  return {
    requests: [request],
    cautions: isShared ? [`The other rules of ${name} are served at ${hostname} too.`] : [],
  };
};
