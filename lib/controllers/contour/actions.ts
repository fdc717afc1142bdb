import { unique } from '@/lib/base/collections/group';
import { listed } from '@/lib/base/text/sentence';
import { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import type { Filter, PathChange } from '@/lib/model/filter';
import { inside, type Origin } from '@/lib/model/origin';
import type { Rule, Setting } from '@/lib/model/rule';
import { label, parseId } from '@/lib/objects/snapshot/id';
import { quoteRegex } from '@/lib/routing/match/regex';
import { resolve, weighted } from './backends';
import { withoutFinalSlash } from './conditions';
import type { Installation } from './installation';
import type { HeadersPolicy, ProxyRoute, ProxyService } from './schemas';
import type { Settings } from './settings';

/** The prefix that a route matches, and whether Contour takes care of the slash after it. */
export interface Prefix {
  value: string;
  isExpanded: boolean;
  /** It is an exact path or a regex, and so stands for the whole path. */
  isWhole: boolean;
}

type Action = Pick<Rule, 'filters' | 'backends' | 'settings'>;

/** What a route does with a request that has passed its guards. */
export function actionOf(
  cluster: Cluster,
  installation: Installation,
  route: ProxyRoute,
  at: Origin,
  prefix: Prefix,
): Action {
  const { requestRedirectPolicy: redirect, directResponsePolicy: direct } = route;
  if (direct) {
    const name = 'directResponsePolicy';
    return {
      filters: [
        {
          type: 'respond',
          status: direct.statusCode,
          reason: `It answers ${direct.statusCode} by itself.`,
          name,
          origin: inside(at, name),
        },
      ],
      backends: [],
    };
  }
  if (redirect) {
    const { statusCode: status = 302, scheme, hostname, port } = redirect;
    const name = 'requestRedirectPolicy';
    const whole = redirect.path ?? (prefix.isWhole ? redirect.prefix : undefined);
    const path: PathChange | undefined = whole
      ? { kind: 'full', value: whole }
      : redirect.prefix
        ? asText(prefix.value, redirect.prefix)
        : undefined;
    return {
      filters: [
        {
          type: 'redirect',
          status,
          scheme,
          hostname,
          port,
          explicitPort: port !== undefined,
          path,
          name,
          origin: inside(at, name),
        },
      ],
      backends: [],
    };
  }
  const all = (route.services ?? []).map((service, position) => {
    const origin = inside(at, 'services', position);
    const resolved = resolve(cluster, installation, service, origin);
    return {
      ...resolved,
      backend: {
        ...resolved.backend,
        filters: [
          ...resolved.backend.filters,
          ...serviceHeaders(installation.settings, route, service, origin),
        ],
      },
    };
  });
  const serving = all.filter(({ service }) => !service.mirror);
  if (all.length && !serving.length) return { filters: [onlyMirror(at)], backends: [] };
  const mirrors = all
    .filter(({ service }) => service.mirror)
    .map(({ service, backend }): Filter => ({
      type: 'mirror',
      backend,
      percent: service.weight || 100,
      name: 'mirror',
      origin: backend.origin,
    }));
  return {
    filters: [
      ...rewrite(route, at, prefix),
      ...headers(route, at),
      ...internalRedirect(route, at),
      ...mirrors,
    ],
    backends: weighted(serving),
    settings: settingsOf(route, at),
  };
}

function onlyMirror(at: Origin): Filter {
  const origin = inside(at, 'services');
  const fault: Fault = {
    code: 'no-backend',
    stage: 'backend',
    severity: 'error',
    origin,
    message: `A route of ${label(at.object)} answers 503, since its only Service is a mirror. Add one that serves.`,
  };
  const reason = 'It has only a mirror.';
  return { type: 'respond', status: 503, reason, fault, name: 'services', origin };
}

/** The entry for exactly the joined prefix, or else the one without a prefix. */
export function replacementOf(
  { pathRewritePolicy }: ProxyRoute,
  prefix: string,
): string | undefined {
  const entries = pathRewritePolicy?.replacePrefix ?? [];
  return (entries.find((one) => one.prefix === prefix) ?? entries.find((one) => !one.prefix))
    ?.replacement;
}

function rewrite(route: ProxyRoute, at: Origin, { value, isExpanded }: Prefix): Filter[] {
  const replacement = replacementOf(route, value);
  if (replacement === undefined) return [];
  const path: PathChange = isExpanded
    ? { kind: 'prefix', prefix: withoutFinalSlash(value), value: withoutFinalSlash(replacement) }
    : asText(value, replacement);
  return [
    { type: 'rewrite', path, name: 'replacePrefix', origin: inside(at, 'pathRewritePolicy') },
  ];
}

/** Envoy swaps one text for the other, whatever slashes that leaves. */
function asText(prefix: string, replacement: string): PathChange {
  const pattern = {
    kind: 'regex',
    value: `^${quoteRegex(prefix)}`,
    anchor: 'none',
    flavour: 're2',
  } as const;
  return { kind: 'substitute', pattern, value: replacement.replaceAll('$', '$$$$') };
}

const SIDES = [
  ['request', 'requestHeadersPolicy'],
  ['response', 'responseHeadersPolicy'],
] as const;
type Policies = Pick<ProxyRoute, 'requestHeadersPolicy' | 'responseHeadersPolicy'>;

const namesIn = ({ set = [], remove = [] }: HeadersPolicy = {}) =>
  [...set.map(({ name }) => name), ...remove].map((name) => name.toLowerCase());

/** `policy` without the headers that `stronger` has the last word on. */
function under(
  policy: HeadersPolicy | undefined,
  stronger: HeadersPolicy | undefined,
): Required<HeadersPolicy> {
  const isFree = (name: string) => !namesIn(stronger).includes(name.toLowerCase());
  return {
    set: policy?.set?.filter(({ name }) => isFree(name)) ?? [],
    remove: policy?.remove?.filter(isFree) ?? [],
  };
}

/** What a Service sets comes over Contour's defaults, though not what it removes. The route's come over both. */
function serviceHeaders(
  settings: Settings,
  route: ProxyRoute,
  service: ProxyService,
  at: Origin,
): Filter[] {
  const merged = (key: keyof Policies, defaults: HeadersPolicy) => {
    const { set, remove } = under(defaults, { set: service[key]?.set });
    return under(
      {
        set: [...set, ...(service[key]?.set ?? [])],
        remove: unique([...remove, ...(service[key]?.remove ?? [])]),
      },
      route[key],
    );
  };
  const policies = {
    requestHeadersPolicy: merged('requestHeadersPolicy', settings.requestHeaders),
    responseHeadersPolicy: merged('responseHeadersPolicy', settings.responseHeaders),
  };
  return headers(policies, at, { SERVICE_NAME: service.name, SERVICE_PORT: String(service.port) });
}

function headers(policies: Policies, at: Origin, more: Record<string, string> = {}): Filter[] {
  const variables = new Map(Object.entries({ NAMESPACE: parseId(at.object).namespace, ...more }));
  return SIDES.flatMap(([of, name]): Filter[] => {
    const written = policies[name];
    if (!namesIn(written).length) return [];
    const origin = inside(at, name);
    const all = (written?.set ?? []).map((header) => ({
      name: header.name,
      value: header.value.replace(
        /%CONTOUR_(\w+)%/g,
        (whole, key: string) => variables.get(key) ?? whole,
      ),
    }));
    const computed = all.filter(({ value }) => /%[A-Z_]{3,}(\(.*\))?%/.test(value));
    // Envoy removes first, and then sets.
    const { remove } = under(written, { set: all });
    const filters: Filter[] = [
      {
        type: 'headers',
        of,
        set: all.filter((one) => !computed.includes(one)),
        remove,
        name,
        origin,
      },
    ];
    const summary = `Envoy fills in the ${of} header ${listed(computed.map((one) => one.name))} for each request, which is not simulated.`;
    return computed.length
      ? [...filters, { type: 'opaque', summary, uncertain: true, mayGuard: false, name, origin }]
      : filters;
  });
}

function internalRedirect(route: ProxyRoute, at: Origin): Filter[] {
  const name = 'internalRedirectPolicy';
  const summary = "Envoy follows the backend's redirects by itself, which is not simulated.";
  return route[name]
    ? [
        {
          type: 'opaque',
          summary,
          uncertain: true,
          mayGuard: false,
          name,
          origin: inside(at, name),
        },
      ]
    : [];
}

function settingsOf(
  { timeoutPolicy = {}, retryPolicy, enableWebsockets }: ProxyRoute,
  at: Origin,
): Setting[] {
  return [
    ...Object.entries(timeoutPolicy).map(([key, value]) => ({
      name: `Timeout (${key})`,
      value,
      origin: inside(at, 'timeoutPolicy'),
    })),
    ...(retryPolicy
      ? [
          {
            name: 'Retries',
            value: String(retryPolicy.count ?? 1),
            origin: inside(at, 'retryPolicy'),
          },
        ]
      : []),
    ...(enableWebsockets
      ? [{ name: 'WebSockets', value: 'on', origin: inside(at, 'enableWebsockets') }]
      : []),
  ];
}
