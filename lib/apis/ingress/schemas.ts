import { z } from 'zod';
import { literalPathFault } from '@/lib/apis/gateway-api/schemas/matches';
import { loadBalancerStatus } from '@/lib/objects/core/service';
import { HEADER } from '@/lib/objects/schemas/metadata';
import { isIp, rule } from '@/lib/objects/schemas/rules';
import {
  dnsLabel,
  dnsSubdomain,
  hostname,
  int32,
  orEmpty,
  portName,
  serviceName,
  sized,
  SUBDOMAIN,
  text,
} from '@/lib/objects/schemas/values';

const pathSegment = text
  .min(1)
  .regex(/^(?!\.\.?$)[^/%]*$/, 'must not be "." or "..", nor contain "/" or "%"');

const typedRef = z.strictObject({
  apiGroup: dnsSubdomain.optional(),
  kind: pathSegment,
  name: pathSegment,
});

const servicePort = z
  .strictObject({ number: int32.min(0).max(65535), name: orEmpty(portName) })
  .partial()
  .check(
    rule(({ name, number }, report) => {
      if (name && number) report('A port has a number or a name, not both.');
      if (!name && !number) report('The port needs a number from 1 to 65535, or a name.');
    }),
  );

const backend = z
  .strictObject({
    service: z.strictObject({ name: serviceName, port: servicePort }),
    resource: typedRef,
  })
  .partial()
  .check(
    rule(({ service, resource }, report) => {
      if (service && resource) report('A backend is a service or a resource, not both.');
      if (!service && !resource) report('The backend needs a service, with a name and a port.');
    }),
  );

const httpPath = z
  .strictObject({
    path: text.optional(),
    pathType: z.enum(['ImplementationSpecific', 'Prefix', 'Exact']),
    backend,
  })
  .check(
    rule(({ path = '', pathType }, report) => {
      const isFree = pathType === 'ImplementationSpecific' && (!path || path.startsWith('/'));
      const fault = isFree ? undefined : literalPathFault(path);
      if (fault)
        report(path ? fault : `A path of type ${pathType} needs a path, such as "/".`, 'path');
    }),
  );

const ingressRule = z
  .strictObject({
    host: orEmpty(hostname).refine(
      (host) => !isIp(host),
      'A host must be a name, not an IP address. Leave it out to take every host.',
    ),
    http: z.strictObject({ paths: z.array(httpPath).min(1) }),
  })
  .partial();

export const ingress = z
  .strictObject({
    ...HEADER,
    spec: z
      .strictObject({
        ingressClassName: dnsSubdomain,
        defaultBackend: backend,
        tls: z.array(
          z.strictObject({ hosts: z.array(hostname), secretName: orEmpty(dnsSubdomain) }).partial(),
        ),
        rules: z.array(ingressRule),
      })
      .partial()
      .refine(
        (spec) => spec.rules?.length || spec.defaultBackend,
        'An Ingress needs rules or a defaultBackend.',
      ),
    status: z.object({ loadBalancer: loadBalancerStatus }).optional(),
  })
  .check(
    rule(({ metadata, spec: { ingressClassName } }, report) => {
      const annotated = metadata.annotations?.['kubernetes.io/ingress.class'];
      if (annotated === undefined || !ingressClassName || annotated === ingressClassName) return;
      report(
        `The annotation names class "${annotated}", but ingressClassName is "${ingressClassName}". Remove the annotation.`,
        'metadata',
        'annotations',
        'kubernetes.io/ingress.class',
      );
    }),
  );

const parameters = typedRef
  .extend({ scope: z.enum(['Cluster', 'Namespace']).optional(), namespace: dnsLabel.optional() })
  .refine(({ scope, namespace }) => (scope === 'Namespace') === (namespace !== undefined), {
    message: 'Parameters have a namespace exactly when their scope is Namespace.',
    path: ['namespace'],
  });

export const ingressClass = z.strictObject({
  ...HEADER,
  spec: z.strictObject({
    controller: sized(1, 250).regex(
      new RegExp(`^${SUBDOMAIN}/[A-Za-z0-9/\\-._~%!$&'()*+,;=:]+$`),
      'must be a domain and a path, such as k8s.io/ingress-nginx',
    ),
    parameters: parameters.optional(),
  }),
});

export type IngressBackend = z.infer<typeof backend>;
export type IngressPath = z.infer<typeof httpPath>;
