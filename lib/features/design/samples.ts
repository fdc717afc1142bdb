import { uniqueBy } from '@/lib/base/collections/group';
import { isSecure } from '@/lib/editing/design/route';
import type { Workspace } from '@/lib/editing/design/workspace';
import { ANY_HOST, hostsOf } from '@/lib/model/hostname';
import { pathTest, required } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { maskHeaderValue } from '@/lib/objects/manifests/mask';
import type { Id } from '@/lib/objects/snapshot/id';
import { type Choice, extrasOf, isOnWrongPort } from '@/lib/routing/walk/sample';

export interface SampleRequest {
  url: string;
  method?: string;
  headers?: Record<string, string>;
  via: Id;
}

const MAX_SAMPLES = 4;

/** Addresses that the draft's routes are meant for, to try out. */
export function sampleRequests({ model, drafted }: Workspace): SampleRequest[] {
  const rules = drafted.slice(0, 20).flatMap(({ id }) => model.rulesOf(id));
  const samples = rules
    .filter((rule) => !rule.implicit)
    .flatMap((rule) => sampleOf(model, rule) ?? [])
    .sort((a, b) => Number(isOnWrongPort(a)) - Number(isOnWrongPort(b)));
  return uniqueBy(samples, ({ via, ...request }) => JSON.stringify(request)).slice(0, MAX_SAMPLES);
}

export function sampleOf(model: Model, rule: Rule): SampleRequest | undefined {
  const listener = rule.listener ? model.listener(rule.listener) : model.listenersOf(rule.door)[0];
  const [host = ANY_HOST] = hostsOf(rule.match);
  if (!listener || host === ANY_HOST) return undefined;
  const test = pathTest(rule.match);
  const path = test && 'value' in test && test.kind !== 'regex' ? test.value : '/';
  const secure = rule.tls ? rule.tls !== 'none' : listener.protocol === 'TLS' || isSecure(listener);
  const [port] = listener.ports;
  const suffix = !port || listener.ports.includes(secure ? 443 : 80) ? '' : `:${port}`;
  const { query, method, headers } = extrasOf(exactChoices(rule));
  return {
    url: `${secure ? 'https' : 'http'}://${host.replace('*', 'www')}${suffix}${path}${query}`,
    ...(method && { method }),
    ...(headers && { headers }),
    via: rule.door,
  };
}

/** What else the rule asks of a request, but for credentials. */
function exactChoices({ match }: Rule): Choice[] {
  return (['method', 'header', 'query'] as const)
    .flatMap((subject) => required(match, subject))
    .flatMap((condition) => {
      const { test, name = '' } = condition;
      const isPlain = test.kind === 'exact' && maskHeaderValue(name, test.value) === test.value;
      return isPlain ? { condition, value: test.value } : [];
    });
}
