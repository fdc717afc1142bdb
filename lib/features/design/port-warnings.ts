import { foreignProtocol } from '@/lib/editing/design/protocols';
import type { Model } from '@/lib/model/model';
import { type Id, qualifiedName } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { readRoute } from './routes/apis';

export interface Doubt {
  field: string;
  message: string;
}

/** Where a route sends requests to a port that does not look like HTTP. */
export function portWarnings(model: Model, id: Id): Doubt[] {
  const resource = model.snapshot.get(id);
  const route = resource && readRoute(model, resource);
  if (route?.traffic !== 'http' && route?.traffic !== 'grpc') return [];
  return route.rules
    .flatMap(({ backends }) => backends)
    .flatMap(({ field, target, port }) => {
      const service = model.snapshot.get(target);
      const ports = service && isKind(service, 'Service') ? service.body.spec?.ports : undefined;
      const used = ports?.find(
        (each) => port === (typeof port === 'string' ? each.name : each.port),
      );
      const protocol = used && foreignProtocol(used);
      if (!protocol) return [];
      const message = `Port ${used.port} of ${qualifiedName(target)} looks like ${protocol}, not HTTP. That needs a TCP or TLS listener.`;
      return { field, message };
    });
}
