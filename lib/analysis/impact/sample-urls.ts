import { groupBy, unique } from '@/lib/base/collections/group';
import type { Listener } from '@/lib/model/front-door';
import { ANY_HOST, hostsOf, patternsFor } from '@/lib/model/hostname';
import { type Match, NEVER, type Subject } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { passes } from '@/lib/routing/match/holds';
import type { Scheme } from '@/lib/routing/request/request';
import { outwardScheme } from '@/lib/routing/walk/offload';
import { OTHER_HOST, schemeFor } from '@/lib/routing/walk/sample';
import { hostsFor, namesFor } from './hosts';
import { narrowed } from './narrow';
import { type Patch, patchesOf, type Reach, rivalsOf } from './patches';
import { pathsAround, pathTestsIn, pathTestsOf } from './paths';
import type { RuleChanges } from './seeds';

/** A URL's parts. Requests to one place differ only in method, headers, query and client. */
export interface SampleUrl {
  listener: Listener;
  scheme: Scheme;
  port: number;
  host: string;
  path: string;
}

/** Places that between them meet every rule which shares requests with a seed. */
export function* placesAround(
  { model, seeds }: RuleChanges,
  other: Model,
  reach: Reach,
): Generator<SampleUrl> {
  for (const patch of patchesOf(seeds)) {
    const { listener, rules } = patch;
    const rivals = rivalsOf(patch, model, other, reach);
    if (reach === 'all doors' && rivals.every(({ door }) => door === listener.door)) continue;
    const byHost = groupBy(rivals, (rule) => hostsOf(rule.match));
    const mayMatch = (subjects: Subject[], value: string) =>
      rules.some(({ match }) => admits(match, subjects, value, model));
    for (const host of hostsFor(patch, rivals, model, other)) {
      if (!mayMatch(['host', 'sni'], host)) continue;
      const local = [...rules, ...patternsFor(host).flatMap((one) => byHost.get(one) ?? [])];
      const tests = [...local.flatMap(pathTestsOf), ...pathTestsIn(listener.filters ?? [])];
      const sockets = schemesFor(patch, local).flatMap((scheme) =>
        listener.ports.map((port) => ({
          scheme: outwardScheme(model.door(listener.door), port, scheme),
          port,
          hasPaths: scheme.startsWith('http'),
        })),
      );
      for (const { scheme, port, hasPaths } of sockets) {
        for (const path of hasPaths ? pathsAround(tests, model.runtime) : ['']) {
          if (!hasPaths || mayMatch(['path'], path)) yield { listener, scheme, port, host, path };
        }
      }
    }
  }
}

/** A listener answers even what no rule takes, if only with 404. */
export function placesOn(listener: Listener): SampleUrl[] {
  const schemes: Record<Listener['protocol'], Scheme[]> = {
    HTTP: ['http'],
    HTTPS: ['https'],
    TLS: ['tls'],
    TCP: ['tcp'],
    UDP: ['udp'],
    Any: ['http', 'https'],
  };
  const [host = OTHER_HOST] = namesFor(listener.hostname ?? ANY_HOST);
  return schemes[listener.protocol].flatMap((scheme) =>
    listener.ports.map((port) => {
      return { listener, scheme, port, host, path: scheme.startsWith('http') ? '/' : '' };
    }),
  );
}

function schemesFor({ rules, listener }: Patch, local: readonly Rule[]): Scheme[] {
  const own = unique(rules.map((rule) => schemeFor(rule, listener)));
  const takesBoth = listener.protocol === 'Any' && rules.some(({ tls }) => !tls);
  const meetsHttp = local.some(({ layer }) => layer === 'http');
  const more = own.flatMap((scheme): Scheme[] => {
    if (scheme === 'udp') return [];
    if (!meetsHttp) return takesBoth ? ['tcp', 'tls'] : [];
    if (takesBoth || scheme === 'tcp') return ['http', 'https'];
    return scheme === 'tls' ? ['https'] : [];
  });
  return unique([...own, ...more]);
}

function admits(match: Match, subjects: Subject[], value: string, { runtime }: Model): boolean {
  const rest = narrowed(match, ({ subject, test }) =>
    subjects.includes(subject) ? passes(test, value, runtime) : undefined,
  );
  return rest !== NEVER;
}
