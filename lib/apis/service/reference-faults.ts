import { nearNames } from '@/lib/base/text/nearest';
import { listed } from '@/lib/base/text/sentence';
import { namesakes, notFound } from '@/lib/model/absence';
import type { Cluster } from '@/lib/model/cluster';
import type { Fault, Remedy } from '@/lib/model/fault';
import { renamed, setting, together } from '@/lib/model/remedy';
import type { ServicePort } from '@/lib/objects/core/service-ports';
import type { Edit } from '@/lib/objects/manifests/edit';
import { idOf, label } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import type { ServiceReference } from './backend';

export function noSuchService(cluster: Cluster, reference: ServiceReference): Fault {
  const { namespace, name, nameAt, namespaceAt } = reference;
  const id = idOf('Service', namespace, name);
  if (name.includes('.')) return namedByAddress(reference);
  const [other, another] = namesakes(cluster, 'Service', namespace, name);
  const only = another ? undefined : other;
  const reach = namespaceAt
    ? 'name its namespace'
    : 'a route of this kind reaches only its own namespace';
  const advice = only
    ? `There is ${label(only.id)}${namespaceAt ? ':' : ', but'} ${reach}.`
    : 'Create it, or correct the name.';
  return {
    code: 'service-not-found',
    stage: 'backend',
    severity: 'error',
    origin: nameAt,
    related: [id],
    message: `${label(nameAt.object)} sends requests to a Service that is not there: ${notFound(cluster, id)}. ${advice}`,
    remedies(now) {
      const alike = nearNames(
        name,
        now.list('Service', namespace).map((service) => service.name),
      )
        .slice(0, 3)
        .map((near) =>
          renamed(name, near, setting(`Use Service ${namespace}/${near}`, nameAt, near)),
        );
      const moved =
        only && namespaceAt
          ? [setting(`Use Service ${only.namespace}/${name}`, namespaceAt, only.namespace)]
          : [];
      return [...moved, ...alike];
    },
  };
}

/** No Service has a dot in its name. */
function namedByAddress({ namespace, name, nameAt, namespaceAt }: ServiceReference): Fault {
  const [bare = '', home = namespace] = name.split('.');
  const steps = [
    setting('', nameAt, bare),
    ...(namespaceAt && home !== namespace ? [setting('', namespaceAt, home)] : []),
  ];
  return {
    code: 'service-not-found',
    stage: 'backend',
    severity: 'error',
    origin: nameAt,
    related: [idOf('Service', namespace, name)],
    message: `${label(nameAt.object)} sends requests to a Service that is not there: ${name} is a DNS name, and this field takes a Service's own. For an address outside the cluster, use a Service of type ExternalName.`,
    remedies: () =>
      namespaceAt || home === namespace ? [together(`Use Service ${home}/${bare}`, ...steps)] : [],
  };
}

export function noSuchPort(service: ResourceOf<'Service'>, reference: ServiceReference): Fault {
  const { port, portAt, protocol = 'TCP' } = reference;
  const all = service.body.spec.ports ?? [];
  const ports = all.filter((one) => (one.protocol || 'TCP') === protocol);
  const byTarget = ports.find((one) => String(one.targetPort) === String(port));
  const nearName = nearNames(
    String(port),
    ports.flatMap((one) => one.name ?? []),
  )[0];
  const meant =
    byTarget ??
    ports.find((one) => one.name && one.name === nearName) ??
    (ports.length === 1 ? ports[0] : undefined);
  const wanted = `${ports.length < all.length ? `${protocol} ` : ''}port ${port ?? ''}`.trim();
  const has = byTarget
    ? `It has ${describePort(byTarget)}, whose target port is ${port}.`
    : `It has ${listed(all.map(describePort)) || 'no ports'}.`;
  return {
    code: 'service-port-not-found',
    stage: 'backend',
    severity: 'error',
    origin: portAt,
    related: [service.id],
    message: `${label(service.id)} has no ${wanted}, which ${label(portAt.object)} asks for. ${has}${meant ? ` Use ${(typeof port === 'string' && meant.name) || meant.port}.` : ''}`,
    remedies: () => (meant ? [portRemedy(reference, meant)] : []),
  };
}

function describePort({ port, name, protocol }: ServicePort): string {
  return `${port}${protocol && protocol !== 'TCP' ? `/${protocol}` : ''}${name ? ` (${name})` : ''}`;
}

/** An Ingress names a port in one field and numbers it in another. */
function portRemedy({ port, portAt }: ServiceReference, meant: ServicePort): Remedy {
  if (typeof port === 'string' && meant.name)
    return setting(`Use port ${meant.name}`, portAt, meant.name);
  if (!portAt.field.endsWith('.port.name'))
    return setting(`Use port ${meant.port}`, portAt, meant.port);
  const edit: Edit = {
    type: 'set',
    object: portAt.object,
    field: portAt.field.replace(/\.name$/, ''),
    value: { number: meant.port },
  };
  return { title: `Use port ${meant.port}`, edits: [edit] };
}
