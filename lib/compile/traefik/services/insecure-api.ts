import type { Id } from '@/lib/snapshot/id';
import type { Cluster } from '../../cluster';
import { dialledPorts } from '../../dialled-ports';
import { servicesOf, workloadOf } from '../../workloads';
import { installations } from '../installation';
import { INTERNAL } from '../static/entry-points';
import { flagAt } from '../static/options';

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
