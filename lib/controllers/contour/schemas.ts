import { z } from 'zod';
import { conditions, HEADER } from '@/lib/objects/schemas/metadata';
import { flag, integer, oneOf, port, text, texts } from '@/lib/objects/schemas/values';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';

// Only the fields that routing uses. The others are let through.

const name = text.min(1);
const named = <Shape extends z.ZodRawShape>(rest: Shape) =>
  z.object(rest).partial().extend({ name });
const path = text.regex(/^\//, 'must start with "/"');

const headerCondition = named({
  present: flag,
  notpresent: flag,
  contains: text,
  notcontains: text,
  exact: text,
  notexact: text,
  regex: text,
  ignoreCase: flag,
  treatMissingAsEmpty: flag,
});
const queryCondition = named({
  exact: text,
  prefix: text,
  suffix: text,
  regex: text,
  contains: text,
  present: flag,
  ignoreCase: flag,
});
const matchCondition = z
  .object({
    prefix: text,
    exact: text,
    regex: text,
    header: headerCondition,
    queryParameter: queryCondition,
  })
  .partial();

const headersPolicy = z
  .object({ set: z.array(z.object({ name, value: text.min(1) })), remove: texts })
  .partial();
const headerPolicies = {
  requestHeadersPolicy: headersPolicy,
  responseHeadersPolicy: headersPolicy,
};

const ipPolicy = z.array(z.object({ cidr: text, source: z.enum(['Peer', 'Remote']) }));
const limits = {
  ipAllowPolicy: ipPolicy,
  ipDenyPolicy: ipPolicy,
  rateLimitPolicy: z
    .object({ local: z.object({}), global: z.object({ disabled: flag.optional() }) })
    .partial(),
};
const authPolicy = z.object({ disabled: flag.optional() });

const cookieRewritePolicies = z.array(
  named({ pathRewrite: z.object({}), domainRewrite: z.object({}), secure: flag, sameSite: text }),
);

const service = named({
  cookieRewritePolicies,
  slowStartPolicy: z.object({}),
  weight: integer.min(0),
  mirror: flag,
  protocol: oneOf('h2', 'h2c', 'tls'),
  validation: z.object({ caSecret: text }),
  ...headerPolicies,
}).extend({ port });

const route = z
  .object({
    conditions: z.array(matchCondition),
    services: z.array(service),
    permitInsecure: flag,
    cookieRewritePolicies,
    loadBalancerPolicy: z.object({ strategy: text.optional() }),
    enableWebsockets: flag,
    pathRewritePolicy: z.object({
      replacePrefix: z.array(z.object({ prefix: name.optional(), replacement: name })).optional(),
    }),
    requestRedirectPolicy: z
      .object({
        scheme: oneOf('http', 'https'),
        hostname: name,
        port,
        statusCode: z.literal([301, 302, 303, 307, 308]),
        path,
        prefix: path,
      })
      .partial(),
    directResponsePolicy: z.object({ statusCode: integer.min(200).max(599) }),
    authPolicy,
    jwtVerificationPolicy: z.object({ require: text, disabled: flag }).partial(),
    timeoutPolicy: z.object({ response: text, idle: text, idleConnection: text }).partial(),
    retryPolicy: z.object({ count: integer.optional() }),
    internalRedirectPolicy: z.object({}),
    ...headerPolicies,
    ...limits,
  })
  .partial();

const virtualHost = z
  .object({
    tls: z
      .object({
        secretName: text,
        passthrough: flag,
        minimumProtocolVersion: text,
        maximumProtocolVersion: text,
        enableFallbackCertificate: flag,
        clientValidation: z
          .object({
            caSecret: name,
            crlSecret: name,
            optionalClientCertificate: flag,
            skipClientCertValidation: flag,
          })
          .partial(),
      })
      .partial(),
    authorization: z
      .object({
        extensionRef: z.object({ name, namespace: name }).partial(),
        authPolicy,
        failOpen: flag,
      })
      .partial(),
    jwtProviders: z.array(
      named({
        default: flag,
        remoteJWKS: z.object({ uri: text }),
        localJWKS: z.object({ secretName: text, key: text }).partial(),
      }),
    ),
    corsPolicy: z.object({
      allowOrigin: texts.min(1),
      allowMethods: texts.min(1),
      allowHeaders: texts.optional(),
      exposeHeaders: texts.optional(),
      allowCredentials: flag.optional(),
      maxAge: text.optional(),
    }),
    ...limits,
  })
  .partial()
  .extend({ fqdn: name });

const reference = named({ namespace: text });

export const httpProxy = z.object({
  ...HEADER,
  spec: z
    .object({
      ingressClassName: text,
      virtualhost: virtualHost,
      includes: z.array(reference.extend({ conditions: z.array(matchCondition).optional() })),
      routes: z.array(route),
      tcpproxy: z
        .object({ services: z.array(service), include: reference, includes: reference })
        .partial(),
    })
    .partial(),
  status: z.object({ conditions, currentStatus: text, description: text }).partial().optional(),
});

export const tlsCertificateDelegation = z.object({
  ...HEADER,
  spec: z.object({ delegations: z.array(z.object({ secretName: text, targetNamespaces: texts })) }),
});

export type HttpProxy = ResourceOf<'HTTPProxy'>;
export type ProxyRoute = z.infer<typeof route>;
export type ProxyService = z.infer<typeof service>;
export type VirtualHost = z.infer<typeof virtualHost>;
export type MatchCondition = z.infer<typeof matchCondition>;
export type HeadersPolicy = z.infer<typeof headersPolicy>;
