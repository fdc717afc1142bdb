import type { Backend } from '@/lib/model/backend';
import type { Fault } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';

/** A balancer in which nothing has weight still gets its share, and answers it with `status`. */
export function withoutWeight(
  backends: readonly Backend[],
  firstWeight: Origin,
  status = 503,
): Backend[] {
  const why = backends.length
    ? 'every service has weight 0. Give one a weight'
    : 'it lists no service. Add one';
  const fault: Fault = {
    code: backends.length ? 'weight-zero' : 'no-backend',
    stage: 'backend',
    severity: 'warning',
    origin: firstWeight,
    message: `${label(firstWeight.object)} has nowhere to send requests, since ${why}.`,
    remedies: () =>
      backends.length ? [setting('Give the first service a weight', firstWeight, 1)] : [],
  };
  const none: Backend = {
    origin: firstWeight,
    target: firstWeight.object,
    share: 1,
    filters: [],
    pods: { state: 'none' },
  };
  return (backends.length ? backends : [none]).map((backend, _, all) => ({
    ...backend,
    share: 1 / all.length,
    filters: [],
    fault,
    status,
  }));
}
