import { z } from 'zod';
import { flag, integer, text, texts } from '@/lib/objects/schemas/values';
import { MIDDLEWARES_V2 as v2 } from './middleware-v2';
import { serviceRef } from './services';
import { count, duration, settings, traefikObject } from './values';

const ipStrategy = settings({ depth: count, excludedIPs: texts, ipv6Subnet: integer });
const sourceCriterion = settings({ ipStrategy, requestHeaderName: text, requestHost: flag });

const statuses = z.array(
  text.regex(/^([1-5][0-9]{2}[,-]?)+$/, 'must be a status or a range, such as "404" or "500-599"'),
);

const redis = settings({
  endpoints: texts,
  secret: text,
  db: integer,
  poolSize: integer,
  minIdleConns: integer,
  maxActiveConns: integer,
  dialTimeout: duration,
  readTimeout: duration,
  writeTimeout: duration,
  tls: settings({ caSecret: text, certSecret: text, insecureSkipVerify: flag }),
});

const spec = settings({
  ...v2,
  addPrefix: settings({ prefix: text.regex(/^\//, 'must start with "/"') }),
  headers: settings({
    ...v2.headers.shape,
    contentSecurityPolicyReportOnly: text,
    stsSeconds: count,
  }),
  forwardAuth: settings({
    ...v2.forwardAuth.shape,
    addAuthCookiesToResponse: texts,
    authSigninURL: text,
    headerField: text,
    forwardBody: flag,
    maxBodySize: integer,
    maxResponseBodySize: integer,
    preserveLocationHeader: flag,
    preserveRequestMethod: flag,
  }),
  ipAllowList: settings({ sourceRange: texts, ipStrategy, rejectStatusCode: integer }),
  ipWhiteList: settings({ sourceRange: texts, ipStrategy }),
  rateLimit: settings({
    ...v2.rateLimit.shape,
    average: count,
    burst: count,
    sourceCriterion,
    redis,
  }),
  inFlightReq: settings({ amount: count, sourceCriterion }),
  circuitBreaker: settings({
    ...v2.circuitBreaker.shape,
    checkPeriod: duration,
    recoveryDuration: duration,
    responseCode: integer.min(100).max(599),
  }),
  compress: settings({
    excludedContentTypes: texts,
    includedContentTypes: texts,
    encodings: texts,
    defaultEncoding: text,
    minResponseBodyBytes: count,
  }),
  errors: settings({
    status: statuses,
    statusRewrites: z.record(text, integer),
    query: text,
    service: serviceRef,
  }),
  retry: settings({
    attempts: count,
    initialInterval: duration,
    timeout: duration,
    status: statuses,
    maxRequestBodyBytes: integer.min(-1),
    disableRetryOnNetworkError: flag,
    retryNonIdempotentMethod: flag,
  }),
  encodedCharacters: settings({
    allowEncodedBackSlash: flag,
    allowEncodedHash: flag,
    allowEncodedNullCharacter: flag,
    allowEncodedPercent: flag,
    allowEncodedQuestionMark: flag,
    allowEncodedSemicolon: flag,
    allowEncodedSlash: flag,
  }),
  grpcWeb: settings({ allowOrigins: texts }),
});

export const middleware = traefikObject(spec);

function tcpMiddleware(amount: typeof integer) {
  const ipList = settings({ sourceRange: texts });
  return traefikObject(
    settings({ inFlightConn: settings({ amount }), ipAllowList: ipList, ipWhiteList: ipList }),
  );
}

export const middlewareTcp = tcpMiddleware(count);
export const middlewareTcpV2 = tcpMiddleware(integer);

export type MiddlewareSpec = z.infer<typeof spec>;
