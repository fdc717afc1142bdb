import ipaddr from 'ipaddr.js';
import { uniqueBy } from '@/lib/base/collections/group';
import { commaList } from '@/lib/base/text/comma-list';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { admitsEverybody } from './address-ranges';
import type { Address } from './front-door';

type Annotations = Readonly<Record<string, string>>;

/** How each cloud is asked for a load balancer that the internet can't reach. */
const INTERNAL_WHEN: Record<string, RegExp> = {
  'service.beta.kubernetes.io/azure-load-balancer-internal': /^true$/i,
  'service.beta.kubernetes.io/aws-load-balancer-internal': /^(?!false$)./i,
  'service.beta.kubernetes.io/aws-load-balancer-scheme': /^internal$/,
  'alb.ingress.kubernetes.io/scheme': /^internal$/,
  'networking.gke.io/load-balancer-type': /^internal$/i,
  'cloud.google.com/load-balancer-type': /^internal$/i,
  'service.beta.kubernetes.io/oci-load-balancer-internal': /^true$/i,
  'service.beta.kubernetes.io/openstack-internal-load-balancer': /^true$/i,
};

const AWS_SCHEMES = [
  'service.beta.kubernetes.io/aws-load-balancer-scheme',
  'alb.ingress.kubernetes.io/scheme',
];

const PRIVATE_RANGES = ['private', 'carrierGradeNat', 'uniqueLocal', 'loopback', 'linkLocal'];

/** Whether annotations ask for an internal or a public load balancer, if they say. */
export function requestedScope(annotations: Annotations): Address['scope'] {
  if (AWS_SCHEMES.some((key) => annotations[key] === 'internet-facing')) return 'public';
  const isAsked = Object.entries(INTERNAL_WHEN).some(([key, value]) =>
    value.test(annotations[key] ?? ''),
  );
  // The AWS Load Balancer Controller makes an internal one unless it is told otherwise.
  const type = annotations['service.beta.kubernetes.io/aws-load-balancer-type'] ?? '';
  return isAsked || ['external', 'nlb-ip'].includes(type) ? 'internal' : 'unknown';
}

export function isInternal({ annotations }: { annotations: Annotations }): boolean {
  return requestedScope(annotations) === 'internal';
}

export const SOURCE_RANGES = 'service.beta.kubernetes.io/load-balancer-source-ranges';

/** The clients that a load balancer lets in. Empty: all. The field wins over the annotation. */
export function sourceRangesOf({ annotations, body: { spec } }: ResourceOf<'Service'>): string[] {
  const ranges = spec.loadBalancerSourceRanges?.length
    ? spec.loadBalancerSourceRanges.flatMap((range) => range.trim() || [])
    : commaList(annotations[SOURCE_RANGES]);
  return admitsEverybody(ranges) ? [] : ranges;
}

export function addressOf(value: string, requested: Address['scope'] = 'unknown'): Address {
  if (requested !== 'unknown') return { value, scope: requested };
  if (ipaddr.isValid(value)) {
    return {
      value,
      scope: PRIVATE_RANGES.includes(ipaddr.process(value).range()) ? 'internal' : 'public',
    };
  }
  const isInternalName = /^internal-.*\.elb\.|^localhost$|\.(internal|local)$/.test(value);
  return { value, scope: isInternalName ? 'internal' : 'unknown' };
}

/** One from a status. A public IP outweighs an annotation, which may be another cloud's or too late. */
export function reportedAddress(value: string, requested: Address['scope']): Address {
  return requested === 'internal' && addressOf(value).scope === 'public'
    ? { value, scope: 'public', askedInternal: true }
    : addressOf(value, requested);
}

/** Where a Service is reached from outside the cluster. A node port has no address of its own. */
export function addressesOf({
  annotations,
  body: { spec, status },
}: ResourceOf<'Service'>): Address[] {
  const external = (spec.externalIPs ?? []).map((ip) => addressOf(ip));
  if (spec.type !== 'LoadBalancer') return external;
  const assigned = (status?.loadBalancer?.ingress ?? []).flatMap(
    ({ ip, hostname }) => ip ?? hostname ?? [],
  );
  const requested = requestedScope(annotations);
  const balancer = assigned.length
    ? assigned.map((value) => reportedAddress(value, requested))
    : [addressOf(spec.loadBalancerIP ?? '', requested)];
  return distinctAddresses([...balancer, ...external]);
}

/** One that is still to be assigned is kept only while there is no other. */
export function distinctAddresses(addresses: readonly Address[]): Address[] {
  const assigned = addresses.filter(({ value }) => value);
  return uniqueBy(assigned.length ? assigned : addresses, ({ value }) => value);
}

export function isExposed({ body: { spec } }: ResourceOf<'Service'>): boolean {
  return (
    spec.type === 'LoadBalancer' || spec.type === 'NodePort' || Boolean(spec.externalIPs?.length)
  );
}
