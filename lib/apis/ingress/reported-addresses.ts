import { distinctAddresses, reportedAddress, requestedScope } from '@/lib/model/addresses';
import { type Cluster, indexOf } from '@/lib/model/cluster';
import type { Address } from '@/lib/model/front-door';
import { CLASS_ANNOTATION } from './class';
import type { Ingress } from './paths';

const MOST_ADDRESSES = 16;

/** The addresses that a controller wrote into an Ingress's status. */
export function reportedAddresses({ annotations, body }: Ingress): Address[] {
  const values = (body.status?.loadBalancer?.ingress ?? []).flatMap(
    ({ ip, hostname }) => ip ?? hostname ?? [],
  );
  return values.map((value) => reportedAddress(value, requestedScope(annotations)));
}

const addressedByClass = indexOf('Ingress', 'addressed-class', (ingress) =>
  ingress.body.status?.loadBalancer?.ingress?.length
    ? [ingress.body.spec.ingressClassName ?? ingress.annotations[CLASS_ANNOTATION] ?? '']
    : [],
);

/** Where the Service in front of a class's proxy is not known, its Ingresses tell the address. */
export function addressesOfClass(cluster: Cluster, name: string): Address[] {
  const ingresses = cluster.lookup('Ingress', addressedByClass, name).slice(0, MOST_ADDRESSES);
  return distinctAddresses(ingresses.flatMap(reportedAddresses));
}
