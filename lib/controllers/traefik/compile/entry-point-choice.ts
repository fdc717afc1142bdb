import { nearNames } from '@/lib/base/text/nearest';
import { listed } from '@/lib/base/text/sentence';
import type { Fault } from '@/lib/model/fault';
import type { Fragment } from '@/lib/model/fragment';
import { listenerId } from '@/lib/model/front-door';
import type { Origin } from '@/lib/model/origin';
import { renamed, setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import type { Installation } from './installation';
import type { EntryPointChoice } from './router';

/** The entry points that a route names. None: the default ones. */
export interface Wanted {
  names: readonly string[];
  at: Origin;
  /** `at` is an annotation with commas, not a list. */
  isText?: boolean;
  protocol: 'TCP' | 'UDP';
}

export interface Seat {
  installation: Installation;
  places: EntryPointChoice[];
}

/**
 * The installations that serve a route, each with its entry points. If none does, the one that
 * comes closest, with the reason. `refusalBy` says why one does not read the route.
 */
export function seatsFor(
  candidates: readonly Installation[],
  wanted: Wanted,
  refusalBy: (installation: Installation) => Fault | undefined,
  out: Fragment,
): Seat[] {
  const seats = candidates.map((installation) => {
    const refusal = refusalBy(installation);
    const places = placesOn(installation, wanted);
    const fits = places.some(({ fault }) => !fault);
    const closeness = refusal
      ? Number(fits) + Number(refusal.code !== 'class-not-watched')
      : 3 + Number(fits);
    return {
      installation,
      closeness,
      places: places.map((place) => ({ ...place, fault: refusal ?? place.fault })),
    };
  });
  const serving = seats.filter(({ closeness }) => closeness === 4);
  const chosen = serving.length
    ? serving
    : seats.sort((a, b) => b.closeness - a.closeness).slice(0, 1);
  // A route may list the entry points of several installations, each of which takes its own.
  const isKnown = (n: number) => chosen.some(({ places }) => places[n] && !places[n].fault);
  return chosen.map(({ installation, places }) => {
    for (const { assumed } of places)
      if (assumed) out.listeners.push(assumedListener(installation, assumed, wanted));
    return { installation, places: places.filter(({ fault }, n) => !fault || !isKnown(n)) };
  });
}

function placesOn(installation: Installation, wanted: Wanted): EntryPointChoice[] {
  const usable = installation.entryPoints.filter(({ protocol }) => protocol === wanted.protocol);
  if (!wanted.names.length) {
    const all = usable.filter(({ isDefault }) => isDefault);
    // One that nothing leads to, as for metrics, would only double every row.
    const reachable = all.filter(({ ports }) => ports.length);
    if (!all.length) return [{ fault: noEntryPoint(installation, wanted) }];
    return (reachable.length ? reachable : all).map((entryPoint) => ({ entryPoint }));
  }
  return [...new Set(wanted.names)].map((name) => {
    const entryPoint = usable.find((one) => one.name === name);
    if (entryPoint) return { entryPoint };
    return installation.assumed
      ? { assumed: name }
      : { fault: noEntryPoint(installation, wanted, name) };
  });
}

function noEntryPoint(installation: Installation, wanted: Wanted, name?: string): Fault {
  const { names, at, isText, protocol } = wanted;
  const known = installation.entryPoints.filter(
    (one) => one.protocol === protocol && one.name !== 'traefik',
  );
  const knownNames = known.map((one) => one.name);
  const origin =
    name === undefined || isText ? at : { ...at, field: `${at.field}[${names.indexOf(name)}]` };
  const onUsualPort = (written: string) =>
    known.filter(({ ports }) => ports.includes(usualPortOf(written))).map((one) => one.name);
  const byPort = onUsualPort(name ?? '');
  const likely = [...new Set([...byPort, ...nearNames(name ?? '', knownNames)])];
  const choices = (likely.length ? likely : knownNames).filter((one) => !names.includes(one));
  const kind = protocol === 'UDP' ? 'UDP entry point' : 'entry point';
  const lacks =
    name === undefined
      ? `it names no ${kind}`
      : `${label(installation.id)} has no ${kind} named ${name}`;
  const isServed = names.some((one) => knownNames.includes(one));
  // One annotation holds all the names, so they are mended together.
  const guessed = (one: string) => (knownNames.includes(one) ? one : (onUsualPort(one)[0] ?? one));
  const replaced = (choice: string) => {
    if (isText) return names.map((one) => (one === name ? choice : guessed(one))).join(',');
    return name === undefined ? [choice] : choice;
  };
  return {
    code: 'entry-point-not-found',
    stage: 'attachment',
    severity: isServed ? 'warning' : 'error',
    origin,
    related: [installation.id],
    message: `${label(at.object)} is not served${isServed ? ` on ${name}` : ''}, since ${lacks}. ${known.length ? `Use ${listed(knownNames, 'or')}.` : "Add one to Traefik's configuration."}`,
    remedies: () =>
      choices.map((choice) =>
        renamed(name ?? '', choice, setting(`Use entry point ${choice}`, origin, replaced(choice))),
      ),
  };
}

function usualPortOf(name: string): number {
  if (/https|secure|tls|ssl/i.test(name)) return 443;
  return /http|web/i.test(name) ? 80 : Number(name);
}

function assumedListener({ id, options }: Installation, name: string, { protocol }: Wanted) {
  const usual = name === 'http' ? [80] : name === 'https' ? [443] : [];
  const sharing = name === 'http' ? 'web' : name === 'https' ? 'websecure' : name;
  return {
    id: listenerId(id, name),
    name,
    door: id,
    origin: options.source.at,
    socket: listenerId(id, sharing),
    ports: usual,
    protocol: protocol === 'UDP' ? ('UDP' as const) : ('Any' as const),
    assumed: 'all' as const,
    assumptions: [`Traefik is taken to have an entry point named ${name}.`],
  };
}
