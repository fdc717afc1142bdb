import { gatewayApiCompilers } from '@/lib/apis/gateway-api/compilers';
import { ingressCompilers } from '@/lib/apis/ingress/compilers';
import { rulelessCompilers } from '@/lib/apis/ingress/ruleless';
import { serviceCompiler } from '@/lib/apis/service/compiler';
import { ingressNginxCompilers } from '@/lib/controllers/ingress-nginx/compile/compilers';
import { openShiftCompilers } from '@/lib/controllers/openshift/compilers';
import { traefikCompilers } from '@/lib/controllers/traefik/compile/compilers';
import { Compilation } from '@/lib/model/compilation';
import type { Compiler } from '@/lib/model/compiler';
import { Model } from '@/lib/model/model';
import type { Runtime } from '@/lib/model/runtime';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';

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
