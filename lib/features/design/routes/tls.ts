import type { Model } from '@/lib/model/model';
import type { Id } from '@/lib/objects/snapshot/id';
import { sampleRequest } from '@/lib/routing/walk/sample';

/** Whether any client reaches the route over TLS, also where a load balancer ends it. */
export function takesTls(model: Model, route: Id): boolean {
  return model.rulesOf(route).some((rule) => sampleRequest(model, rule)?.url.startsWith('https:'));
}
