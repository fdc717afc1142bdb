import { isMapping } from '@/lib/base/data';
import {
  type Amender,
  at,
  describeWanted,
  type Site,
  type WantedPath,
  written,
} from '@/lib/editing/amender';
import { twin } from '@/lib/editing/twin';
import type { Remedy } from '@/lib/model/fault';
import type { Filter } from '@/lib/model/filter';
import { ANY_HOST, hostsOf } from '@/lib/model/hostname';
import { type Condition, required } from '@/lib/model/match';
import { inside } from '@/lib/model/origin';
import { appending, removing, setting, together } from '@/lib/model/remedy';
import { certifyListener, join, keepTo, listenFor } from './parents';

const PATH_TYPES = { exact: 'Exact', segments: 'PathPrefix', regex: 'RegularExpression' };

export const gatewayApiAmender: Amender = {
  handles: ({ route }) => route.group === 'gateway.networking.k8s.io',
  addHost: (site, host) =>
    Array.isArray(written(site, 'spec.hostnames'))
      ? [appending(`Add hostname ${host}`, at(site, 'spec.hostnames'), host)]
      : [],
  replaceHost: (site, { field }, host) =>
    field ? [setting(`Use hostname ${host}`, at(site, field), host)] : [],
  addPath(site, beside, path) {
    const [, service, method] = path.value.split('/');
    const changed =
      site.route.kind === 'GRPCRoute' ? { method: { service, method } } : { path: pathOf(path) };
    return withTwinMatch(site, beside, `Also match ${describeWanted(path)}`, changed);
  },
  replacePath,
  addMethod: (site, beside, method) =>
    withTwinMatch(site, beside, `Also match ${method}`, { method }),
  replacePair(site, { field, subject }, name, value) {
    if (!field) return [];
    const entry = at(site, field.replace(/\.value$/, ''));
    return [setting(`Match ${subject} ${name} as this request has it`, entry, { name, value })];
  },
  readAsRegex: (site, { field }) =>
    field
      ? [
          setting(
            'Match it as a regex',
            at(site, field.replace(/value$/, 'type')),
            'RegularExpression',
          ),
        ]
      : [],
  join,
  keepTo,
  listenFor,
  certify: certifyListener,
  outrank,
  keepRestOfPath,
  redirectToUsualPort(site, { origin }) {
    const port = inside(origin, 'requestRedirect.port');
    const isOwn = origin.object === site.route.id && written(site, port.field) !== undefined;
    return isOwn ? [removing('Leave the port out of the redirect', port)] : [];
  },
};

function pathOf({ kind, value }: WantedPath) {
  return { type: PATH_TYPES[kind], value };
}

/** The entry of `matches` that holds a condition. */
function matchOf({ field }: Condition): string | undefined {
  return /^.*\.matches\[\d+\]/.exec(field ?? '')?.[0];
}

function replacePath(site: Site, old: Condition, path: WantedPath): Remedy[] {
  if (site.route.kind === 'GRPCRoute') {
    const [, service, method] = path.value.split('/');
    if (!old.field || path.kind === 'regex') return [];
    return [setting(`Match ${describeWanted(path)}`, at(site, old.field), { service, method })];
  }
  const match = matchOf(old) ?? `${site.rule.origin.field}.matches[0]`;
  return [setting(`Match ${describeWanted(path)}`, at(site, `${match}.path`), pathOf(path))];
}

/** A copy of the condition's match beside it; or of the whole rule, as a prefix rewrite takes one match only. */
function withTwinMatch(site: Site, beside: Condition, title: string, changed: object): Remedy[] {
  const { field } = site.rule.origin;
  const match = written(site, matchOf(beside) ?? '');
  const rule = written(site, field);
  if (!matchOf(beside) || !isMapping(match) || !isMapping(rule)) return [];
  const other = { ...match, ...changed };
  return [
    appending(title, at(site, `${field}.matches`), other),
    appending(title, at(site, 'spec.rules'), { ...rule, name: undefined, matches: [other] }),
  ];
}

/** There is no priority to set: a rule wins by being as specific as its rival in all else. */
function outrank(site: Site, winner: Site['rule']): Remedy[] {
  const [host] = required(winner.match, 'host');
  if (host?.test.kind !== 'exact') return [];
  const { value } = host.test;
  const hostnames = at(site, 'spec.hostnames');
  if (required(site.rule.match, 'host')[0]?.field)
    return [appending(`Name ${value} too`, hostnames, value)];
  // Naming one host gives up all others, so a route that needs those gets a twin.
  const inherited = hostsOf(site.rule.match).filter((one) => one !== ANY_HOST && one !== value);
  return [
    setting(`Name ${value}`, hostnames, [...inherited, value]),
    ...twin(site, value.split('.')[0] ?? '', `Add a twin that names ${value}`, {
      hostnames: [value],
    }),
  ];
}

function keepRestOfPath(site: Site, filter: Filter): Remedy[] {
  const change = filter.type === 'rewrite' || filter.type === 'redirect' ? filter.path : undefined;
  const [path] = required(site.rule.match, 'path');
  if (!change || !path || !('value' in path.test) || filter.origin.object !== site.route.id)
    return [];
  const prefix = /^\^?([\w/.~-]*?)\/?(?:[(*$]|\.[*+]|$)/.exec(path.test.value)?.[1] || '/';
  const replacement =
    ('value' in change ? change.value : '').replace(/\/?[$\\]\{?\d.*$/, '') || '/';
  const title = `Replace only the prefix ${prefix}, by ${replacement}`;
  const field = filter.type === 'rewrite' ? 'urlRewrite.path' : 'requestRedirect.path';
  const rewrite = setting(title, inside(filter.origin, field), {
    type: 'ReplacePrefixMatch',
    replacePrefixMatch: replacement,
  });
  const rematch =
    path.test.kind === 'segments'
      ? []
      : replacePath(site, path, { kind: 'segments', value: prefix });
  return [together(title, ...rematch, rewrite)];
}
