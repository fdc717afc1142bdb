import { annotationField } from '@/lib/base/field';
import { commaList } from '@/lib/base/text/comma-list';
import type { Offload } from '@/lib/model/offload';
import type { ServicePort } from '@/lib/objects/core/service-ports';
import { label } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';

type Annotations = Readonly<Record<string, string>>;

/** How a cloud's load balancer is asked to end TLS. */
interface Cloud {
  /** Any of these names its certificate. */
  certificates: string[];
  /** Lists the ports on which it does. */
  ports: string;
  endsTlsOn(port: ServicePort, annotations: Annotations): boolean;
  passesOn(annotations: Annotations): Pick<Offload, 'reencrypts' | 'readsHttp'>;
}

const AWS = 'service.beta.kubernetes.io/aws-load-balancer-';
const OCEAN = 'service.beta.kubernetes.io/do-loadbalancer-';

const CLOUDS: readonly Cloud[] = [
  {
    certificates: [`${AWS}ssl-cert`],
    ports: `${AWS}ssl-ports`,
    endsTlsOn({ name, port }, annotations) {
      const named = commaList(annotations[`${AWS}ssl-ports`]);
      return !named.length || named.some((one) => ['*', name, String(port)].includes(one));
    },
    passesOn(annotations) {
      const protocol = annotations[`${AWS}backend-protocol`] ?? '';
      // Only the classic kind can read HTTP. A network load balancer knows no protocol but `ssl`.
      const isClassic = !/^(nlb|external)/.test(annotations[`${AWS}type`] ?? '');
      const readsHttp = isClassic && protocol.startsWith('http');
      return { readsHttp, reencrypts: protocol === 'ssl' || (readsHttp && protocol === 'https') };
    },
  },
  {
    certificates: [`${OCEAN}certificate-id`, `${OCEAN}certificate-name`],
    ports: `${OCEAN}tls-ports`,
    endsTlsOn({ port }, annotations) {
      const named = commaList(annotations[`${OCEAN}tls-ports`]);
      const all = [
        ...(named.length ? named : ['443']),
        ...commaList(annotations[`${OCEAN}http2-ports`]),
      ];
      return annotations[`${OCEAN}tls-passthrough`] !== 'true' && all.includes(String(port));
    },
    passesOn: () => ({ readsHttp: true, reencrypts: false }),
  },
];

/** The ports of a proxy's Services on which the cloud's load balancer ends TLS. */
export function offloadsOf(services: readonly ResourceOf<'Service'>[]): Offload[] | undefined {
  const offloads = services.flatMap(({ id, annotations, body: { spec } }) =>
    CLOUDS.flatMap((cloud) => {
      const key = cloud.certificates.find((one) => annotations[one]);
      if (!key || spec.type !== 'LoadBalancer') return [];
      const at = (field: string) => ({ object: id, field });
      const certificate = {
        origin: at(annotationField(key)),
        source: `the load balancer of ${label(id)}`,
        assumption: `The load balancer's certificate can't be seen, and is taken to be valid.`,
      };
      return (spec.ports ?? []).flatMap((port, position): Offload | [] =>
        port.protocol !== 'UDP' && cloud.endsTlsOn(port, annotations)
          ? {
              port: port.port,
              certificate,
              portsAt: at(annotationField(cloud.ports)),
              targetAt: at(`spec.ports[${position}].targetPort`),
              ...cloud.passesOn(annotations),
            }
          : [],
      );
    }),
  );
  return offloads.length ? offloads : undefined;
}
