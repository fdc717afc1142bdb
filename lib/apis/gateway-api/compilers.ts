import { type Compiler, compilerOf } from '@/lib/model/compiler';
import { backendTlsPolicyCompiler } from './backend-tls';
import { gatewayCompiler } from './gateway';
import { gatewayClassCompiler } from './gateway-class';
import { ROUTE_KINDS } from './group';
import { listenerSetCompiler } from './listener-set';
import { compileRoute } from './route';
import { isRoute } from './route-kinds';

export const gatewayApiCompilers: readonly Compiler[] = [
  gatewayClassCompiler,
  gatewayCompiler,
  listenerSetCompiler,
  backendTlsPolicyCompiler,
  ...ROUTE_KINDS.map((kind) =>
    compilerOf(kind, (route, cluster, out) => {
      if (isRoute(route)) compileRoute(kind, route, cluster, out);
    }),
  ),
];
