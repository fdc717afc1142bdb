import type { Scene } from '@/lib/analysis/diagnosis/suspect';
import { isInputError } from '@/lib/base/errors';
import { ANY_HOST, patternsFor } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import { followRedirect } from '@/lib/routing/request/follow';
import { callOf } from '@/lib/routing/request/request';
import { asSent } from './offload';
import { type Journey, walk } from './walk';

/** About where browsers give up. */
const MOST_HOPS = 16;

export interface Chain {
  /** The request itself, then each that a browser would send to this cluster. */
  hops: Scene[];
  /** The hops that repeat, if they never end. */
  loop?: Scene[];
}

export function isRedirect({ ending }: Journey): boolean {
  return ending.type === 'answered' && ending.answer.location !== undefined;
}

export function chainFrom(first: Scene): Chain {
  const hops = [first];
  const placeOf = ({ journey: { call } }: Scene) =>
    [call.method, call.tls, call.host, call.port, call.path, call.query].join(' ');
  for (let hop = nextHop(first); hop; hop = nextHop(hop)) {
    const earlier = hops.map(placeOf).indexOf(placeOf(hop));
    if (earlier >= 0) return { hops, loop: hops.slice(earlier) };
    if (hops.push(hop) > MOST_HOPS) return { hops, loop: [hop] };
  }
  return { hops };
}

function nextHop({ model, request, journey: { ending, call } }: Scene): Scene | undefined {
  const url = `${asSent(call).tls ? 'https' : 'http'}://${call.authority}${call.path}`;
  const next =
    ending.type === 'answered' && URL.canParse(url)
      ? followRedirect({ ...request, url, headers: withoutHost(request.headers) }, ending.answer)
      : undefined;
  if (!next) return undefined;
  try {
    const target = callOf(next);
    const isInside = target.host === call.host || isServedByName(model, target.host);
    return isInside ? { model, request: next, journey: walk(model, target) } : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

function withoutHost(headers: Record<string, string> = {}): Record<string, string> {
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => name.toLowerCase() !== 'host'),
  );
}

/** A rule for every host says nothing of where a name leads. */
function isServedByName(model: Model, host: string): boolean {
  return patternsFor(host).some((one) => one !== ANY_HOST && model.rulesForHost(one).length > 0);
}
