import { isMapping } from '@/lib/base/data';
import type { Cluster } from '@/lib/model/cluster';
import type { Resource, ResourceOf } from '@/lib/objects/snapshot/resource';

/** The Service that a controller is asked to put in front of a Gateway. */
export interface AskedService {
  type?: string;
  annotations: Readonly<Record<string, string>>;
}

export interface Asking {
  cluster: Cluster;
  gateway: ResourceOf<'Gateway'>;
  /** What the class's `parametersRef` names. */
  ofClass?: Resource;
  /** What `infrastructure.parametersRef` names. */
  ofGateway?: Resource;
}

/** Gives what is asked for in each place, the weakest first. */
export type ServiceReader = (asking: Asking) => AskedService[];

export function asked(type: unknown, annotations?: unknown): AskedService {
  const entries = Object.entries(isMapping(annotations) ? annotations : {});
  return {
    type: typeof type === 'string' && type ? type : undefined,
    annotations: Object.fromEntries(entries.map(([key, value]) => [key, String(value)])),
  };
}
