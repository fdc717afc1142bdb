import { z } from 'zod';
import { HEADER } from '@/lib/objects/schemas/metadata';
import { rule, tagged } from '@/lib/objects/schemas/rules';
import {
  dnsLabel,
  dnsSubdomain,
  hostname,
  KEY_NAME,
  sized,
  SUBDOMAIN,
} from '@/lib/objects/schemas/values';
import { tlsOptions } from './listener';
import { distinctSections, group, kind, localRef, name, policyStatus } from './references';

export const referenceGrant = z.strictObject({
  ...HEADER,
  spec: z.strictObject({
    from: z
      .array(z.strictObject({ group, kind, namespace: dnsLabel }))
      .min(1)
      .max(16),
    to: z
      .array(z.strictObject({ group, kind, name: name.optional() }))
      .min(1)
      .max(16),
  }),
});

const targetRef = localRef.extend({ sectionName: dnsSubdomain.optional() });

const subjectAltName = z
  .strictObject({
    type: z.enum(['Hostname', 'URI']),
    hostname: hostname.optional(),
    uri: sized(1, 253)
      .regex(
        /^(([^:/?#]+):)(\/\/([^/?#]*))([^?#]*)(\?([^#]*))?(#(.*))?/,
        'must be an absolute URI, such as spiffe://example.com/shop',
      )
      .optional(),
  })
  .check(tagged({ Hostname: 'hostname', URI: 'uri' }));

const validation = z
  .strictObject({
    hostname: dnsSubdomain,
    caCertificateRefs: z.array(localRef).max(8).optional(),
    wellKnownCACertificates: sized(1, 253)
      .regex(
        new RegExp(`^(System|(${SUBDOMAIN}/${KEY_NAME}))$`),
        'must be System or a name such as example.com/bundle',
      )
      .optional(),
    subjectAltNames: z.array(subjectAltName).max(5).optional(),
  })
  .check(
    rule(({ caCertificateRefs, wellKnownCACertificates }, report) => {
      if (Boolean(caCertificateRefs?.length) === Boolean(wellKnownCACertificates)) {
        report('Give exactly one of caCertificateRefs and wellKnownCACertificates.');
      }
    }),
  );

export const backendTlsPolicy = z.strictObject({
  ...HEADER,
  spec: z.strictObject({
    targetRefs: z
      .array(targetRef)
      .min(1)
      .max(16)
      .check(
        distinctSections<z.infer<typeof targetRef>>(
          (ref) => `${ref.group}/${ref.kind}/${ref.name}`,
        ),
      ),
    validation,
    options: tlsOptions.optional(),
  }),
  status: policyStatus.optional(),
});
