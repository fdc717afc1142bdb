import type { Model } from '@/lib/model/model';
import { isKind } from '@/lib/objects/snapshot/resource';
import type { Way } from '@/lib/routing/walk/way';

/** The node ports that a LoadBalancer Service gets beside the ports that its clients dial. */
export function spareNodePorts(model: Model, { door, listener }: Way): number[] {
  if (!door || !listener || listener.ports.length < 2) return [];
  const proxy = door.proxy === undefined ? undefined : model.door(door.proxy);
  const ports = [door.id, ...(door.uses ?? []), ...(proxy?.uses ?? [])].flatMap((id) => {
    const one = model.snapshot.get(id);
    const spec = one && isKind(one, 'Service') ? one.body.spec : undefined;
    return spec?.type === 'LoadBalancer' ? (spec.ports ?? []) : [];
  });
  return listener.ports.filter(
    (dialled) =>
      ports.some(({ nodePort }) => nodePort === dialled) &&
      !ports.some(({ port }) => port === dialled),
  );
}
