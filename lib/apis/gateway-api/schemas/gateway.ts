import { z } from 'zod';
import { conditions, HEADER } from '@/lib/objects/schemas/metadata';
import { experimental, isIp, rule, unique } from '@/lib/objects/schemas/rules';
import {
  hostname,
  integer,
  KEY_NAME,
  labelSelector,
  labelValue,
  port,
  sized,
  SUBDOMAIN,
  text,
} from '@/lib/objects/schemas/values';
import { boundedMap, listeners, listenerStatuses } from './listener';
import { localRef, name, namespacedRef, objectRef } from './references';

const PREFIXED_PATH = `${SUBDOMAIN}\\/[A-Za-z0-9\\/\\-._~%!$&'()*+,;=:]+$`;

export const gatewayClass = z.strictObject({
  ...HEADER,
  spec: z.strictObject({
    controllerName: sized(1, 253).regex(
      new RegExp(`^${PREFIXED_PATH}`),
      'must be a domain and a path, such as example.com/gateway-controller',
    ),
    description: sized(0, 64).optional(),
    parametersRef: namespacedRef.optional(),
  }),
  status: z.object({ conditions }).optional(),
});

const address = z
  .strictObject({
    type: sized(1, 253).regex(
      new RegExp(`^Hostname|IPAddress|NamedAddress|${PREFIXED_PATH}`),
      'must be IPAddress, Hostname, NamedAddress or a name such as example.com/custom',
    ),
    value: sized(0, 253),
  })
  .partial()
  .check(
    rule(({ type = 'IPAddress', value }, report) => {
      if (value === undefined) return;
      if (type === 'IPAddress' && !isIp(value)) {
        report(`"${value}" is not an IP address. For a name, set type: Hostname.`, 'value');
      }
      if (type === 'Hostname' && !hostname.safeParse(value).success) {
        report(`"${value}" is not a lower-case host name.`, 'value');
      }
    }),
  );

const addresses = z
  .array(address)
  .max(16)
  .check(
    unique<z.infer<typeof address>>(
      ({ type = 'IPAddress', value }) =>
        value !== undefined && ['IPAddress', 'Hostname'].includes(type) ? type + value : undefined,
      ({ value }) => `The address ${value} is listed twice.`,
    ),
  );

const infrastructureKey = text.regex(
  new RegExp(`^((?=[^/]{1,252}/)${SUBDOMAIN}/)?${KEY_NAME}$`),
  'must be up to 63 letters, digits, "-", "_" and ".", after an optional prefix such as "example.com/"',
);

const infrastructure = z
  .strictObject({
    labels: boundedMap(infrastructureKey, labelValue, 8),
    annotations: boundedMap(infrastructureKey, sized(0, 4096), 16),
    parametersRef: localRef,
  })
  .partial();

const clientValidation = z.strictObject({
  validation: z
    .strictObject({
      caCertificateRefs: z.array(namespacedRef).min(1).max(16),
      mode: z.enum(['AllowValidOnly', 'AllowInsecureFallback']).optional(),
    })
    .optional(),
});

const frontendTls = z.strictObject({
  default: clientValidation,
  perPort: z
    .array(z.strictObject({ port, tls: clientValidation }))
    .max(64)
    .check(
      unique<{ port: number }>(
        (each) => each.port,
        (each) => `Port ${each.port} is configured twice.`,
        'port',
      ),
    )
    .optional(),
});

const allowedListeners = z.strictObject({
  namespaces: z
    .strictObject({ from: z.enum(['None', 'Same', 'All', 'Selector']), selector: labelSelector })
    .partial()
    .optional(),
});

export const gateway = z.strictObject({
  ...HEADER,
  spec: z.strictObject({
    gatewayClassName: name,
    listeners,
    addresses: addresses.optional(),
    infrastructure: infrastructure.optional(),
    allowedListeners: allowedListeners.optional(),
    tls: z
      .strictObject({
        backend: z.strictObject({ clientCertificateRef: objectRef.optional() }),
        frontend: frontendTls,
      })
      .partial()
      .optional(),
    defaultScope: experimental(z.enum(['None', 'All'])),
  }),
  status: z
    .object({
      addresses: z.array(z.object({ type: text.optional(), value: text })).optional(),
      conditions,
      listeners: listenerStatuses,
      attachedListenerSets: integer.optional(),
    })
    .optional(),
});

export const listenerSet = z.strictObject({
  ...HEADER,
  spec: z.strictObject({ parentRef: objectRef, listeners }),
  status: z.object({ conditions, listeners: listenerStatuses }).optional(),
});
