import { z } from 'zod';
import { flag, integer, intOrText, text, textMap, texts } from '@/lib/objects/schemas/values';
import { serviceRefV2 } from './services';
import { refs, settings, traefikObject } from './values';

const login = settings({ secret: text, realm: text, removeHeader: flag, headerField: text });
const ipStrategy = settings({ depth: integer, excludedIPs: texts });
const ipList = settings({ sourceRange: texts, ipStrategy });
const sourceCriterion = settings({ ipStrategy, requestHeaderName: text, requestHost: flag });

const headers = settings({
  customRequestHeaders: textMap,
  customResponseHeaders: textMap,
  accessControlAllowCredentials: flag,
  accessControlAllowHeaders: texts,
  accessControlAllowMethods: texts,
  accessControlAllowOriginList: texts,
  accessControlAllowOriginListRegex: texts,
  accessControlExposeHeaders: texts,
  accessControlMaxAge: integer,
  addVaryHeader: flag,
  allowedHosts: texts,
  hostsProxyHeaders: texts,
  browserXssFilter: flag,
  customBrowserXSSValue: text,
  contentSecurityPolicy: text,
  contentTypeNosniff: flag,
  frameDeny: flag,
  customFrameOptionsValue: text,
  featurePolicy: text,
  permissionsPolicy: text,
  referrerPolicy: text,
  publicKey: text,
  isDevelopment: flag,
  sslForceHost: flag,
  sslHost: text,
  sslProxyHeaders: textMap,
  sslRedirect: flag,
  sslTemporaryRedirect: flag,
  forceSTSHeader: flag,
  stsIncludeSubdomains: flag,
  stsPreload: flag,
  stsSeconds: integer,
});

const distinguishedName = settings({
  commonName: flag,
  country: flag,
  domainComponent: flag,
  locality: flag,
  organization: flag,
  province: flag,
  serialNumber: flag,
});

/** Traefik 2's middlewares, which Traefik 3 extends. */
export const MIDDLEWARES_V2 = {
  addPrefix: settings({ prefix: text }),
  stripPrefix: settings({ prefixes: texts, forceSlash: flag }),
  stripPrefixRegex: settings({ regex: texts }),
  replacePath: settings({ path: text }),
  replacePathRegex: settings({ regex: text, replacement: text }),
  redirectRegex: settings({ regex: text, replacement: text, permanent: flag }),
  redirectScheme: settings({ scheme: text, port: text, permanent: flag }),
  headers,
  chain: settings({ middlewares: refs }),
  basicAuth: login,
  digestAuth: login,
  forwardAuth: settings({
    address: text,
    trustForwardHeader: flag,
    authRequestHeaders: texts,
    authResponseHeaders: texts,
    authResponseHeadersRegex: text,
    tls: settings({ caOptional: flag, caSecret: text, certSecret: text, insecureSkipVerify: flag }),
  }),
  ipAllowList: ipList,
  ipWhiteList: ipList,
  rateLimit: settings({ average: integer, burst: integer, period: intOrText, sourceCriterion }),
  inFlightReq: settings({ amount: integer, sourceCriterion }),
  buffering: settings({
    maxRequestBodyBytes: integer,
    maxResponseBodyBytes: integer,
    memRequestBodyBytes: integer,
    memResponseBodyBytes: integer,
    retryExpression: text,
  }),
  circuitBreaker: settings({
    expression: text,
    checkPeriod: intOrText,
    fallbackDuration: intOrText,
    recoveryDuration: intOrText,
  }),
  compress: settings({ excludedContentTypes: texts, minResponseBodyBytes: integer }),
  contentType: settings({ autoDetect: flag }),
  errors: settings({ status: texts, query: text, service: serviceRefV2 }),
  retry: settings({ attempts: integer, initialInterval: intOrText }),
  passTLSClientCert: settings({
    pem: flag,
    info: settings({
      notAfter: flag,
      notBefore: flag,
      sans: flag,
      serialNumber: flag,
      issuer: distinguishedName,
      subject: distinguishedName.extend({ organizationalUnit: flag.optional() }),
    }),
  }),
  plugin: z.record(text, z.unknown()),
};

export const middlewareV2 = traefikObject(settings(MIDDLEWARES_V2));
