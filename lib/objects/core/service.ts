import { z } from 'zod';
import { conditions, header } from '@/lib/objects/schemas/metadata';
import { isIp, type Report, rule, uniqueValues } from '@/lib/objects/schemas/rules';
import {
  dnsSubdomain,
  flag,
  int32,
  labelKey,
  labelValue,
  serviceName,
  text,
} from '@/lib/objects/schemas/values';
import { ports } from './service-ports';

export const loadBalancerStatus = z
  .object({ ingress: z.array(z.object({ ip: text, hostname: text }).partial()).optional() })
  .optional();

const clusterIp = text.refine(
  (ip) => ip === '' || ip === 'None' || isIp(ip),
  'A cluster IP must be an IP address or None.',
);

const cidr = text.refine((range) => {
  const [, address = '', bits] = /^(.*)\/(\d+)$/.exec(range.trim()) ?? [];
  return isIp(address) && Number(bits) <= (address.includes(':') ? 128 : 32);
}, 'A source range must be an address with a prefix length, such as 203.0.113.0/24.');

const trafficPolicy = z.enum(['Cluster', 'Local', '']);

const specFields = z
  .strictObject({
    type: z.enum(['ClusterIP', 'NodePort', 'LoadBalancer', 'ExternalName', '']),
    selector: z.record(labelKey, labelValue),
    ports,
    clusterIP: clusterIp,
    clusterIPs: z.array(clusterIp).max(2),
    externalIPs: z.array(text.refine((ip) => isIp(ip), 'An external IP must be an IP address.')),
    externalName: text,
    externalTrafficPolicy: trafficPolicy,
    internalTrafficPolicy: z.enum(['Cluster', 'Local']),
    healthCheckNodePort: int32,
    ipFamilies: z
      .array(z.enum(['IPv4', 'IPv6']))
      .max(2)
      .check(uniqueValues),
    ipFamilyPolicy: z.enum(['SingleStack', 'PreferDualStack', 'RequireDualStack']),
    loadBalancerIP: text,
    loadBalancerClass: labelKey,
    loadBalancerSourceRanges: z.array(cidr),
    allocateLoadBalancerNodePorts: flag,
    publishNotReadyAddresses: flag,
    sessionAffinity: z.enum(['None', 'ClientIP', '']),
    sessionAffinityConfig: z.strictObject({
      clientIP: z.strictObject({ timeoutSeconds: int32.optional() }).optional(),
    }),
    trafficDistribution: z.enum(['PreferClose', 'PreferSameZone', 'PreferSameNode']),
  })
  .partial();

const BALANCER_ONLY = [
  'loadBalancerSourceRanges',
  'loadBalancerClass',
  'allocateLoadBalancerNodePorts',
  'healthCheckNodePort',
] as const;

function checkType(spec: z.infer<typeof specFields>, report: Report): void {
  const type = spec.type || 'ClusterIP';
  const isHeadless = spec.clusterIP === 'None';
  const hasNodePorts = type === 'NodePort' || type === 'LoadBalancer';
  if (type === 'ExternalName') {
    if (!dnsSubdomain.safeParse(spec.externalName?.replace(/\.$/, '')).success) {
      report(
        'An ExternalName Service needs a lower-case host name, without scheme or port.',
        'externalName',
      );
    }
    if (spec.clusterIP) report('An ExternalName Service has no clusterIP.', 'clusterIP');
  } else if (!spec.ports?.length && !isHeadless) {
    report('A Service needs at least one port, unless its clusterIP is None.', 'ports');
  }
  if (hasNodePorts && isHeadless) report(`A ${type} Service can't be headless.`, 'clusterIP');
  const withNodePort = spec.ports?.findIndex(({ nodePort }) => nodePort) ?? -1;
  if (type === 'ClusterIP' && withNodePort >= 0) {
    report(
      'nodePort needs a Service of type NodePort or LoadBalancer.',
      'ports',
      withNodePort,
      'nodePort',
    );
  }
  if (
    spec.externalTrafficPolicy &&
    !hasNodePorts &&
    !(type === 'ClusterIP' && spec.externalIPs?.length)
  ) {
    report(
      'externalTrafficPolicy needs a Service that is reachable from outside.',
      'externalTrafficPolicy',
    );
  }
  for (const field of type === 'LoadBalancer' ? [] : BALANCER_ONLY) {
    const value = spec[field];
    const isSet = Array.isArray(value) ? value.length > 0 : value !== undefined && value !== 0;
    if (isSet) report(`${field} needs a Service of type LoadBalancer.`, field);
  }
}

function checkAddresses(spec: z.infer<typeof specFields>, report: Report): void {
  if (spec.clusterIPs?.length && spec.clusterIPs[0] !== spec.clusterIP) {
    report('The first of clusterIPs must also be given as clusterIP.', 'clusterIPs');
  }
  const isSelectorless = spec.clusterIP === 'None' && !spec.selector;
  const policy = spec.ipFamilyPolicy ?? (isSelectorless ? 'RequireDualStack' : 'SingleStack');
  if (spec.ipFamilies?.length === 2 && policy === 'SingleStack') {
    report(
      'Two IP families need ipFamilyPolicy PreferDualStack or RequireDualStack.',
      'ipFamilies',
    );
  }
}

export const service = z.strictObject({
  ...header(serviceName),
  spec: specFields.check(rule(checkType), rule(checkAddresses)),
  status: z.object({ loadBalancer: loadBalancerStatus, conditions }).optional(),
});
