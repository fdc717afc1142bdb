import { unique } from '@/lib/base/collections/group';
import { maskHeaderValue, maskText } from '@/lib/base/credentials';
import { Model } from '@/lib/model/model';
import type { Response, Signature } from '@/lib/model/signature';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Trace } from '@/lib/routing/trace/result';
import type { Reply } from './reply';

export type Author = 'proxy' | 'application' | 'unknown';

/** A real answer beside the prediction. */
export interface Probe extends Omit<Reply, 'response'> {
  status?: number;
  location?: string;
  /** Credentials are masked. */
  headers?: Record<string, string>;
  answeredBy?: Author;
  /** Absent where it can't be told. */
  agrees?: boolean;
  /** Sentences. */
  verdict: string;
}

type Prediction = Pick<Trace, 'outcome' | 'status' | 'location'>;
type Judgement = Pick<Probe, 'answeredBy' | 'agrees' | 'verdict'>;

const OTHER_WAY =
  'The request may have reached another proxy, or this one may have other objects than were read.';

/** The proxies that may have answered. */
export interface Proxies {
  all: readonly Signature[];
  /** That of the front door that the trace went through, if it is known. */
  expected?: Signature;
}

export function proxiesAt(model: Model, door: Id | undefined): Proxies {
  const all = unique(model.controllers.flatMap(({ signature }) => signature ?? []));
  return { all, expected: model.controllerAt(door)?.signature };
}

export function judge(
  predicted: Prediction,
  proxies: Proxies,
  { response, ...reply }: Reply,
): Probe {
  if (!response) return { ...reply, ...withoutResponse(predicted, reply) };
  const { location } = response.headers;
  const headers = Object.entries(response.headers).map(([name, value]) => [
    name,
    maskText(maskHeaderValue(name, value)),
  ]);
  return {
    ...reply,
    status: response.status,
    ...(location && { location: maskText(location) }),
    headers: Object.fromEntries(headers),
    ...withResponse(predicted, proxies, response),
  };
}

function withoutResponse({ outcome }: Prediction, { failure }: Reply): Judgement {
  if (!failure) {
    const agrees = outcome === 'unknown' ? undefined : outcome !== 'unreachable';
    return {
      agrees,
      verdict: 'The connection was accepted. Nothing was sent, so what is behind it is not known.',
    };
  }
  if (failure.kind === 'withheld' || failure.kind === 'unresolved' || outcome === 'unknown')
    return { verdict: failure.message };
  return outcome === 'unreachable'
    ? { agrees: true, verdict: `${failure.message} That is as predicted.` }
    : {
        agrees: false,
        verdict: `${failure.message} By the objects the proxy should answer, so look at DNS, the load balancer and firewalls.`,
      };
}

function withResponse(predicted: Prediction, proxies: Proxies, response: Response): Judgement {
  const { status, headers } = response;
  const { outcome } = predicted;
  const isForeseen =
    status === predicted.status &&
    (outcome !== 'redirect' || isSamePlace(predicted.location, headers.location));
  const [answeredBy, since] = authorOf(response, proxies, outcome === 'forward', isForeseen);
  const who = {
    proxy: `The proxy itself answered ${status}`,
    application: `The ${status} comes from the application`,
    unknown: `The ${status} may be the proxy's or the application's`,
  }[answeredBy];
  const lead = since ? `${who}, since ${since}.` : `${who}.`;
  if (outcome === 'unknown') return { answeredBy, verdict: lead };

  if (outcome !== 'forward') {
    const agrees = isForeseen && answeredBy !== 'application';
    return {
      answeredBy,
      agrees,
      verdict: `${lead} ${agrees ? 'That is as predicted.' : `That is not as predicted. ${OTHER_WAY}`}`,
    };
  }
  if (answeredBy === 'unknown')
    return { answeredBy, verdict: `${lead} By the objects, the request is forwarded.` };
  if (answeredBy === 'application')
    return { answeredBy, agrees: true, verdict: `${lead} Routing is as predicted.` };
  const advice =
    status === 502 || status === 504
      ? 'It found the route but got no answer from the pods: check their port and protocol.'
      : OTHER_WAY;
  return {
    answeredBy,
    agrees: false,
    verdict: `${lead} By the objects, the request is forwarded. ${advice}`,
  };
}

/** The answer's own marks count for more than the prediction. */
function authorOf(
  response: Response,
  { all, expected }: Proxies,
  isForwarded: boolean,
  isForeseen: boolean,
): [Author, since?: string] {
  const signatures = expected ? [expected] : all;
  for (const { passedOn } of signatures) {
    const since = passedOn?.(response);
    if (since) return ['application', since];
  }
  if (response.status < 400)
    return isForeseen
      ? ['proxy']
      : [isForwarded || response.status < 300 ? 'application' : 'unknown'];
  for (const { own, isCommon } of signatures) {
    const since = own(response);
    if (!since) continue;
    const isOpen = isForwarded && isCommon?.(response);
    return isOpen
      ? ['unknown', `${since}, which applications written in Go send too`]
      : ['proxy', since];
  }
  if (isForeseen && (response.status !== 404 || !expected)) return ['proxy'];
  // The answer to HEAD has no body to know it by.
  const hasNoMarks = !response.body && response.headers['content-length'] !== '0';
  if (hasNoMarks) return [isForeseen ? 'proxy' : 'unknown'];
  return expected ? ['application', `it is not the error page of ${expected.name}`] : ['unknown'];
}

function isSamePlace(predicted = '', sent = ''): boolean {
  return (
    URL.canParse(predicted) &&
    URL.canParse(sent, predicted) &&
    new URL(sent, predicted).href === new URL(predicted).href
  );
}
