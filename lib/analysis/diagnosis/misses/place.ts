import type { Listener } from '@/lib/model/front-door';
import { ANY_HOST, covers, hostsOf } from '@/lib/model/hostname';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import type { Scene } from '../suspect';
import { notListening, otherDoor, otherListener } from './elsewhere';
import { DOUBT, type Miss, ruleFault } from './miss';
import { plainOnly, tlsOnly } from './scheme';

/** What keeps a rule from a request, apart from its match: its faults, and where it listens. */
export function placeMisses(scene: Scene, rule: Rule, missesMatch: boolean): Miss[] {
  const { model, journey } = scene;
  const { call } = journey;
  const listener = model.listener(rule.listener ?? '');
  const door = model.door(rule.door);
  const fault = door?.fault ?? rule.fault ?? listener?.fault;
  const isAtItsDoor = isAtDoor(scene, rule);
  if (fault) {
    // A broken door or listener may have no port, or the wrong one, so only its protocol tells.
    const isDown = fault !== rule.fault;
    const isThere = !listener || (isDown ? speaks(listener, call.tls) : isDialled(scene, listener));
    const doubt =
      (isThere ? 0 : DOUBT.near + 0.1) + (isAtItsDoor || door?.fault ? 0 : DOUBT.slight);
    return [{ doubt, isMistake: isThere && fault.severity !== 'info', fault: () => fault }];
  }
  if (!listener) return [];
  // Unless the request names its door, a rule that matched it would have drawn it to its own.
  const isDoorAGuess = journey.foundBy === 'port' || journey.foundBy === 'host';
  if (!isAtItsDoor) return isDoorAGuess && missesMatch ? [] : [otherDoor(scene, rule)];
  if (!journey.listener) return [notListening(scene, rule)];
  if (!isInScope(scene, listener)) return [otherListener(scene, rule, journey.listener)];
  if (rule.tls === 'none' && call.tls) return [plainOnly(scene, rule)];
  if (rule.tls && rule.tls !== 'none' && !call.tls) return [tlsOnly(scene, rule, listener)];
  const server = journey.contest?.server;
  const hosts = hostsOf(rule.match);
  const isHidden =
    server !== undefined && server !== ANY_HOST && rule.layer === 'http' && !hosts.includes(server);
  return isHidden && hosts.some((one) => one === ANY_HOST || covers(one, call.host))
    ? [hiddenByHost(scene, rule, server)]
    : [];
}

/** The request comes in through the rule's proxy, or nothing says that it does not. */
export function isAtDoor(scene: Scene, rule: Rule): boolean {
  const { entrance } = scene.journey;
  const door = scene.model.door(rule.door);
  return !door || !entrance || door.id === entrance.door.id || sharesProxy(scene, rule);
}

function speaks({ protocol }: Listener, tls: boolean): boolean {
  return protocol === 'Any' || tls === (protocol === 'HTTPS' || protocol === 'TLS');
}

function isDialled({ journey: { call } }: Scene, listener: Listener): boolean {
  return listener.ports.includes(call.port);
}

function sharesProxy({ model, journey }: Scene, rule: Rule): boolean {
  const sockets = model.listenersOf(journey.entrance?.door.id ?? '').map(({ socket }) => socket);
  return model.listenersOf(rule.door).some(({ socket }) => sockets.includes(socket));
}

function isInScope(
  { journey: { entrance, listener: taking, call } }: Scene,
  listener: Listener,
): boolean {
  if (entrance?.door.dialect.isolation === 'listener') return listener.id === taking?.id;
  return (
    Boolean(entrance?.listeners.some(({ id }) => id === listener.id)) && speaks(listener, call.tls)
  );
}

function hiddenByHost(scene: Scene, rule: Rule, server: string): Miss {
  const { host } = scene.journey.call;
  const dash = scene.model
    .fragmentOf(rule.route)
    ?.faults.find(
      ({ code, origin }) =>
        code === 'host-without-paths' && rule.origin.field.startsWith(origin.field),
    );
  if (dash) return { doubt: DOUBT.slight, about: 'hidden', fault: () => dash };
  const fault = () => {
    const claimant = scene.model.rulesForHost(server).find((one) => !one.fault);
    const [pattern] = hostsOf(rule.match);
    const own = pattern === ANY_HOST ? 'names no host' : `is for ${pattern}`;
    const message = `${label(rule.route)} would match, but it ${own}, and ${label(claimant?.route ?? '')} names ${server}. Once a host is named, only the paths written for it are tried.`;
    return ruleFault(scene, rule, 'hidden-by-named-host', rule.origin, message, (api, site) =>
      api.addHost?.(site, host),
    );
  };
  return { doubt: DOUBT.near, about: 'hidden', fault };
}
