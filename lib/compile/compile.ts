import { Model } from '@/lib/model/model';
import type { Runtime } from '@/lib/model/runtime';
import type { Snapshot } from '@/lib/snapshot/snapshot';
import { Compilation } from './compilation';
import type { Compiler } from './compiler';
import { gatewayApiCompilers } from './gateway-api/compilers';
import { ingressCompilers } from './ingress/compilers';
import { ingressNginxCompilers } from './ingress-nginx/compilers';
import { openShiftCompilers } from './openshift/compilers';
import { rulelessCompilers } from './ruleless';
import { serviceCompiler } from './service/compiler';
import { traefikCompilers } from './traefik/compilers';

const compilers: readonly Compiler[] = [
  ...gatewayApiCompilers,
  ...traefikCompilers,
  ...ingressNginxCompilers,
  ...ingressCompilers,
  ...openShiftCompilers,
  serviceCompiler,
  ...rulelessCompilers,
];

/** `isFinal`: no change is expected, so nothing is kept that would make one cheap. */
export function compile(snapshot: Snapshot, runtime: Runtime = {}, isFinal = false): Model {
  return new Model(Compilation.of(snapshot, compilers, { isTracked: !isFinal }), runtime);
}
