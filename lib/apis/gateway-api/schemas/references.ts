import { z } from 'zod';
import { conditions } from '@/lib/objects/schemas/metadata';
import { rule } from '@/lib/objects/schemas/rules';
import {
  dnsLabel,
  dnsSubdomain,
  int32,
  port,
  sized,
  SUBDOMAIN,
  text,
} from '@/lib/objects/schemas/values';

export const GATEWAY_API = 'gateway.networking.k8s.io';

export const group = sized(0, 253).regex(
  new RegExp(`^$|^${SUBDOMAIN}$`),
  'must be an API group without a version, such as gateway.networking.k8s.io, or "" for the core group',
);

export const kind = sized(1, 63).regex(
  /^[a-zA-Z]([-a-zA-Z0-9]*[a-zA-Z0-9])?$/,
  'must be the name of a kind, such as Service',
);

export const name = sized(1, 253);

export const localRef = z.strictObject({ group, kind, name });

export const namespacedRef = localRef.extend({ namespace: dnsLabel.optional() });

/** A reference whose group and kind have defaults. */
export const objectRef = namespacedRef.partial({ group: true, kind: true });

export const parentRef = objectRef.extend({
  sectionName: dnsSubdomain.optional(),
  port: port.optional(),
});

/** Several references to one object must each name another section of it. */
export function distinctSections<T extends { name: string; sectionName?: string }>(
  targetOf: (ref: T) => string,
) {
  return rule<T[]>((refs, report) => {
    if (refs.length < 2) return;
    const sectionsOf = new Map<string, Set<string>>();
    refs.forEach((ref, index) => {
      const section = ref.sectionName ?? '';
      const sections = sectionsOf.get(targetOf(ref)) ?? new Set<string>();
      if (sections.has(section) || sections.has('') || (sections.size && !section)) {
        report(
          `"${ref.name}" is named more than once, so each mention needs a sectionName of its own.`,
          index,
        );
      }
      sectionsOf.set(targetOf(ref), sections.add(section));
    });
  });
}

export const parentRefs = z
  .array(parentRef)
  .max(32)
  .check(
    distinctSections<ParentRef>((ref) =>
      [ref.group ?? GATEWAY_API, ref.kind ?? 'Gateway', ref.namespace, ref.name].join('/'),
    ),
  );

export const serviceHasPort = rule<{ group?: string; kind?: string; port?: number }>(
  (ref, report) => {
    if (!ref.group && (ref.kind ?? 'Service') === 'Service' && ref.port === undefined) {
      report('A reference to a Service needs a port.', 'port');
    }
  },
);

export const backendObjectRef = objectRef.extend({ port: port.optional() });

export const backendRef = backendObjectRef.extend({
  weight: int32.min(0).max(1_000_000).optional(),
});

const reportedParent = z.object(parentRef.shape);

export const routeStatus = z.object({
  parents: z
    .array(z.object({ parentRef: reportedParent, controllerName: text, conditions }))
    .optional(),
});

export const policyStatus = z.object({
  ancestors: z
    .array(z.object({ ancestorRef: reportedParent, controllerName: text, conditions }))
    .optional(),
});

export type ObjectRef = z.infer<typeof objectRef>;
export type ParentRef = z.infer<typeof parentRef>;
export type BackendRef = z.infer<typeof backendRef>;
