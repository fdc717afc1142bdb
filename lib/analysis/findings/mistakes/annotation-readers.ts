import type { FrontDoor } from '@/lib/model/front-door';
import { Model } from '@/lib/model/model';

/** Which annotations a front door's controller reads and which it ignores, if that is known. */
export function readerAt(model: Model, door: FrontDoor) {
  const own = model.controllerAt(door.id)?.annotations;
  if (!own?.routing) return undefined;
  const { routing } = own;
  const known = model.controllers.flatMap(({ annotations }) => [
    annotations?.routing,
    annotations?.retired,
  ]);
  return {
    name: own.reader ?? door.dialect.name,
    reads: (key: string) => routing.test(key),
    ignores: (key: string) => !routing.test(key) && known.some((one) => one?.test(key)),
  };
}
