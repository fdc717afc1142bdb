import { CheckRun } from '@/lib/analysis/findings/check-run';
import { workloadMismatch } from '@/lib/analysis/findings/checks/services';
import { likeliestWorkload, selectsNothing } from '@/lib/apis/service/endpoint-faults';
import { unique } from '@/lib/base/collections/group';
import { valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import { isExposed } from '@/lib/model/addresses';
import { workloadOf, workloadsIn } from '@/lib/model/workloads';
import { hasLabels } from '@/lib/objects/snapshot/selector';
import { isDelivered, type Trip } from '@/lib/routing/walk/walk';
import { SCORE } from '../misses/miss';
import type { Suspect } from '../suspect';

/** The request is forwarded, but the workloads suggest that no pod takes it. */
export function missedPods({ model, journey }: Trip): Suspect[] {
  const backends = journey.deliveries.filter(isDelivered).map(({ backend }) => backend);
  return unique(backends.map(({ target }) => target)).flatMap((id) => {
    const service = model.snapshot.get(id);
    if (!service) return [];
    const isUsed = (field: string) => {
      const port = valueAt(service.raw, [...parseField(field).slice(0, -1), 'port']);
      return port === undefined || backends.some((one) => one.target === id && one.port === port);
    };
    return workloadMismatch(service, new CheckRun(model, Date.now()))
      .filter(({ origin }) => isUsed(origin.field))
      .map(({ code, severity, origin, message, remedies }): Suspect => ({
        fault: { code, stage: 'backend', severity, origin, message, remedies },
        meant: journey.winner,
        score: SCORE.near,
      }));
  });
}

/** No Service leads to the proxy, and one that is exposed beside it has evidently tried to. */
export function missedProxy({ model, journey }: Trip): Suspect[] {
  const door = journey.entrance?.door;
  const ids = door ? [door.proxy ?? door.id, ...(door.aliases ?? [])] : [];
  const [workload] = ids.flatMap((id) => {
    const resource = model.snapshot.get(id);
    return (resource && workloadOf(resource)) ?? [];
  });
  if (!workload || door?.uses?.some((id) => id.startsWith('Service/'))) return [];
  const workloads = workloadsIn(model.cluster, workload.namespace);
  return model.cluster
    .list('Service', workload.namespace)
    .filter((service) => {
      const { selector } = service.body.spec;
      if (!selector || !isExposed(service)) return false;
      const isIdle = !workloads.some(({ labels }) => hasLabels(labels, selector));
      return isIdle && likeliestWorkload(service, workloads)?.id === workload.id;
    })
    .map((service) => ({ fault: selectsNothing(service, workloads), score: SCORE.slight }));
}
