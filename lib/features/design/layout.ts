import type { Origin } from '@/lib/model/origin';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Board, OtherCard, RouteCard } from './board';
import type { DoorCard, ServiceCard } from './cards';

/** In pixels. The cards are drawn to these, so that wires can be placed without measuring them. */
export const SIZE = { header: 46, listener: 46, hosts: 26, row: 24, rulePadding: 6, other: 70 };

const COLUMNS = {
  door: { x: 0, width: 196 },
  route: { x: 244, width: 260 },
  service: { x: 556, width: 176 },
};
const GAP = 20;
const HINT_HEIGHT = 330;

export type Card =
  | { type: 'door'; door: DoorCard }
  | { type: 'route'; route: RouteCard }
  | { type: 'service'; service: ServiceCard }
  | { type: 'other'; other: OtherCard }
  | { type: 'hint' };

export interface Box {
  id: string;
  card: Card;
  x: number;
  y: number;
  width: number;
  height: number;
  /** Where wires leave it, by name, from its top. They all arrive at its header. */
  outlets: Map<string, number>;
}

export interface Wire {
  /** The reference that it stands for. */
  origin: Origin;
  from: string;
  outlet: string;
  to: string;
  name: string;
}

export interface Layout {
  boxes: Box[];
  wires: Wire[];
  width: number;
  height: number;
}

export const WHOLE_DOOR = 'door';

/** A Service may be a front door as well as a backend, so a box's id says which. */
const boxId = (type: Card['type'], id: Id) => `${type} ${id}`;

export function layOut(board: Board): Layout {
  const ordered = byListener(board);
  const routes = stack(ordered.map(routeBox));
  const wires = ordered.flatMap((route) => wiresOf(route, board));
  const sources = new Map(routes.map((box) => [box.id, box]));
  const firstWires = new Map(wires.toReversed().map((wire) => [wire.to, wire]));
  // A Service stands level with the first rule that sends to it, where there is room.
  const level = ({ id }: Box) => {
    const wire = firstWires.get(id);
    const source = wire && sources.get(wire.from);
    return source ? source.y + (source.outlets.get(wire.outlet) ?? 0) - SIZE.header / 2 : 0;
  };
  const services = board.services.map((service) =>
    box('service', service.id, { type: 'service', service }, SIZE.header),
  );
  const others = board.others.map((other) =>
    box('route', other.id, { type: 'other', other }, other.summary ? SIZE.other : SIZE.header),
  );
  const isEmpty = !routes.length;
  const hint = {
    ...box('route', '', { type: 'hint' }, HINT_HEIGHT),
    ...(!services.length && { width: 488 }),
  };
  const boxes = [
    ...stack(board.doors.map(doorBox)),
    ...stack([...(isEmpty && !board.drafted.length ? [hint] : routes), ...others]),
    ...stack(services, level),
  ];
  return {
    boxes,
    wires,
    width: COLUMNS.service.x + COLUMNS.service.width,
    height: boxes.reduce((most, { y, height }) => Math.max(most, y + height), 0),
  };
}

/** Routes stand in the order of their first listeners, so that few wires cross. */
function byListener({ doors, routes }: Board): RouteCard[] {
  const places = doors.flatMap(({ id, listeners }) => [id, ...listeners.map((each) => each.id)]);
  const placeOf = ({ parents: [first] }: RouteCard) =>
    first ? places.indexOf(first.listener ?? first.door) : places.length;
  return routes.toSorted((a, b) => placeOf(a) - placeOf(b));
}

function box(
  column: keyof typeof COLUMNS,
  id: Id,
  card: Card,
  height: number,
  outlets = new Map<string, number>(),
): Box {
  return { id: boxId(card.type, id), card, ...COLUMNS[column], y: 0, height, outlets };
}

function stack(boxes: Box[], wanted?: (box: Box) => number): Box[] {
  let free = 0;
  return boxes.map((each) => {
    const y = Math.max(free, wanted?.(each) ?? 0);
    free = y + each.height + (wanted ? GAP / 2 : GAP);
    return { ...each, y };
  });
}

function doorBox(door: DoorCard): Box {
  const outlets = new Map(
    door.listeners.map(({ id }, index) => [id, SIZE.header + (index + 0.5) * SIZE.listener]),
  );
  outlets.set(WHOLE_DOOR, SIZE.header / 2);
  return box(
    'door',
    door.id,
    { type: 'door', door },
    SIZE.header + door.listeners.length * SIZE.listener,
    outlets,
  );
}

type RuleCard = RouteCard['rules'][number];

/** Its heading, then its matches and filters. */
const rowsAboveBackends = ({ matches, filters }: RuleCard) => 1 + matches.length + filters.length;

/** Two backends have a slider between their shares, and none has a line that says so. */
export function ruleHeight(rule: RuleCard): number {
  const { length } = rule.backends;
  const rows = rowsAboveBackends(rule) + (length === 2 ? 3 : length || 1);
  return rows * SIZE.row + SIZE.rulePadding;
}

function routeBox(route: RouteCard): Box {
  const outlets = new Map<string, number>();
  let top = SIZE.header + (route.hosts.length ? SIZE.hosts : 0);
  for (const rule of route.rules) {
    rule.backends.forEach(({ field }, index) =>
      outlets.set(field, top + (rowsAboveBackends(rule) + index + 0.5) * SIZE.row),
    );
    top += ruleHeight(rule);
  }
  return box('route', route.id, { type: 'route', route }, top, outlets);
}

function wiresOf({ id: object, parents, rules }: RouteCard, { doors }: Board): Wire[] {
  const route = boxId('route', object);
  const inward = parents.map(({ field, door, listener }): Wire => {
    const known = doors.find(({ id }) => id === door)?.listeners.find(({ id }) => id === listener);
    const outlet = known?.id ?? WHOLE_DOOR;
    return {
      origin: { object, field },
      from: boxId('door', door),
      outlet,
      to: route,
      name: `${known?.id ?? door} to ${object}`,
    };
  });
  const outward = rules
    .flatMap(({ backends }) => backends)
    .map(({ field, target }): Wire => ({
      origin: { object, field },
      from: route,
      outlet: field,
      to: boxId('service', target),
      name: `${object} to ${target}`,
    }));
  return [...inward, ...outward];
}
