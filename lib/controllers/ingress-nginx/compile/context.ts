import type { Ingress } from '@/lib/apis/ingress/paths';
import type { Cluster } from '@/lib/model/cluster';
import type { Annotations } from './annotations';
import type { Installation } from './installation';

/** One Ingress, as one installation reads it. */
export interface Context {
  cluster: Cluster;
  installation: Installation;
  ingress: Ingress;
  annotations: Annotations;
}
