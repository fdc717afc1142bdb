import { z } from 'zod';
import {
  experimental,
  rule,
  tagged,
  unique,
  uniqueNames,
  uniqueValues,
} from '@/lib/objects/schemas/rules';
import {
  dnsSubdomain,
  flag,
  int32,
  integer,
  port,
  sized,
  texts,
} from '@/lib/objects/schemas/values';
import { headerName, METHODS } from './matches';
import { backendObjectRef, localRef, serviceHasPort } from './references';

const headers = z
  .array(z.strictObject({ name: headerName, value: sized(1, 4096) }))
  .max(16)
  .check(uniqueNames);

const headerModifier = z
  .strictObject({ set: headers, add: headers, remove: texts.max(16).check(uniqueValues) })
  .partial();

const requestMirror = z
  .strictObject({
    backendRef: backendObjectRef.check(serviceHasPort),
    percent: int32.min(0).max(100).optional(),
    fraction: z
      .strictObject({ numerator: int32.min(0), denominator: int32.min(1).optional() })
      .refine(({ numerator, denominator = 100 }) => numerator <= denominator, {
        message: 'The numerator must not exceed the denominator, which is 100 unless given.',
        path: ['numerator'],
      })
      .optional(),
  })
  .refine(({ percent, fraction }) => percent === undefined || !fraction, {
    message: 'A mirror takes percent or fraction, not both.',
    path: ['fraction'],
  });

const pathModifier = z
  .strictObject({
    type: z.enum(['ReplaceFullPath', 'ReplacePrefixMatch']),
    replaceFullPath: sized(0, 1024).optional(),
    replacePrefixMatch: sized(0, 1024).optional(),
  })
  .check(tagged({ ReplaceFullPath: 'replaceFullPath', ReplacePrefixMatch: 'replacePrefixMatch' }));

const urlRewrite = z.strictObject({ hostname: dnsSubdomain, path: pathModifier }).partial();

const requestRedirect = urlRewrite
  .extend({
    scheme: z.enum(['http', 'https']),
    port,
    statusCode: z.literal([301, 302, 303, 307, 308]),
  })
  .partial();

const starStandsAlone = rule<string[]>((values, report) => {
  if (values.length > 1 && values.includes('*')) {
    report('"*" allows everything, so it must be the only entry.', values.indexOf('*'));
  }
});

const origin = sized(1, 253).regex(
  /(^\*$)|(^(http(s)?):\/\/(((\*\.)?([a-zA-Z0-9\-]+\.)*[a-zA-Z0-9-]+|\*)(:([0-9]{1,5}))?)$)/,
  'must be "*" or an origin such as https://app.example.com, without a path or a final "/"',
);

const cors = z
  .strictObject({
    allowOrigins: z.array(origin).max(64).check(uniqueValues, starStandsAlone),
    allowMethods: z
      .array(z.enum([...METHODS, '*']))
      .max(9)
      .check(uniqueValues, starStandsAlone),
    allowHeaders: z.array(headerName).max(64).check(uniqueValues, starStandsAlone),
    exposeHeaders: z.array(headerName).max(64).check(uniqueValues),
    allowCredentials: flag,
    maxAge: int32.min(1),
  })
  .partial();

const externalAuth = z.object({
  protocol: z.enum(['HTTP', 'GRPC']).optional(),
  backendRef: backendObjectRef,
  grpc: z.object({ allowedHeaders: texts }).partial().optional(),
  http: z
    .object({ path: sized(0, 1024), allowedHeaders: texts, allowedResponseHeaders: texts })
    .partial()
    .optional(),
  forwardBody: z.object({ maxSize: integer }).partial().optional(),
});

const SHARED = {
  RequestHeaderModifier: 'requestHeaderModifier',
  ResponseHeaderModifier: 'responseHeaderModifier',
  RequestMirror: 'requestMirror',
  ExtensionRef: 'extensionRef',
} as const;

const HTTP_ONLY = {
  RequestRedirect: 'requestRedirect',
  URLRewrite: 'urlRewrite',
  CORS: 'cors',
  ExternalAuth: 'externalAuth',
} as const;

const grpcFields = z.strictObject({
  type: z.enum([
    'RequestHeaderModifier',
    'ResponseHeaderModifier',
    'RequestMirror',
    'ExtensionRef',
  ]),
  requestHeaderModifier: headerModifier.optional(),
  responseHeaderModifier: headerModifier.optional(),
  requestMirror: requestMirror.optional(),
  extensionRef: localRef.optional(),
});

const httpFields = grpcFields.extend({
  type: z.enum([
    ...grpcFields.shape.type.options,
    'RequestRedirect',
    'URLRewrite',
    'CORS',
    'ExternalAuth',
  ]),
  requestRedirect: requestRedirect.optional(),
  urlRewrite: urlRewrite.optional(),
  cors: cors.optional(),
  externalAuth: experimental(externalAuth),
});

const REPEATABLE = new Set(['RequestMirror', 'ExtensionRef', 'ExternalAuth']);

const notRepeated = unique<{ type: string }>(
  ({ type }) => (REPEATABLE.has(type) ? undefined : type),
  ({ type }) => `A ${type} filter may appear only once in a list. Merge the two.`,
);

export const grpcFilters = z
  .array(grpcFields.check(tagged<GrpcFilter>(SHARED)))
  .max(16)
  .check(notRepeated);

export const httpFilters = z
  .array(httpFields.check(tagged<HttpFilter>({ ...SHARED, ...HTTP_ONLY })))
  .max(16)
  .check(
    notRepeated,
    rule<HttpFilter[]>((filters, report) => {
      const rewrite = filters.findIndex(({ type }) => type === 'URLRewrite');
      if (rewrite >= 0 && filters.some(({ type }) => type === 'RequestRedirect')) {
        report(
          'A request is either redirected or rewritten. Remove one of the two filters.',
          rewrite,
        );
      }
    }),
  );

export type HttpFilter = z.infer<typeof httpFields>;
export type GrpcFilter = z.infer<typeof grpcFields>;
