import { groupBy, unique, uniqueBy } from '@/lib/base/collections/group';
import { remembered } from '@/lib/base/collections/remembered';
import { InputError } from '@/lib/base/errors';
import { listed } from '@/lib/base/text/sentence';
import type { FrontDoor, Listener } from '@/lib/model/front-door';
import { ANY_HOST, covers, patternsFor, specificity } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import type { Request } from '@/lib/routing/request/request';

/** Where a request arrives: a front door, and all that listens where it is dialled. */
export interface Entrance {
  door: FrontDoor;
  /** Other doors' too, where one proxy serves several. Empty if the port is closed. */
  listeners: readonly Listener[];
}

export interface Entrances {
  /** Equally likely. */
  entrances: Entrance[];
  foundBy: 'via' | 'address' | 'host' | 'port';
}

const socketsOf = remembered((model: Model) => groupBy(model.listeners(), (one) => one.socket));
const doorsOf = remembered((rules: readonly Rule[]) =>
  unique(rules.map(({ door }) => door)).sort(),
);

/** DNS is not known, so a name is taken to lead to the doors that have routes for it. */
export function findEntrances(model: Model, request: Request): Entrances {
  const at = (doors: readonly FrontDoor[]) => doors.map((door) => entranceAt(model, door, request));
  if (request.via) return { entrances: at(doorsNamed(model, request.via)), foundBy: 'via' };

  const address = request.address ?? request.dialled;
  const addressed = model
    .doors()
    .filter((door) => door.addresses.some(({ value }) => value === address));
  const among = (doors: FrontDoor[]) =>
    addressed.length ? doors.filter((door) => addressed.includes(door)) : doors;
  for (const pattern of patternsFor(request.host)) {
    const claiming = pattern === ANY_HOST ? [] : among(doorsWithRulesFor(model, pattern));
    if (claiming.length)
      return { entrances: at(claiming), foundBy: addressed.length ? 'address' : 'host' };
  }
  if (addressed.length) return { entrances: at(addressed), foundBy: 'address' };

  const open = at(model.doors()).filter(({ listeners }) => listeners.length);
  const fits = open.map((entrance) => fit(entrance, request));
  const best = fits.reduce((a, b) => Math.max(a, b), -Infinity);
  return {
    entrances: open.filter((_, n) => fits[n] === best),
    foundBy: best > 1 ? 'host' : 'port',
  };
}

/** One of each proxy's entrances: a Gateway and the installation behind it are one way in. */
export function distinctEntrances(entrances: readonly Entrance[]): Entrance[] {
  return uniqueBy(entrances, ({ door, listeners }) => listeners[0]?.socket ?? door.id);
}

function entranceAt(model: Model, door: FrontDoor, request: Request): Entrance {
  const isDialled = ({ ports, protocol }: Listener) =>
    ports.includes(request.port) && (protocol === 'UDP') === (request.scheme === 'udp');
  const sockets = socketsOf(model);
  const own = new Set(
    [door.id, ...(door.proxy ? [door.proxy] : [])]
      .flatMap((id) => model.listenersOf(id))
      .filter(isDialled)
      .map((listener) => listener.socket),
  );
  return {
    door,
    listeners: [...own].flatMap((socket) => sockets.get(socket) ?? []).filter(isDialled),
  };
}

/** A listener for the host beats one for all hosts, and that a bare port, which has its own address. */
function fit({ listeners }: Entrance, request: Request): number {
  return listeners.reduce((best, { hostname, protocol }) => {
    const isBare = protocol === 'TCP' || protocol === 'UDP';
    if (isBare) return Math.max(best, request.speaksHttp || request.tls ? -1 : 1);
    return Math.max(best, covers(hostname, request.host) ? 1 + specificity(hostname) : 0);
  }, -1);
}

function doorsWithRulesFor(model: Model, pattern: string): FrontDoor[] {
  return doorsOf(model.rulesForHost(pattern)).flatMap((id) => model.door(id) ?? []);
}

function doorsNamed(model: Model, via: Id): FrontDoor[] {
  const door = model.door(via);
  const doors = door ? [door] : model.doors().filter(({ aliases }) => aliases?.includes(via));
  if (doors.length || parseId(via).name) return doors;
  const known =
    listed(
      model.doors().map(({ id }) => id),
      'or',
    ) || 'Gateway/NAMESPACE/NAME';
  throw new InputError(`"${via}" is not the id of a front door. Use ${known}.`);
}
