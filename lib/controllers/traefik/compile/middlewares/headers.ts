import { listed } from '@/lib/base/text/sentence';
import type { Header } from '@/lib/model/filter';
import { allOf, condition, type Match } from '@/lib/model/match';
import { quoteRegex } from '@/lib/routing/match/regex';
import type { MiddlewareSpec } from '../../schemas/middleware';
import { since } from '../../static/version';
import { type Kinds, patternIn, type Site, type Step } from './kind';

type Spec = NonNullable<MiddlewareSpec['headers']>;

const header = (name: string, value: string) =>
  condition('header', { kind: 'exact', value }, undefined, name);

export const HEADER_MIDDLEWARES: Kinds<'headers'> = {
  headers(spec, site) {
    const isV3 = since(site.build.installation.version, 3);
    const isSet = (value: unknown) =>
      typeof value === 'object' ? Object.keys(value ?? {}).length > 0 : Boolean(value);
    if (!Object.values(spec).some(isSet) && !(isV3 && spec.stsSeconds === 0))
      return site.refuse('sets no header', 'Give it one, or stop using it.');
    // In the order in which they nest: a preflight is answered before anything else is done.
    return [
      ...cors(spec, site),
      ...custom('request', spec.customRequestHeaders),
      ...custom('response', spec.customResponseHeaders),
      ...(spec.isDevelopment ? [] : [...allowedHosts(spec), ...(isV3 ? [] : sslRedirect(spec))]),
      ...security(spec, isV3),
    ];
  },
};

function cors(spec: Spec, site: Site): Step[] {
  const filter = {
    origins: spec.accessControlAllowOriginList ?? [],
    originPatterns: (spec.accessControlAllowOriginListRegex ?? []).map((value, n) =>
      patternIn(site, value, `accessControlAllowOriginListRegex[${n}]`),
    ),
    methods: spec.accessControlAllowMethods ?? [],
    headers: spec.accessControlAllowHeaders ?? [],
    expose: spec.accessControlExposeHeaders ?? [],
    credentials: spec.accessControlAllowCredentials ?? false,
    maxAge: spec.accessControlMaxAge ?? 0,
    vary: spec.addVaryHeader,
  };
  const isSet = Object.values(filter).some((value) =>
    Array.isArray(value) ? value.length : value,
  );
  return isSet ? [{ type: 'cors', style: 'listed', ...filter }] : [];
}

/** An empty value removes the header. */
function custom(of: 'request' | 'response', values: Record<string, string> = {}): Step[] {
  const all = Object.entries(values).map(([name, value]) => ({ name, value }));
  const set = all.filter(({ value }) => value);
  const remove = all.filter(({ value }) => !value).map(({ name }) => name);
  return all.length ? [{ type: 'headers', of, set, remove, onReturn: of === 'response' }] : [];
}

function allowedHosts({ allowedHosts: hosts = [] }: Spec): Step[] {
  if (!hosts.length) return [];
  const value = `(?:${hosts.map(quoteRegex).join('|')})`;
  const test = { kind: 'regex', value, anchor: 'both', flavour: 're2', ignoreCase: true } as const;
  const when: Match = { type: 'not', of: condition('header', test, undefined, 'Host') };
  return [
    { type: 'respond', status: 500, reason: `It allows only the hosts ${listed(hosts)}.`, when },
  ];
}

const ADDRESS = { kind: 'regex', value: '[0-9.]+|.*:.*', anchor: 'both', flavour: 're2' } as const;

/** A trusted X-Forwarded-Proto does not count unless it is listed. */
function isSecure({ sslProxyHeaders = {} }: Spec): Match {
  const signs = Object.entries(sslProxyHeaders).map(([name, value]) => header(name, value));
  // TLS to a bare address has no SNI, so there the header stands in for the connection.
  const toAddress = allOf(condition('host', ADDRESS), header('X-Forwarded-Proto', 'https'));
  return { type: 'any', of: [condition('sni', { kind: 'present' }), toAddress, ...signs] };
}

function sslRedirect(spec: Spec): Step[] {
  if (!spec.sslRedirect) return [];
  const status = spec.sslTemporaryRedirect ? 307 : 301;
  const when: Match = { type: 'not', of: isSecure(spec) };
  return [
    {
      type: 'redirect',
      status,
      scheme: 'https',
      hostname: spec.sslHost || undefined,
      asSent: true,
      when,
    },
  ];
}

function security(spec: Spec, isV3: boolean): Step[] {
  const values = {
    'X-Frame-Options': spec.customFrameOptionsValue || (spec.frameDeny && 'DENY'),
    'X-Content-Type-Options': spec.contentTypeNosniff && 'nosniff',
    'X-XSS-Protection': spec.customBrowserXSSValue || (spec.browserXssFilter && '1; mode=block'),
    'Content-Security-Policy': spec.contentSecurityPolicy,
    'Content-Security-Policy-Report-Only': spec.contentSecurityPolicyReportOnly,
    'Referrer-Policy': spec.referrerPolicy,
    'Permissions-Policy': spec.permissionsPolicy,
    'Feature-Policy': !isV3 && spec.featurePolicy,
  };
  const sts = [
    `max-age=${spec.stsSeconds}`,
    spec.stsIncludeSubdomains && 'includeSubDomains',
    spec.stsPreload && 'preload',
  ];
  const setting = (set: Header[], when?: Match): Step[] =>
    set.length ? [{ type: 'headers', of: 'response', set, onReturn: true, when }] : [];
  return [
    ...setting(Object.entries(values).flatMap(([name, value]) => (value ? { name, value } : []))),
    ...setting(
      spec.stsSeconds && !spec.isDevelopment
        ? [{ name: 'Strict-Transport-Security', value: sts.filter(Boolean).join('; ') }]
        : [],
      spec.forceSTSHeader ? undefined : isSecure(spec),
    ),
  ];
}
