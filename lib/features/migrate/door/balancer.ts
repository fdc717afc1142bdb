import { isInternal, requestedScope, SOURCE_RANGES, sourceRangesOf } from '@/lib/model/addresses';
import type { FrontDoor } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { compareText } from '@/lib/objects/snapshot/age';
import { parseId } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import type { Target } from '../target';

export type Balancer = ResourceOf<'Service'>;

const FOR_A_CLOUD =
  /^(service\.(beta\.)?kubernetes\.io|networking\.gke\.io|cloud\.google\.com|load-balancer\.hetzner\.cloud|loadbalancer\.openstack\.org|oci[\w.-]*\.oraclecloud\.com|metallb\.(io|universe\.tf)|lbipam\.cilium\.io)\//;

/** What a controller writes back. */
const REPORTED = /neg-status$|ip-allocated-from-pool$|^service\.kubernetes\.io\/.*(rule|service)/;

/** A name or an address, which the old load balancer holds for as long as it stands. */
const TAKEN =
  /[-/](name|hostname|id|ips?|ipv[46]|eip-allocations|(ip|ipv[46])-addresses)$|loadBalancerIPs$/;

/** What the proxy behind it must agree to. */
const WITH_THE_PROXY =
  /proxy-?protocol|health|probe|ssl|tls|certificate|protocol$|-ports$|\/port_|\/neg$|backend-config$/i;

const MAX_ANNOTATIONS = 16;

/** The load balancers in front of a door, a public one first. */
export function balancersOf({ cluster }: Model, door: FrontDoor | undefined): Balancer[] {
  return (door?.uses ?? [])
    .map(parseId)
    .flatMap(({ kind, namespace, name }) =>
      kind === 'Service' ? (cluster.get(kind, namespace, name) ?? []) : [],
    )
    .filter(({ body }) => body.spec.type === 'LoadBalancer')
    .sort((a, b) => Number(isInternal(a)) - Number(isInternal(b)) || compareText(a.id, b.id));
}

export function cloudAnnotationsOf({ annotations }: Balancer): [string, string][] {
  return Object.entries(annotations)
    .filter(([key]) => FOR_A_CLOUD.test(key) && !REPORTED.test(key) && key !== SOURCE_RANGES)
    .sort(([a], [b]) => compareText(a, b));
}

/** What a new Gateway asks of its own load balancer. Traefik makes none for a Gateway. */
export function carriedAnnotations(model: Model, target: Target): Record<string, string> {
  const [balancer] = balancersOf(model, target.from);
  if (!balancer || (target.existing && !target.isEarlier) || target.proxy) return {};
  const ranges = sourceRangesOf(balancer).join(',');
  const keepsOut = ([key, value]: [string, string]) =>
    Number(requestedScope({ [key]: value }) !== 'unknown' || key.includes('security-group'));
  const portable = cloudAnnotationsOf(balancer)
    .filter(
      ([key, value]) =>
        !TAKEN.test(key) && !WITH_THE_PROXY.test(key) && !value.includes('proxy_protocol'),
    )
    .sort((a, b) => keepsOut(b) - keepsOut(a));
  const all: [string, string][] = ranges ? [[SOURCE_RANGES, ranges], ...portable] : portable;
  return Object.fromEntries(
    all.filter(([, value]) => value.length <= 4096).slice(0, MAX_ANNOTATIONS),
  );
}
