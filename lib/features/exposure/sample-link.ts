import { maskHeaderValue, maskText } from '@/lib/base/credentials';
import { hostCondition, hostsOf } from '@/lib/model/hostname';
import { allOf } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import { traceLink } from '@/lib/routing/request/link';
import { sampleRequest } from '@/lib/routing/walk/sample';
import { mainWay, wayTo } from '@/lib/routing/walk/way';
import type { Entry } from './entry';

/** The trace of a request that the entry matches, without the credentials that its match names. */
export function sampleLink(
  model: Model,
  { host, rules }: Entry,
  port?: number,
): string | undefined {
  const { rule } = mainWay(rules.map((one) => wayTo(model, one)));
  const onHost = hostCondition(rule.layer === 'http' ? 'host' : 'sni', host, 'any');
  const match = hostsOf(rule.match).length > 1 ? allOf(onHost, rule.match) : rule.match;
  const request =
    sampleRequest(model, { ...rule, match }, port) ?? sampleRequest(model, rule, port);
  if (!request) return undefined;
  const headers = Object.entries(request.headers ?? {}).filter(
    ([name, value]) => maskHeaderValue(name, value) === value,
  );
  return traceLink({
    ...request,
    url: maskText(request.url),
    headers: Object.fromEntries(headers),
  });
}
