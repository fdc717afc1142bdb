import { partialInput } from '@/lib/model/absence';
import type { Model } from '@/lib/model/model';
import { label } from '@/lib/objects/snapshot/id';
import { isLogin } from '@/lib/routing/filters/guard';
import { asSent } from '@/lib/routing/walk/offload';
import { type Flaw, NO_FLAWS, warning } from '../flaw';
import { areTwins, type Host, samplesOn, type Served, takesPlain } from '../host';
import type { Survey } from '../survey';

const isPartial = (model: Model) => Boolean(partialInput(model.cluster));

/** A login that a client meets before any redirect to HTTPS. */
export function plainCredentials({ name, served }: Host, survey: Survey): readonly Flaw[] {
  const suspects = served.filter((way) => takesPlain(way) && asksFirst(way));
  if (!suspects.length) return NO_FLAWS;
  return suspects.flatMap(({ rule, door, listener }) => {
    // An unseen proxy may redirect by itself, and plain HTTP on 443 has a load balancer's TLS in front.
    if (listener.ports.includes(443) || (door.assumed && survey.read(isPartial))) return [];
    const [request] = samplesOn(survey.model, name, { ...rule, tls: 'none' });
    const journey = request && survey.walk(request);
    const login = journey?.runs.find(({ filter }) => isLogin(filter))?.filter;
    if (!journey || !login || asSent(journey.call).tls || !areTwins(rule, journey.winner))
      return [];
    return warning({
      code: 'credentials-over-http',
      origin: rule.origin,
      related: [login.origin.object],
      message: `${label(rule.route)} asks for credentials (${login.name}) over plain HTTP, at ${request.url}. Anybody on the way can read them. Redirect to HTTPS first, or serve the route only with TLS.`,
      rule,
      request,
      root: { key: rule.route },
    });
  });
}

function asksFirst({ rule, listener, answer }: Served): boolean {
  if (!rule.filters.some(isLogin)) return false;
  const filters = [...(listener.filters ?? []), ...rule.filters];
  return !answer || filters.findIndex(isLogin) < filters.indexOf(answer);
}
