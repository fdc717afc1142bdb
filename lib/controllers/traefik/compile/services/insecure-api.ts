import { dialledPorts } from '@/lib/apis/service/dialled-ports';
import type { Cluster } from '@/lib/model/cluster';
import { servicesOf, workloadOf } from '@/lib/model/workloads';
import type { Id } from '@/lib/objects/snapshot/id';
import { INTERNAL } from '../../static/entry-points';
import { flagAt } from '../../static/options';
import { installations } from '../installation';

/** The Service ports that lead to a Traefik's API, where `api.insecure` serves it to all. */
export function insecureApiPorts(cluster: Cluster): { service: Id; port: number }[] {
  return installations(cluster).flatMap(({ id, options, entryPoints }) => {
    const resource = flagAt(options, 'api.insecure') && cluster.any(id);
    const workload = resource && workloadOf(resource);
    const entryPoint = entryPoints.find(({ name }) => name === INTERNAL);
    if (!workload || !entryPoint) return [];
    return servicesOf(cluster, workload).flatMap((service) =>
      dialledPorts(workload, [service], entryPoint.port, 'TCP').map((port) => ({
        service: service.id,
        port,
      })),
    );
  });
}
