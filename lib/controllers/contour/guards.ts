import { ENVOY_REGEX } from '@/lib/apis/proxies/envoy';
import { listed } from '@/lib/base/text/sentence';
import { admitsEverybody, isAddressRange } from '@/lib/model/address-ranges';
import type { Fault } from '@/lib/model/fault';
import type { Filter } from '@/lib/model/filter';
import { inside, type Origin } from '@/lib/model/origin';
import { renamed, setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import type { ProxyRoute, VirtualHost } from './schemas';
import type { Settings } from './settings';
import type { Root } from './virtual-host';

/** A route on one of the two listeners. Without a route: what the host does to any request. */
export interface Guarded {
  root: Root;
  settings: Settings;
  isSecure: boolean;
  route?: ProxyRoute;
  at: Origin;
}

const inHost = ({ proxy }: Root, field = ''): Origin => ({
  object: proxy.id,
  field: `spec.virtualhost${field && `.${field}`}`,
});

/** What may stop a request, in Envoy's order. A route's own count only where it forwards. */
export function guardsOf(guarded: Guarded): Filter[] {
  const { root, settings, route, at } = guarded;
  const own = route?.services?.length ? route : undefined;
  return [
    ...(guarded.isSecure ? clientCertificate(root) : []),
    ...cors(root),
    ...((own && rateLimit(own, at)) ?? rateLimit(root.host, inHost(root)) ?? []),
    ...((own && addressList(own, at, settings)) ??
      addressList(root.host, inHost(root), settings) ??
      []),
    ...(own && guarded.isSecure ? jwt(root, own, at) : []),
    ...authorization(guarded),
  ];
}

export function clientCertificate(root: Root): Filter[] {
  const validation = root.host.tls?.clientValidation;
  // Without an authority, Envoy lets in clients that present nothing.
  if (!validation?.caSecret || validation.optionalClientCertificate) return [];
  const isOpen = validation.skipClientCertValidation;
  const demand = isOpen
    ? 'present any client certificate'
    : `present a client certificate from the authority in Secret ${validation.caSecret}`;
  return [
    {
      type: 'gate',
      purpose: 'authentication',
      demand,
      status: 0,
      isOpen,
      name: 'clientValidation',
      origin: inHost(root, 'tls.clientValidation'),
    },
  ];
}

function cors(root: Root): Filter[] {
  const policy = root.host.corsPolicy;
  if (!policy) return [];
  const isExact = (origin: string) => origin === '*' || /^\w+:\/\/[\w.:-]+$/.test(origin);
  const parts = [...(policy.maxAge ?? '').matchAll(/([\d.]+)([hms])(?!s)/g)];
  return [
    {
      type: 'cors',
      origins: policy.allowOrigin.filter(isExact),
      originPatterns: policy.allowOrigin
        .filter((one) => !isExact(one))
        .map((value) => ({ kind: 'regex', value, ...ENVOY_REGEX })),
      methods: policy.allowMethods,
      headers: policy.allowHeaders ?? [],
      expose: policy.exposeHeaders ?? [],
      credentials: policy.allowCredentials ?? false,
      maxAge: parts.reduce(
        (sum, [, count, unit]) =>
          sum + Number(count) * (unit === 'h' ? 3600 : unit === 'm' ? 60 : 1),
        0,
      ),
      style: 'negotiated',
      name: 'corsPolicy',
      origin: inHost(root, 'corsPolicy'),
    },
  ];
}

function rateLimit(
  { rateLimitPolicy: policy }: ProxyRoute | VirtualHost,
  at: Origin,
): Filter[] | undefined {
  if (!policy?.local && (!policy?.global || policy.global.disabled)) return undefined;
  return [
    {
      type: 'gate',
      purpose: 'limit',
      demand: 'stay within the rate limit',
      status: 429,
      name: 'rateLimitPolicy',
      origin: inside(at, 'rateLimitPolicy'),
    },
  ];
}

function addressList(
  { ipAllowPolicy = [], ipDenyPolicy = [] }: ProxyRoute | VirtualHost,
  at: Origin,
  { hasTrustedHops }: Settings,
): Filter[] | undefined {
  const allows = ipAllowPolicy.length > 0;
  const entries = allows ? ipAllowPolicy : ipDenyPolicy;
  if (!entries.length) return undefined;
  const name = allows ? 'ipAllowPolicy' : 'ipDenyPolicy';
  const ranges = entries.map(({ cidr }) => cidr).filter(isAddressRange);
  return [
    {
      type: 'gate',
      purpose: 'address',
      demand: `${allows ? '' : 'not '}come from ${listed(ranges, 'or')}`,
      status: 403,
      ...(allows
        ? { ranges, isOpen: admitsEverybody(ranges) }
        : { refusedRanges: ranges, isOpen: true }),
      clientHeader:
        hasTrustedHops && entries.some(({ source }) => source === 'Remote')
          ? 'x-forwarded-for'
          : undefined,
      name,
      origin: inside(at, name),
    },
  ];
}

/** Contour reports it, and serves the route all the same. */
export function unknownProvider(
  { proxy, host }: Root,
  required: string | undefined,
  origin: Origin,
): Fault | undefined {
  const names = host.jwtProviders?.map(({ name }) => name) ?? [];
  if (!required || names.includes(required)) return undefined;
  return {
    code: 'httpproxy-guard-ignored',
    stage: 'filter',
    // Without TLS, Contour does not even look.
    severity: host.tls ? 'error' : 'warning',
    origin,
    related: [proxy.id],
    message: `A route of ${label(origin.object)} ${names.length ? 'answers 403' : 'is served without a JWT'}, since ${host.fqdn} has no JWT provider ${required}. ${names.length ? `Use ${listed(names, 'or')}.` : 'Add it to jwtProviders.'}`,
    remedies: () =>
      names.map((one) =>
        renamed(required, one, setting(`Require ${one}`, inside(origin, 'require'), one)),
      ),
  };
}

function jwt(root: Root, { jwtVerificationPolicy: policy }: ProxyRoute, at: Origin): Filter[] {
  const provider = policy?.require || root.host.jwtProviders?.find((one) => one.default)?.name;
  if (!provider || policy?.disabled) return [];
  const origin = policy?.require
    ? inside(at, 'jwtVerificationPolicy')
    : inHost(root, 'jwtProviders');
  const name = 'jwtProviders';
  const fault = unknownProvider(root, policy?.require, origin);
  if (fault) {
    const reason = `It asks for the JWT provider ${provider}, which the host does not have.`;
    return root.host.jwtProviders?.length
      ? [{ type: 'respond', status: 403, reason, fault, name, origin }]
      : [];
  }
  return [
    {
      type: 'gate',
      purpose: 'authentication',
      demand: `carry a JWT of the provider ${provider}`,
      status: 401,
      name,
      origin,
    },
  ];
}

/** A host's own server is asked only over TLS. Contour's global one is asked on plain HTTP too. */
function authorization({ root, settings: { globalAuth }, isSecure, route }: Guarded): Filter[] {
  const own = root.host.authorization;
  const { name, namespace = root.proxy.namespace } = (isSecure && own?.extensionRef) || {};
  const server = name ? `${namespace}/${name}` : globalAuth?.service;
  const byDefault = own ? own.authPolicy?.disabled : globalAuth?.isDisabled;
  const isDisabled = route?.authPolicy ? route.authPolicy.disabled : byDefault;
  // Contour switches it off only for routes that forward or answer.
  if (!route || !server || (isDisabled && !route.requestRedirectPolicy)) return [];
  const demand = `be approved by ExtensionService ${server}${own?.failOpen ? ', unless that is down' : ''}`;
  return [
    {
      type: 'gate',
      purpose: 'authentication',
      demand,
      status: 403,
      name: 'authorization',
      origin: inHost(root, own ? 'authorization' : ''),
    },
  ];
}
