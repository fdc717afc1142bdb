import { fieldAt, isMapping } from '@/lib/base/data';
import type { HeadersPolicy } from './schemas';

/** What a Contour was told, by its flags over its file or its ContourConfiguration. */
export interface Settings {
  /** Empty: it takes what has no class, or the class `contour`. */
  classes: string[];
  /** Empty: all, for each of these. */
  watchedNamespaces: string[];
  rootNamespaces: string[];
  disablesPermitInsecure: boolean;
  allowsExternalName: boolean;
  mergesSlashes: boolean;
  /** It believes X-Forwarded-For. */
  hasTrustedHops: boolean;
  fallbackCertificate?: { namespace: string; name: string };
  /** An authorization server for every host. */
  globalAuth?: { service: string; isDisabled: boolean };
  requestHeaders: HeadersPolicy;
  responseHeaders: HeadersPolicy;
  envoyService: { namespace: string; name: string };
  envoyPorts: { http: number; https: number };
  /** It was made for one Gateway. */
  servesGateway: boolean;
}

/** `config` is the file's data or the object's spec. Each setting is looked for under both spellings. */
export function settingsOf(
  flags: ReadonlyMap<string, string>,
  config: unknown,
  namespace: string,
): Settings {
  const at = (...fields: string[]) =>
    fields
      .map((field) => fieldAt(config, field))
      .find((value) => value !== undefined && value !== null);
  const text = (...fields: string[]) => String(at(...fields) ?? '');
  const list = (flag: string, field: string) =>
    (flags.get(flag) ?? text(field))
      .split(',')
      .map((one) => one.trim())
      .filter(Boolean);
  const fallback = (key: string) =>
    text(`tls.fallback-certificate.${key}`, `httpproxy.fallbackCertificate.${key}`);
  const authService = text('globalExtAuth.extensionService', 'globalExtAuth.extensionRef.name');
  const portOf = (scheme: string, usual: number) =>
    Number(flags.get(`envoy-service-${scheme}-port`) ?? at(`envoy.${scheme}.port`) ?? usual);
  return {
    classes: list('ingress-class-name', 'ingress.classNames'),
    watchedNamespaces: list('watch-namespaces', 'watchNamespaces'),
    rootNamespaces: list('root-namespaces', 'httpproxy.rootNamespaces'),
    disablesPermitInsecure: at('disablePermitInsecure', 'httpproxy.disablePermitInsecure') === true,
    allowsExternalName: at('enableExternalNameService') === true,
    mergesSlashes: at('disableMergeSlashes', 'envoy.listener.disableMergeSlashes') !== true,
    hasTrustedHops: Number(at('network.num-trusted-hops', 'envoy.network.numTrustedHops')) > 0,
    fallbackCertificate: fallback('name')
      ? { namespace: fallback('namespace'), name: fallback('name') }
      : undefined,
    globalAuth: authService
      ? { service: authService, isDisabled: at('globalExtAuth.authPolicy.disabled') === true }
      : undefined,
    requestHeaders: headersIn(at('policy.request-headers', 'policy.requestHeaders')),
    responseHeaders: headersIn(at('policy.response-headers', 'policy.responseHeaders')),
    envoyService: {
      namespace:
        flags.get('envoy-service-namespace') ??
        (text('envoy-service-namespace', 'envoy.service.namespace') || namespace),
      name:
        flags.get('envoy-service-name') ??
        (text('envoy-service-name', 'envoy.service.name') || 'envoy'),
    },
    envoyPorts: { http: portOf('http', 8080), https: portOf('https', 8443) },
    servesGateway: at('gateway.gatewayRef') !== undefined,
  };
}

function headersIn(policy: unknown): HeadersPolicy {
  const [set, remove] = [fieldAt(policy, 'set'), fieldAt(policy, 'remove')];
  return {
    set: Object.entries(isMapping(set) ? set : {}).map(([name, value]) => ({
      name,
      value: String(value),
    })),
    remove: Array.isArray(remove) ? remove.map(String) : [],
  };
}

export const classesTaken = ({ classes }: Settings) => (classes.length ? classes : ['contour']);
