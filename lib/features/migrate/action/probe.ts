import { unique } from '@/lib/base/collections/group';
import type { Filter } from '@/lib/model/filter';
import type { Runtime } from '@/lib/model/runtime';
import type { Answer, Exchange } from '@/lib/routing/filters/exchange';
import { runFilters } from '@/lib/routing/filters/run';
import { passes } from '@/lib/routing/match/holds';
import { regexSamples } from '@/lib/routing/match/regex-sample';
import { parseRequest, percentEncoded } from '@/lib/routing/request/request';
import { searchFor } from '../match/pattern';
import type { PathShape, Shape } from '../match/shape';
import type { Site } from '../new-rule';

/** What a chain of filters did to one request. */
export interface Probe {
  before: Exchange;
  after: Exchange;
  answer?: Answer;
  /** The filters whose conditions held. */
  ran: Filter[];
}

export const RESTS = ['/probe/x', '/Other-9/y.z'] as const;

/** Paths that a match takes, unlike enough to show how a rewrite depends on them. */
export function pathsFor({ type, value }: PathShape, runtime: Runtime): string[] {
  if (type === 'Exact') return [value];
  if (type === 'PathPrefix') return RESTS.map((rest) => value.replace(/\/$/, '') + rest);
  const samples = regexSamples(value).flatMap((text) => [text, text + RESTS[0], RESTS[1] + text]);
  return unique(samples).filter(
    (path) => path.startsWith('/') && passes(searchFor(value), path, runtime),
  );
}

/** Runs the old filters, so that a rewrite or a redirect converts by what it does, however it is written. */
export function probe(
  filters: readonly Filter[],
  { target, listener }: Site,
  { host }: Shape,
  tls: boolean,
  path: string,
  runtime: Runtime,
): Probe {
  const name = (host ?? '*.example').replace('*', 'probe');
  const isOwn =
    listener.ports.some((port) => port === 80 || port === 443) || !listener.ports.length;
  const url = `${tls ? 'https' : 'http'}://${name}${isOwn ? '' : `:${listener.ports[0]}`}/`;
  const request = { ...parseRequest({ url }), path: path.replace(/[^!-~]+/g, percentEncoded) };
  const forwarded = target.from.dialect.forwardedHeaders?.({
    host: request.authority,
    port: request.port,
    tls,
  });
  const before: Exchange = {
    request,
    runtime,
    authority: request.authority,
    path: request.path,
    headers: new Map(Object.entries(forwarded ?? {})),
    responseHeaders: new Map(),
    mirrors: [],
    assumptions: [],
  };
  const { exchange, answer, runs } = runFilters(filters, before);
  return { before, after: exchange, answer, ran: runs.map(({ filter }) => filter) };
}
